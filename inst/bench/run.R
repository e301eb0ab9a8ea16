# Runs the benchmarks and rewrites their sections of results.md.
# Usage: Rscript inst/bench/run.R [PART...], on an otherwise idle machine.
library(noniid)

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
folder <- dirname(script)
source(file.path(folder, "measure.R"))

all_parts <- gsub("^bench-|\\.R$", "", dir(folder, "^bench-"))
parts <- commandArgs(trailingOnly = TRUE)
for (part in if (length(parts) > 0) parts else all_parts) {
  set.seed(1)
  options(noniid.threads = 1)
  report <- new_report()
  source(file.path(folder, paste0("bench-", part, ".R")), local = new.env())
  write_section(file.path(folder, "results.md"), part, report)
}
