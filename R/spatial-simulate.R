#' Simulate the design of Huque and colleagues
#'
#' Sites are uniform on a square. The covariate X and the outcome's surface are
#' independent Gaussian fields with correlation exp(-distance / range), and X
#' has variance 1. The time is cubic in `n`.
#'
#' @param n Whole number of sites.
#' @param ranges Two numbers: the ranges of X and of the outcome's surface.
#' @param error_variance Number: the variance of W - X.
#' @param beta Two numbers: the intercept and the slope of X.
#' @param surface_variance Number. The paper leaves it out; 0.5 matches its
#'   mixed-model results.
#' @param nugget Number: the variance of the outcome's independent noise.
#' @param side Number: the side of the square.
#' @return A data frame of `east`, `north`, the true `x`, the measured `w` and
#'   the outcome `y`.
#' @inherit spatial_me references
#' @examples
#' set.seed(1)
#' sites <- simulate_spatial(300)
#' coef(lm(y ~ x, sites))
#' coef(lm(y ~ w, sites))
#' @export
simulate_spatial <- function(
  n = 500, ranges = c(5, 5), error_variance = 0.2,
  beta = c(1, 2),
  surface_variance = 0.5, nugget = 0.5, side = 80
) {
  n <- check_count(n, 2)
  for (name in c("error_variance", "surface_variance", "nugget")) {
    check_between(get(name), 0, .Machine$double.xmax, name = name)
  }
  check_between(side, 0, Inf, open = TRUE)
  if (length(ranges) != 2 || !is.numeric(beta) || length(beta) != 2) {
    abort("{.arg ranges} and {.arg beta} must be two numbers each.")
  }
  lapply(ranges, check_between, 0, Inf, TRUE, "ranges")
  check_memory(
    48 * as.numeric(n)^2, paste("A field on", counted(n, "site")), "Use fewer"
  )
  sites <- matrix(stats::runif(2 * n, 0, side), n)
  distances <- as.matrix(stats::dist(sites))
  roots <- lapply(unique(ranges), function(range) {
    chol(exp(-distances / range))
  })[first_seen(ranges)]
  fields <- vapply(roots, function(root) {
    drop(stats::rnorm(n) %*% root)
  }, numeric(n))
  x <- unname(fields[, 1])
  data.frame(
    east = sites[, 1], north = sites[, 2], x = x,
    w = x + sqrt(error_variance) * stats::rnorm(n),
    y = beta[1] + beta[2] * x + sqrt(surface_variance) * unname(fields[, 2]) +
      sqrt(nugget) * stats::rnorm(n)
  )
}
