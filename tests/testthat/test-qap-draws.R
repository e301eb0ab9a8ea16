test_that("small networks are enumerated, with exact p-values", {
  cliques <- kronecker(diag(2), matrix(1, 3, 3))
  expect_equal(qap_cor(cliques, cliques)$p.value, 0.1)
  copy <- cliques
  for (statistic in c("t", "r", "beta")) {
    expect_caution(
      fit <- mrqap(cliques ~ copy, statistic = statistic), "perfectly"
    )
    expect_equal(tidy(fit)$p.value[2], 0.1)
  }
  expect_output(print(fit), "all 720 permutations \\(exact\\)")
  expect_identical(tidy(fit)$mc.error[2], 0)
  distinct <- matrix(1:25, 5)
  expect_equal(
    qap_cor(distinct, distinct, alternative = "greater")$p.value, 1 / 120
  )
})

test_that("enumeration gives each permutation once, the identity first", {
  orders <- draw_orders(plan_draws(120, numeric(5)))
  expect_identical(orders[, 1], 1:5)
  expect_identical(ncol(unique(orders, MARGIN = 2)), 120L)
  expect_true(all(apply(orders, 2, sort) == 1:5))
  expect_false(seeded(plan_draws(119, numeric(5)))$exact)
})

test_that("random draws are uniform, and unrelated from one to the next", {
  draws <- seeded(plan_draws(30000, numeric(20)))
  draws[c("members", "sizes")] <- list(0:3, 4L)
  codes <- colSums(draw_orders(draws) * 10^(0:3))
  expect_length(unique(codes), 24)
  expect_gt(chisq.test(table(codes))$p.value, 0.001)
  expect_gt(chisq.test(codes[-1], codes[-30000])$p.value, 0.001)
})

test_that("p-values count the data and ties, in each tail", {
  null <- cbind(c(-3, -2 + 1e-12, 0, 1, 2 - 1e-12, 5, NA))
  tests <- permutation_p(2, null, 1, FALSE, "two.sided")
  expect_equal(
    unlist(tests[2:4]), c(p.value = 5, p.greater = 3, p.less = 6) / 7
  )
  expect_equal(tests$mc.error, sqrt(5 / 7 * 2 / 7 / 6))
  expect_equal(
    permutation_p(1e-17, cbind(c(-1e-17, 0, 1)), 1, FALSE, "greater")$p.value, 1
  )
})

test_that("the seed fixes the draws, and the generator moves on", {
  run <- function() {
    null_distribution(mrqap(like4 ~ like3, sampson, permutations = 20))
  }
  both <- seeded(list(run(), run()))
  expect_identical(seeded(run()), both[[1]])
  expect_false(identical(both[[1]], both[[2]]))
})

test_that("bad permutations are named", {
  run <- function(permutations) {
    mrqap(like4 ~ like3, sampson, permutations = permutations)
  }
  for (odd in c(2, 0, NA, 1.5, 19)) {
    expect_refusal(
      run(rbind(1:18, c(odd, 2:18))), "Row 2 .* no permutation .* lacks 1"
    )
  }
  expect_refusal(run(rbind(1:17)), "each of the 18 nodes")
  expect_refusal(run(1:18), "one permutation a row")
  expect_refusal(run(0), "at least 1; got 0")
  expect_refusal(run(1e10), "at most")
  expect_refusal(null_distribution(1), "result of mrqap")
})
