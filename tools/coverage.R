# Line coverage of R and C by the default tests; fails below 90% of either.
lines <- covr::tally_coverage(covr::package_coverage())
language <- ifelse(startsWith(lines$filename, "R/"), "R", "C")
percent <- 100 * tapply(lines$value > 0, language, mean)
print(round(percent, 1))
quit(status = as.integer(any(percent < 90)))
