# read_network() at two sizes, the larger file four times the smaller.

write_matrix <- function(format) {
  function(file, scale) {
    n <- 1000 * scale
    noniid::write_network(matrix(round(rexp(n^2), 2), n), file, format)
  }
}

write_edges <- function(file, scale) {
  n <- 1500 * scale
  cells <- arrayInd(sample(n^2, 250000 * scale^2), c(n, n))
  writeLines(
    c(
      "from,to,weight",
      sprintf("n%d,n%d,%.2f", cells[, 1], cells[, 2], rexp(nrow(cells)))
    ), file
  )
}

writers <- list(
  "A matrix of 2,000 nodes, CSV" = write_matrix("csv"),
  "The same in DL" = write_matrix("dl"),
  "An edge list of a million lines" = write_edges
)
for (case in names(writers)) {
  files <- replicate(2, tempfile())
  Map(writers[[case]], files, c(1, 2))
  time <- seconds(
    small = read_network(files[1]), large = read_network(files[2]), rounds = 2
  )
  report$add(case, time$large, "s", max = 60, detail = sprintf(
    "%.0f MB; %.1f times the time for %.1f times the bytes",
    file.size(files[2]) / 1e6, time$large / time$small,
    file.size(files[2]) / file.size(files[1])
  ))
  unlink(files)
}
