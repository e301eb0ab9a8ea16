library(testthat)
library(noniid)

test_check("noniid")
