test_that("Mantel and partial Mantel tests equal vegan's", {
  skip_if_not_installed("vegan")
  withr::local_seed(1)
  d <- replicate(3, round(dist(matrix(rnorm(24), 12)), 1), simplify = FALSE)
  orders <- random_orders(40, 12)
  for (type in c("pearson", "spearman", "kendall")) {
    peers <- list(
      vegan::mantel(d[[1]], d[[2]], type, orders),
      vegan::mantel.partial(d[[1]], d[[2]], d[[3]], type, orders)
    )
    for (k in 1:2) {
      test <- qap_cor(
        d[[1]], d[[2]], if (k == 2) d[[3]], type, orders, "greater"
      )
      expect_close(test$estimate, peers[[k]]$statistic)
      expect_close(null_distribution(test), peers[[k]]$perm)
      expect_equal(test$p.value, peers[[k]]$signif)
    }
  }
})

test_that("every path equals cor() at sizes round the vector widths", {
  withr::local_seed(3)
  for (path in c("auto", "avx2", "portable")) {
    withr::local_options(noniid.simd = path)
    for (n in c(4:10, 15:17, 33)) {
      orders <- random_orders(3, n)
      for (directed in c(TRUE, FALSE)) {
        d <- random_networks(n, c("x", "y"), directed)
        wanted <- apply(orders, 1, function(p) {
          cor(dyads_of(d$x[p, p]), dyads_of(d$y))
        })
        test <- qap_cor(d$x, d$y, permutations = orders)
        expect_close(null_distribution(test), wanted)
      }
      for (columns in c(3, 12)) {
        d <- replicate(2, matrix(rnorm(n * columns), n), simplify = FALSE)
        across <- random_orders(3, columns)
        wanted <- vapply(1:3, function(k) {
          cor(c(d[[1]][orders[k, ], across[k, ]]), c(d[[2]]))
        }, numeric(1))
        both <- cbind(orders, n + across)
        test <- qap_cor(d[[1]], d[[2]], permutations = both)
        expect_close(null_distribution(test), wanted)
      }
    }
  }
})

test_that("with gaps, each draw equals cor() on its complete dyads", {
  withr::local_seed(2)
  orders <- rbind(1:9, random_orders(5, 9))
  for (gapped in list(1, 2, 1:4)) {
    data <- lapply(random_networks(9), round)
    data[gapped] <- lapply(data[gapped], punch, 0.05)
    cells <- sapply(data, dyads_of)
    for (type in c("pearson", "spearman", "kendall")) {
      for (used in list(1:2, 1:4)) {
        wanted <- apply(orders, 1, function(order) {
          moved <- cbind(move_dyads(cells[, 1], order), cells[, used[-1]])
          -cov2cor(solve(cor(moved, use = "complete.obs", method = type)))[1, 2]
        })
        test <- qap_cor(data$y, data$a, data[used[-(1:2)]], type, orders)
        expect_close(null_distribution(test), wanted)
        expect_close(test$estimate, wanted[1])
      }
    }
  }
})

test_that("rank tests do not depend on the threads", {
  run <- function(threads) {
    seeded(
      qap_cor(
        sampson$like4, sampson$like3,
        type = "kendall", permutations = 499, threads = threads
      )
    )
  }
  expect_identical(run(2), run(1))
})

test_that("the result is an htest with our methods", {
  test <- seeded(
    qap_cor(sampson$like4, sampson$like3, sampson$like2, permutations = 99)
  )
  expect_s3_class(test, "htest")
  expect_output(
    print(test), "partial correlation.*given sampson.like2.*p = 0.0100"
  )
  expect_identical(tidy(test)$p.value, test$p.value)
  expect_identical(summary(test), glance(test))
  expect_drawing(plot(test), "Permuted r")
})

test_that("bad networks are named", {
  like <- sampson$like4
  expect_refusal(qap_cor(like, 1:3), "`y` must be")
  expect_refusal(qap_cor(like, like * 0), "`y` is constant")
  expect_refusal(qap_cor(like, sampson$like3, like), "`x` is aliased")
  expect_refusal(qap_cor(like, sampson$like3, sampson$like3), "aliased")
  expect_refusal(
    qap_cor(structure(1:4, Size = 3, class = "dist"), like), "damaged"
  )
})
