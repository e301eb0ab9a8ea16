# Builds `iacobucci` and `piano_tuner` from the tables of Iacobucci (1990) in
# this folder. Run from the package root: Rscript data-raw/iacobucci.R
# iacobucci_corrections.csv lists each row that differs from the scanned text.

read_table <- function(name, ...) {
  utils::read.csv(file.path("data-raw", paste0(name, ".csv")), ...)
}

design <- read_table("iacobucci_design")
rows <- read_table("iacobucci_matrices", colClasses = c(digits = "character"))

matrices <- lapply(
  split(rows$digits, rows$cell)[design$cell], function(digits) {
    ties <- do.call(rbind, lapply(strsplit(digits, ""), as.numeric))
    `dimnames<-`(ties, list(seq_along(digits), seq_along(digits)))
  }
)
partitions <- lapply(strsplit(design$partition, " "), function(groups) {
  stats::setNames(as.integer(groups), seq_along(groups))
})
names(partitions) <- rownames(design) <- design$cell
design$partition <- NULL
design$clarity <- factor(design$clarity, c("clear", "medium", "not clear"))
iacobucci <- list(matrices = matrices, design = design, partitions = partitions)
save(iacobucci, file = "data/iacobucci.rda", compress = "xz")

referrals <- as.matrix(read_table("piano_tuner", colClasses = "character"))
actors <- unique(as.vector(t(referrals)))
piano_tuner <- matrix(0, 89, 89, dimnames = list(actors, actors))
piano_tuner[referrals] <- 1
save(piano_tuner, file = "data/piano_tuner.rda", compress = "xz")
