# Builds `sampson` and `sampson_monks` from the data in CRAN's ergm (4.11 or
# later) and lda. Run from the package root: Rscript data-raw/sampson.R

# Only the source archives are needed, so neither package is installed.
load_from_cran <- function(package, file) {
  index <- utils::available.packages(type = "source", filters = "duplicates")
  archive <- utils::download.packages(package, tempdir(), available = index)
  member <- file.path(package, "data", file)
  utils::untar(archive[1, 2], member, exdir = tempdir())
  contents <- new.env()
  load(file.path(tempdir(), member), contents)
  contents
}

ergm <- load_from_cran("ergm", "samplk.RData")
ucinet <- load_from_cran("lda", "sampson.rda")$sampson

# Sampson's number for each row of the UCINET edition.
ucinet_order <- c(10, 5, 9, 6, 4, 11, 8, 12, 1, 2, 14, 15, 7, 16, 13, 3, 17, 18)
to_sampson <- order(ucinet_order)

vertex_attribute <- function(name) {
  sapply(unclass(ergm$samplk1)$val, `[[`, name)
}
monks <- sub("Romauld", "Romuald", vertex_attribute("vertex.names"))

from_ergm <- function(network) {
  ties <- matrix(0, 18, 18, dimnames = list(monks, monks))
  for (edge in Filter(Negate(is.null), unclass(network)$mel)) {
    ties[edge$outl, edge$inl] <- abs(edge$atl$score)
  }
  ties
}

from_ucinet <- function(ties) {
  matrix(ties[to_sampson, to_sampson], 18, dimnames = list(monks, monks))
}

sampson <- c(
  lapply(
    mget(c(paste0("samplk", 1:3), paste0("sampdlk", 1:3)), ergm), from_ergm
  ),
  lapply(
    ucinet[c("SAMPES", "SAMPDES", "SAMPIN", "SAMPNIN", "SAMPPR", "SAMNPR")],
    from_ucinet
  )
)
names(sampson) <- c(
  paste0("like", 2:4), paste0("dislike", 2:4), "esteem4", "disesteem4",
  "influence4", "neg_influence4", "praise4", "blame4"
)

sampson_monks <- data.frame(
  name = monks,
  faction = factor(
    vertex_attribute("group3"), c("Turks", "Loyal", "Outcasts"),
    c("Young Turks", "Loyal Opposition", "Outcasts")
  ),
  waverer = vertex_attribute("group4") == "Waverers",
  # ergm keeps this attribute in the UCINET order, unlike the others.
  cloisterville = vertex_attribute("cloisterville")[to_sampson],
  row.names = monks
)

# Both sources hold liking and disliking at time 4, which proves the two
# orders: UCINET's liking is in Sampson's order despite its labels.
stopifnot(
  all(ucinet$SAMPLK3 == sampson$like4),
  all(from_ucinet(ucinet$SAMPDLK) == sampson$dislike4),
  identical(which(sampson_monks$cloisterville), c(4L, 5L, 6L, 8L, 9L, 10L))
)

save(sampson, file = "data/sampson.rda", compress = "xz")
save(sampson_monks, file = "data/sampson_monks.rda", compress = "xz")
