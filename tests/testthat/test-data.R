test_that("the Sampson data are whole and in Sampson's order", {
  expect_length(sampson, 12)
  expect_identical(sum(unlist(sampson) > 0), 607L)
  monks <- sampson_monks$name
  expect_identical(
    monks[c(1:3, 18)], c("John Bosco", "Gregory", "Basil", "Simplicius")
  )
  expect_identical(unique(lapply(sampson, dimnames)), list(list(monks, monks)))
  expect_identical(
    which(sampson_monks$cloisterville), c(4L, 5L, 6L, 8L, 9L, 10L)
  )
  # A matrix left in the UCINET order would not follow the factions.
  together <- outer(sampson_monks$faction, sampson_monks$faction, "==")
  inside <- vapply(sampson, function(m) sum(m[together]) / sum(m), numeric(1))
  negative <- grepl("^(dis|neg|blame)", names(sampson))
  expect_gt(min(inside[!negative]), 0.6)
  expect_lt(max(inside[negative]), 0.2)
})
