# The rank test of one coefficient, and the interval that it does not reject.

# What inference needs about column j of the problem: z is that predictor less
# the others, at length 1, and one unit along z is `scale` in the coefficient.
rank_term <- function(fit, j) {
  problem <- fit$problem
  row <- problem$inverse[j, ]
  size <- unit_of(row)
  size <- size * sqrt(sum((row / size)^2))
  direction <- row / size
  z <- drop(problem$q %*% direction)
  list(
    problem = problem, direction = direction, z = z,
    scale = problem$unit * size,
    estimate = fit$coefficients[[problem$columns[j] + 1]]
  )
}

with_null <- function(term, fit) {
  n <- length(term$z)
  if (fit$robust && max(term$z^2) > 0.25) {
    warn(
      "One row holds {round(100 * max(term$z^2))}% of a predictor's variation,
       as in a rare level, so its robust interval can be far too short.",
      "Use {.code robust = FALSE}."
    )
  }
  term$null <- if (fit$robust) {
    robust_null(term$z, term$problem, fit$df.residual)
  } else {
    permutation_null(
      term$z, term$problem$scores, sqrt((n - 1) / (fit$df.residual + 1))
    )
  }
  term
}

# An orthonormal basis for the other predictors.
other_columns <- function(term) {
  term$problem$q %*%
    qr.Q(qr(term$direction), complete = TRUE)[, -1, drop = FALSE]
}

rank_interval <- function(term, level) {
  # S falls as the value rises, so its upper limit gives the lower end.
  tilts <- rev(term$null$limits(1 - level)) + c(1, -1) * flat_tilt
  vapply(tilts, function(tilt) {
    found <- if (is.finite(tilt)) {
      minimize_dispersion(
        term$problem, tilt * term$direction
      )
    }
    if (is.null(found) || found$unbounded) {
      return(-sign(tilt) * Inf)
    }
    end <- term$estimate + term$scale * sum(term$direction * found$coefficients)
    # Tied responses put an end exactly at 0, which rounding must not exclude.
    if (abs(end) < term$scale * term_nudge(term)) 0 else end
  }, numeric(1))
}

# A step along z that just clears the tolerance for ties.
term_nudge <- function(term) {
  (1e-7 * term$problem$spread + 1e3 * term$problem$noise) / max(abs(term$z))
}

# S at each of `values`. Where S jumps, it takes the side nearer the estimate,
# which closes the interval, or with `inward = -1` the other.
rank_statistic <- function(term, values, inward = 1) {
  problem <- term$problem
  residuals <- problem$residuals
  problem$q <- other_columns(term)
  nudge <- term_nudge(term)
  vapply((values - term$estimate) / term$scale, function(away) {
    if (abs(away) <= nudge) {
      return(0)
    }
    problem$residuals <- residuals - (away - inward * sign(away) * nudge) *
      term$z
    minimize_dispersion(problem, z = term$z)$statistic
  }, numeric(1))
}

rank_p_value <- function(term, statistic, alternative = "two.sided") {
  tails <- term$null$tails(statistic)
  switch(alternative,
    two.sided = min(1, 2 * tails),
    less = tails[1],
    greater = tails[2]
  )
}

# When many residuals tie at the tested value, the closed interval's test gives
# the hypothesis the benefit of them all.
warn_tied_test <- function(term, value, statistic, name) {
  p <- rank_p_value(term, statistic)
  if (p > 0.001 && term$problem$tied_response) {
    evenly <- (statistic + rank_statistic(term, value, -1)) / 2
    if (abs(evenly - statistic) > 0.25) {
      warn(
        "Tied responses make the test of {.var {name}} conservative: p is
         {signif(p, 2)}, and about {signif(rank_p_value(term, evenly), 2)} with
         the ties split evenly.",
        "Use {.code jitter = TRUE}, or a model for discrete data."
      )
    }
  }
}

# The column of the problem for one named or numbered coefficient.
pick_column <- function(fit, term) {
  check_class(fit, "rank_lm", "rank_lm()")
  names <- names(fit$coefficients)
  if (is.null(term) && length(names) <= 2) {
    term <- length(names)
  }
  if (length(term) != 1) {
    expected("term", paste("one of", listing(names[-1], 12)), term)
  }
  picked <- pick_terms(term, names, "term")
  column <- match(picked - 1, fit$problem$columns)
  if (is.na(column)) {
    abort(
      if (picked == 1) {
        "Ranks say nothing about the intercept."
      } else {
        "{.var {names[picked]}} is aliased."
      }
    )
  }
  column
}

#' Rank test of one coefficient
#'
#' Tests a value of one coefficient, with the others refitted under that
#' hypothesis. It rejects exactly the values outside the default interval of
#' [confint.rank_lm()].
#'
#' @param fit A result of [rank_lm()].
#' @param term String or number: the coefficient, as in `coef(fit)`. It may be
#'   left out when there is one predictor.
#' @param value Number: the coefficient under the null hypothesis.
#' @param alternative String: `"two.sided"`, `"greater"` or `"less"`.
#' @param level Number: the level of the interval in the result.
#' @return An object of classes `rank_test` and `htest`, with `tidy()`,
#'   `glance()`, `summary()` and `plot()` methods. Its statistic `S` has a
#'   standard deviation near 1 under the hypothesis. The two-sided p-value is
#'   twice the smaller tail.
#' @inherit rank_lm references
#' @examples
#' fit <- rank_lm(Ozone ~ Temp + Wind, airquality)
#' rank_test(fit, "Temp", value = 1)
#' @export
rank_test <- function(
  fit, term = NULL, value = 0, alternative = "two.sided",
  level = 0.95
) {
  column <- pick_column(fit, term)
  check_between(value, -Inf, Inf, open = TRUE)
  alternative <- check_choice(alternative, alternatives)
  check_between(
    level, if (alternative == "two.sided") 0 else 0.5, 1,
    open = TRUE
  )
  tested <- with_null(rank_term(fit, column), fit)
  statistic <- rank_statistic(tested, value)
  ends <- rank_interval(
    tested, if (alternative == "two.sided") level else 2 * level - 1
  )
  ends <- ifelse(alternative == c("less", "greater"), c(-Inf, Inf), ends)
  name <- names(fit$coefficients)[fit$problem$columns[column] + 1]
  warn_tied_test(tested, value, statistic, name)
  structure(list(
    statistic = c(S = statistic),
    p.value = rank_p_value(tested, statistic, alternative),
    conf.int = structure(ends, conf.level = level),
    estimate = fit$coefficients[name],
    null.value = stats::setNames(value, paste("coefficient of", name)),
    alternative = alternative,
    method = paste0(
      "Rank test (", fit$scores, " scores; ", tested$null$label, ")"
    ),
    data.name = deparse1(stats::formula(fit)), fit = fit, format = 1L
  ), class = c("rank_test", "htest"))
}

#' @export
tidy.rank_test <- function(x, ...) {
  data.frame(
    term = names(x$estimate), estimate = unname(x$estimate),
    statistic = unname(x$statistic),
    p.value = x$p.value, conf.low = x$conf.int[1], conf.high = x$conf.int[2],
    method = x$method, alternative = x$alternative
  )
}

#' @export
glance.rank_test <- function(x, ...) {
  tidy(x)
}

#' @export
summary.rank_test <- function(object, ...) {
  tidy(object)
}

#' @export
plot.rank_test <- function(x, ...) {
  level <- attr(x$conf.int, "conf.level")
  plot_statistic(
    x$fit, names(x$estimate),
    if (x$alternative == "two.sided") level else 2 * level - 1, x$null.value,
    ...
  )
  invisible(x)
}
