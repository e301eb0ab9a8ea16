#' The quadratic-normal distribution
#'
#' A family with mean 0 that reaches large skewness and kurtosis by bending a
#' standard normal e:
#' \deqn{\lambda_1 e + \lambda_2 (c e^2 - (1 + \lambda_3) / 2),}
#' where c is 1 for positive e and \eqn{\lambda_3} otherwise.
#'
#' The curve may turn back in a tail. The density is then infinite at the fold,
#' and the distribution may end there; all functions allow for this.
#'
#' `quadnorm_match()` searches the admissible members, those that do not fold
#' within `qnorm(0.999)` of zero. They reach a skewness of 3.935 and a kurtosis
#' of 25.32; `quadnorm_region()` gives their boundary, the paper's Figure 1.
#'
#' @param x,q Numeric vectors of quantiles.
#' @param p Numeric vector of probabilities.
#' @param n Whole number of draws, or a vector of that length.
#' @param lambda Numeric vector of three, the first positive. The default is
#'   the standard normal.
#' @param log,log.p Logical: whether densities or probabilities are logarithms.
#' @param lower.tail Logical: `TRUE` for P(X <= q), `FALSE` for P(X > q).
#' @param skewness Number; for `quadnorm_region()`, a numeric vector or `NULL`
#'   for the whole range.
#' @param kurtosis Number: 3 for the normal.
#' @param sd Number: the standard deviation.
#' @return Densities, probabilities, quantiles and draws, as for [dnorm()].
#'   `quadnorm_moments()` gives the `variance`, `skewness` and `kurtosis`, and
#'   `quadnorm_match()` gives `lambda`. `quadnorm_region()` gives a data frame,
#'   with a `plot()` method, of the `lowest` and `highest` kurtosis at each
#'   `skewness`.
#' @inherit rank_lm references
#' @examples
#' lambda <- quadnorm_match(skewness = 1, kurtosis = 9)
#' quadnorm_moments(lambda)
#' qquadnorm(c(0.025, 0.975), lambda)
#' curve(dquadnorm(x, lambda), -3, 3)
#' plot(quadnorm_region())
#' @name quadnorm
NULL

# The a, s and d of src/rank_quadnorm.h.
as_law <- function(lambda) {
  if (!is.numeric(lambda) || length(lambda) != 3 || !all(is.finite(lambda)) ||
    lambda[1] <= 0) {
    expected("lambda", "three finite numbers, the first positive", lambda)
  }
  unname(c(lambda[1], lambda[2] * (1 + c(1, -1) * lambda[3]) / 2))
}

apply_quadnorm <- function(which, values, lambda, name, lower.tail = TRUE) {
  if (!is.numeric(values) && !is.logical(values)) {
    expected(name, "numeric", values)
  }
  storage.mode(values) <- "double"
  .Call(C_quadnorm, which, values, as_law(lambda), check_flag(lower.tail))
}

#' @rdname quadnorm
#' @export
dquadnorm <- function(x, lambda = c(1, 0, -1), log = FALSE) {
  density <- apply_quadnorm(1, x, lambda, "x")
  if (check_flag(log)) density else exp(density)
}

#' @rdname quadnorm
#' @export
pquadnorm <- function(
  q, lambda = c(1, 0, -1), lower.tail = TRUE,
  log.p = FALSE
) {
  tail <- apply_quadnorm(2, q, lambda, "q", lower.tail)
  if (!check_flag(log.p)) {
    return(exp(tail))
  }
  # Near 1, the logarithm is only accurate from the other tail.
  large <- which(tail > log(0.5))
  tail[large] <- log1p(
    -exp(apply_quadnorm(2, q[large], lambda, "q", !lower.tail))
  )
  tail
}

#' @rdname quadnorm
#' @export
qquadnorm <- function(
  p, lambda = c(1, 0, -1), lower.tail = TRUE,
  log.p = FALSE
) {
  if (is.numeric(p) || is.logical(p)) {
    outside <- which(if (check_flag(log.p)) p > 0 else p < 0 | p > 1)
    if (length(outside) > 0) {
      warn("NaNs produced: {.arg p} holds values that are not probabilities.")
      p[outside] <- NaN
    }
    p <- if (log.p) p else log(p)
  }
  apply_quadnorm(3, p, lambda, "p", lower.tail)
}

#' @rdname quadnorm
#' @export
rquadnorm <- function(n, lambda = c(1, 0, -1)) {
  law <- as_law(lambda)
  e <- stats::rnorm(if (length(n) == 1) check_count(n, 0) else length(n))
  e * (law[1] + law[2] * e + law[3] * abs(e)) - law[2]
}

#' @rdname quadnorm
#' @export
quadnorm_moments <- function(lambda) {
  stats::setNames(
    .Call(C_quadnorm_moments, as_law(lambda)),
    c("variance", "skewness", "kurtosis")
  )
}

# That of a squared normal with its negative half set to zero.
most_skewness <- 44 / 5^1.5

match_laws <- function(skewness, kurtosis) {
  .Call(
    C_quadnorm_match, as.double(skewness),
    rep_len(as.double(kurtosis), length(skewness))
  )
}

#' @rdname quadnorm
#' @export
quadnorm_match <- function(skewness, kurtosis, sd = 1) {
  check_between(skewness, -most_skewness, most_skewness)
  check_between(kurtosis, 1, Inf, open = TRUE)
  check_between(sd, 0, Inf, open = TRUE)
  law <- drop(match_laws(skewness, kurtosis))
  if (abs(law[4] - kurtosis) > 1e-7) {
    reach <- round(unlist(quadnorm_region(skewness)[-1]), 3)
    abort(
      "At skewness {skewness}, {.arg kurtosis} must be between {reach[1]} and
       {reach[2]}; got {kurtosis}.",
      "{.code plot(quadnorm_region())} shows what is possible."
    )
  }
  bend <- law[2] + law[3]
  c(sd * law[1], sd * bend, if (law[2] == 0) -1 else (law[2] - law[3]) / bend)
}

#' @rdname quadnorm
#' @export
quadnorm_region <- function(skewness = NULL) {
  skewness <- skewness %||% (most_skewness * seq(-1, 1, length.out = 201))
  lapply(
    skewness, check_between, -most_skewness, most_skewness,
    name = "skewness"
  )
  structure(
    data.frame(
      skewness = skewness, lowest = match_laws(skewness, 0)[4, ],
      highest = match_laws(skewness, Inf)[4, ]
    ),
    class = c("quadnorm_region", "data.frame")
  )
}

#' @export
plot.quadnorm_region <- function(x, ...) {
  draw(graphics::plot, list(
    range(x$skewness), c(0, max(x$highest)),
    type = "n", xlab = "Skewness",
    ylab = "Kurtosis", las = 1
  ), ...)
  graphics::polygon(
    c(x$skewness, rev(x$skewness)), c(x$lowest, rev(x$highest)),
    col = ink[["sky"]], border = ink[["blue"]]
  )
  graphics::points(0, 3, pch = 16)
  graphics::text(0, 3, "normal", pos = 3)
  invisible(x)
}

# The admissible points at steps of 0.1 in skewness and 0.2 in kurtosis.
quadnorm_grid <- function() {
  grid <- expand.grid(
    kurtosis = seq_len(126) / 5, skewness = (-39:39) / 10
  )[2:1]
  reach <- quadnorm_region(unique(grid$skewness))[first_seen(grid$skewness), ]
  `rownames<-`(
    grid[grid$kurtosis >= reach$lowest & grid$kurtosis <= reach$highest, ], NULL
  )
}
