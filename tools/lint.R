# Lints all R code, and checks that man/ and NAMESPACE follow the sources.

# Test files call their helpers, which lintr can only see when attached.
suppressMessages(library(testthat))
helpers <- attach(NULL, name = "helpers")
invisible(source_test_helpers("tests/testthat", helpers))
lints <- lintr::lint_dir(".", pattern = "\\.(R|Rmd)$")
# lintr does not look into cli's "{...}" markup for the uses of a variable.
used_in_markup <- function(lint) {
  name <- sub("^local variable .(.+). assigned but.*", "\\1", lint$message)
  after <- readLines(lint$filename)[lint$line_number + 1:25]
  pattern <- paste0("\\{[^}\"]*\\b", name, "\\b")
  name != lint$message && any(grepl(pattern, after))
}
lints <- lints[!vapply(lints, used_in_markup, logical(1))]
print(lints)

copy <- tempfile()
dir.create(copy)
parts <- c("DESCRIPTION", "NAMESPACE", "R", "man", "data")
stopifnot(file.copy(parts, copy, recursive = TRUE))
suppressMessages(roxygen2::roxygenise(copy, load_code = "installed"))
generated <- function(root) {
  files <- c("NAMESPACE", file.path("man", dir(file.path(root, "man"), "Rd$")))
  stats::setNames(tools::md5sum(file.path(root, files)), files)
}
stale <- !identical(generated("."), generated(copy))
if (stale) {
  message("man/ or NAMESPACE is out of date: run `make document`.")
}
quit(status = as.integer(length(lints) > 0 || stale))
