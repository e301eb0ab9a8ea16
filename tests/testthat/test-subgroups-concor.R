test_that("the three partitions of Breiger, Boorman and Arabie replicate", {
  fit <- subgroups_concor(
    signed_sampson(), 6,
    ties = "received", diagonal = "keep"
  )
  expect_groups(
    fit, list(c(1, 2, 7, 15), c(12, 14, 16), c(4, 6, 8), 10:11, c(5, 9, 13))
  )
  linked <- function(rule) {
    cutree(hclust(as.dist(1 - fit$correlations), rule), 6)
  }
  expect_groups(linked("single"), list(c(4:6, 8:11), 12, 7, 13, c(3, 17, 18)))
  expect_groups(
    linked("complete"),
    list(c(6, 8, 10), c(4, 5, 9, 11), c(1, 2, 7, 15), c(12, 14), 16)
  )
  three <- subgroups_concor(sampson[c(3, 6:12)], 3, ties = "received")
  expect_equal(partition_similarity(sampson_monks$faction, three), 1)
})

test_that("correlations and the first split equal plain cor()", {
  withr::local_seed(1)
  x <- lapply(random_networks(25, c("a", "b")), function(m) punch(m) + 1e4)
  skipped <- lapply(x, `diag<-`, NA)
  for (ties in c("both", "received", "sent")) {
    stack <- c(
      if (ties != "sent") skipped, if (ties != "received") lapply(skipped, t)
    )
    r <- cor(do.call(rbind, stack), use = "pairwise.complete.obs")
    fit <- subgroups_concor(x, depth = 1, ties = ties)
    expect_close(fit$correlations, r)
    for (i in 1:50) r <- cor(r)
    expect_groups(fit, list(which(r[1, ] > 0)))
  }
})

test_that("a stalled block stays whole and is reported", {
  cliques <- kronecker(diag(3), matrix(1, 3, 3))
  expect_caution(fit <- subgroups_concor(cliques), "do not converge")
  expect_groups(fit, list(1:9))
  expect_output(print(fit), "left whole")
  for (cell in c("h-8", "k-8")) {
    expect_caution(
      subgroups_concor(iacobucci$matrices[[cell]]), "do not converge"
    )
  }
})

test_that("k, depth and partition() agree, and bad cuts are named", {
  fit <- subgroups_concor(sampson, k = 4)
  expect_identical(
    partition(fit, 2), partition(subgroups_concor(sampson, depth = 1))
  )
  expect_caution(partition(fit, 18), "no further")
  expect_refusal(subgroups_concor(sampson, 19), "19 groups of 18")
  expect_refusal(subgroups_concor(sampson, 2, 2), "not both")
})
