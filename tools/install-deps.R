# Installs what a task needs and the machine lacks.
# Usage: Rscript tools/install-deps.R FIELD... where each FIELD is one of
# DESCRIPTION's, such as Imports or Config/Needs/lint.

packages_in <- function(fields) {
  listed <- read.dcf("DESCRIPTION", fields)
  entries <- unlist(strsplit(listed[!is.na(listed)], ","))
  unique(trimws(sub("\\(.*", "", entries)))
}

lacking <- function(packages) {
  packages[!vapply(packages, function(p) nzchar(system.file(package = p)), NA)]
}

# Debian's packages come built, but only suit Debian's own R.
install_from_debian <- function(packages) {
  usable <- Sys.info()[["effective_user"]] == "root" &&
    nzchar(Sys.which("apt-get")) && R.home() == "/usr/lib/R"
  if (usable) {
    system2("apt-get", c("update", "-qq"))
    offered <- system2("apt-cache", c("pkgnames", "r-cran-"), stdout = TRUE)
    debs <- intersect(paste0("r-cran-", tolower(packages)), offered)
    system2(
      "apt-get", c("install", "-y", "-qq", "--no-install-recommends", debs),
      env = "DEBIAN_FRONTEND=noninteractive"
    )
  }
}

install_from_cran <- function(packages) {
  if (identical(unname(getOption("repos")), "@CRAN@")) {
    utils::chooseCRANmirror(ind = 1)
  }
  utils::install.packages(packages, lib = .libPaths()[1], Ncpus = 2)
}

wanted <- packages_in(commandArgs(trailingOnly = TRUE))
for (install in list(install_from_debian, install_from_cran)) {
  if (length(lacking(wanted)) > 0) {
    install(lacking(wanted))
  }
}
# Some suggested packages need system libraries; their tests can be skipped.
optional <- setdiff(packages_in("Suggests"), c("testthat", "withr"))
if (length(lacking(wanted)) > 0) {
  message("Could not install: ", toString(lacking(wanted)))
}
quit(status = as.integer(!all(lacking(wanted) %in% optional)))
