# The matrix-level rank fit. A "problem" holds the centred predictors as q %*%
# r, the scores, and the residuals in units of `unit`; see src/rank_fit.h.

score_functions <- list(
  wilcoxon = identity, normal = stats::qnorm,
  right_skew = function(u) pmin(u, 0.5), left_skew = function(u) pmax(u, 0.5)
)

standard_scores <- function(name, n) {
  scores <- score_functions[[name]](seq_len(n) / (n + 1))
  scores <- scores - mean(scores)
  scores / sqrt(mean(scores^2))
}

minimize_dispersion <- function(
  problem, tilt = numeric(ncol(problem$q)),
  z = problem$scores
) {
  found <- .Call(C_rank_fit, problem, tilt, z)
  if (found$status == 2) {
    warn("The rank fit did not converge, so its results are approximate.")
  }
  found$unbounded <- found$status == 1
  found
}

# Drops aliased columns, and starts from least squares.
rank_problem <- function(x, y) {
  n <- length(y)
  means <- colMeans(x)
  centered <- x - rep(means, each = n)
  # What is left of a constant column is rounding error, not a direction.
  centered[, colSums(abs(centered)) <= 1e-13 * n * abs(means)] <- 0
  decomposition <- qr(centered)
  used <- seq_len(decomposition$rank)
  q <- qr.qy(decomposition, diag(1, n, length(used)))
  unit <- unit_of(y)
  y <- y / unit
  slopes <- drop(crossprod(q, y - mean(y)))
  residuals <- y - mean(y) - drop(q %*% slopes)
  r <- decomposition$qr[used, used, drop = FALSE]
  list(
    q = q,
    inverse = if (length(used) > 0) backsolve(r, diag(length(used))) else r,
    columns = decomposition$pivot[used], means = means, unit = unit,
    slopes = slopes, middle = mean(y), residuals = residuals, noise = 4e-15,
    tied_response = anyDuplicated(y) > 0,
    least_squares = list(
      mean = mean(y), slopes = slopes, residuals = residuals
    ),
    # In large samples, kinks are far finer than a standard error.
    tolerance = if (n <= 500 || length(used) == 1) 1e-10 else 1e-4
  )
}

solve_problem <- function(problem, scores) {
  problem$scores <- standard_scores(scores, length(problem$residuals))
  step <- if (ncol(problem$q) == 1) {
    # The minimum may be flat; take its middle, as a median does.
    sum(vapply(c(-1, 1) * flat_tilt, function(tilt) {
      minimize_dispersion(problem, tilt)$coefficients
    }, 0)) / 2
  } else {
    minimize_dispersion(problem)$coefficients
  }
  problem$slopes <- problem$slopes + step
  residuals <- problem$residuals - drop(problem$q %*% step)
  shift <- stats::median(residuals)
  problem$middle <- problem$middle + shift
  problem$residuals <- residuals - shift
  problem$spread <- middle_spread(residuals)
  problem
}

# The interquartile range, without quantile()'s overhead.
middle_spread <- function(x) {
  at <- ceiling(length(x) * c(0.25, 0.75))
  diff(sort.int(x, partial = at)[at])
}

# Enough to carry a solution to the far end of a flat stretch, and no further.
flat_tilt <- 1e-9

# The intercept and slopes, from coordinates in q and the level at the means.
problem_coefficients <- function(problem, slopes, level) {
  slopes <- drop(problem$inverse %*% slopes)
  problem$unit * c(level - sum(problem$means[problem$columns] * slopes), slopes)
}

# Hogg's measure of skewness picks the scores.
choose_scores <- function(residuals) {
  sorted <- sort(residuals)
  n <- length(sorted)
  tail <- seq_len(ceiling(n / 20))
  middle <- mean(sorted, trim = 0.25)
  right <- mean(rev(sorted)[tail]) - middle
  left <- middle - mean(sorted[tail])
  c(
    "left_skew", "wilcoxon",
    "right_skew"
  )[2 + (right > 2 * left) - (left > 2 * right)]
}

# Numbers the distinct residuals in increasing order, ignoring rounding error.
residual_levels <- function(problem) {
  order <- order(problem$residuals)
  sorted <- problem$residuals[order]
  steps <- sorted[-1] - sorted[-length(sorted)] > 1e-9 * abs(sorted[-1]) + 100 *
    problem$noise +
    1e-10 * problem$spread
  replace(order, order, cumsum(c(TRUE, steps)))
}
