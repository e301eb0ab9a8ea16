# The six error laws of Ng, Lim and Pooi's tables, as printed.
paper_lambdas <- list(
  c(1.11551, -0.07269, -1), c(1, 0, -1), c(0.792009, 0.12745, -1),
  c(0.305646, 0.503374, -0.60584), c(0.144808, 0.76962, -0.19564),
  c(0.005644, 0.875607, -0.07203)
)

# The interval for one predictor, from S between all pairwise slopes.
enumerated_interval <- function(x, y, scores, limits) {
  pairs <- combn(length(x), 2)
  slopes <- (y[pairs[1, ]] - y[pairs[2, ]]) / (x[pairs[1, ]] - x[pairs[2, ]])
  slopes <- sort(unique(round(slopes[is.finite(slopes)], 10)))
  between <- c(slopes[1] - 1, slopes[-1] - diff(slopes) / 2, max(slopes) + 1)
  z <- (x - mean(x)) / sqrt(sum((x - mean(x))^2))
  s <- vapply(between, function(b) {
    sum(z * scores[rank(y - b * x, ties.method = "first")])
  }, 0)
  edges <- c(-Inf, slopes, Inf)
  c(
    edges[min(which(s <= limits[2] + 1e-9))],
    edges[max(which(s >= limits[1] - 1e-9)) + 1]
  )
}

random_regression <- function(n, p, discrete = FALSE) {
  x <- matrix(if (discrete) sample(0:3, n * p, TRUE) else rnorm(n * p), n)
  y <- drop(x %*% rnorm(p)) + rt(n, 2)
  data.frame(y = if (discrete) round(y) else y, x = x)
}
