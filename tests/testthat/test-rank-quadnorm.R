laws <- c(paper_lambdas, list(c(1, 0.3, 1), c(1, -0.3, 1), c(1, -0.4, -0.5)))

curve_of <- function(lambda) {
  function(e) {
    lambda[1] * e + lambda[2] *
      (ifelse(e >= 0, 1, lambda[3]) * e^2 - (1 + lambda[3]) / 2)
  }
}

test_that("moments equal quadrature", {
  for (lambda in laws) {
    m <- vapply(1:4, function(k) {
      f <- function(e) {
        (curve_of(lambda)(e)^k + curve_of(lambda)(-e)^k) * dnorm(e)
      }
      integrate(f, 0, Inf, rel.tol = 1e-11)$value
    }, numeric(1))
    expect_close(c(0, quadnorm_moments(lambda)), m / c(1, 1, m[2]^1.5, m[2]^2))
  }
})

test_that("matching round-trips across the region and on its edge", {
  grid <- quadnorm_grid()
  expect_identical(nrow(grid), 2088L)
  edge <- quadnorm_region(c(-3.9, -1, 0, 2))
  targets <- rbind(
    as.matrix(grid[seq(1, 2088, 13), ]),
    cbind(edge$skewness, c(edge$lowest, edge$highest))
  )
  found <- apply(targets, 1, function(m) {
    quadnorm_moments(quadnorm_match(m[1], m[2], 3))
  })
  expect_close(t(found), cbind(9, targets), 1e-8)
  expect_close(quadnorm_match(1, 9), c(0.2902183, 0.5117914, -0.6165443), 1e-7)
  expect_equal(quadnorm_match(0, 3), c(1, 0, -1))
  expect_refusal(quadnorm_match(3, 5), "between 16.372 and 18.93; got 5")
  expect_refusal(quadnorm_match(4, 25), "`skewness` must be .* 3.935")
  expect_drawing(plot(quadnorm_region()), "Kurtosis")
})

test_that(
  "p, q and d agree with each other and with the curve, folds included",
  {
    p <- c(1e-4, 0.01, 0.3, 0.5, 0.9, 0.9999)
    for (lambda in laws) {
      q <- qquadnorm(p, lambda)
      expect_close(pquadnorm(q, lambda), p, 1e-8)
      expect_close(
        qquadnorm(log(p), lambda, FALSE, TRUE), qquadnorm(1 - p, lambda), 1e-8
      )
      expect_close(pquadnorm(q, lambda, FALSE, TRUE), log1p(-p), 1e-7)
      expect_close(ecdf(curve_of(lambda)(qnorm(ppoints(1e5))))(q), p, 1e-4)
      slope <- (pquadnorm(q[c(3, 5)] + 1e-7, lambda) - pquadnorm(
        q[c(3, 5)] - 1e-7, lambda
      )) / 2e-7
      expect_close(dquadnorm(q[c(3, 5)], lambda), slope, 1e-4)
      expect_equal(
        seeded(rquadnorm(5, lambda)), curve_of(lambda)(seeded(rnorm(5)))
      )
    }
  }
)

test_that("the functions follow base R's conventions", {
  x <- matrix(
    c(-Inf, -50, -1, 0, 40, Inf, NA, NaN), 2,
    dimnames = list(1:2, NULL)
  )
  expect_equal(dquadnorm(x, log = TRUE), dnorm(x, log = TRUE))
  expect_equal(pquadnorm(x, log.p = TRUE), pnorm(x, log.p = TRUE))
  expect_equal(qquadnorm(0:1, c(1, 0.5, 1)), c(-1, Inf))
  expect_identical(dquadnorm(-2, c(1, 0.5, 1)), 0)
  expect_caution(expect_identical(qquadnorm(2), NaN), "NaNs produced")
  expect_length(rquadnorm(c(7, 7)), 2)
  expect_refusal(dquadnorm(1, 1:2), "`lambda`")
  expect_refusal(pquadnorm("1"), "`q` must be numeric")
})
