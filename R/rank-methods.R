#' Methods for rank regressions
#'
#' @param x,object A result of [rank_lm()].
#' @param level,conf.level Number: the confidence level.
#' @param digits Whole number of significant digits to print.
#' @param newdata Data frame of predictors.
#' @param terms Character or numeric vector: the coefficients to draw; all
#'   slopes by default.
#' @param ... For `plot()`, graphical parameters; otherwise unused.
#' @return `tidy()` gives a data frame of `term`, `estimate`, the `statistic`
#'   and `p.value` of [rank_test()] at 0, `conf.low` and `conf.high`. `glance()`
#'   gives one row with the minimised `dispersion`, for scores of mean square 1,
#'   and `r.dispersion`, the share of it that the predictors removed.
#'   `summary()` holds both.
#'
#'   `coef()`, `fitted()`, `residuals()`, `predict()`, `nobs()`, `formula()` and
#'   `update()` work as for [lm()]; predictions are medians. No standard error
#'   underlies the intervals, so there is no `vcov()`.
#'
#'   `plot()` draws the rank statistic against the hypothesised value, with the
#'   acceptance region and the interval that it gives.
#' @examples
#' fit <- rank_lm(Ozone ~ Temp + Wind, airquality)
#' tidy(fit)
#' predict(fit, data.frame(Temp = 80, Wind = 10))
#' @name rank_lm-methods
NULL

#' @rdname rank_lm-methods
#' @export
tidy.rank_lm <- function(x, conf.level = 0.95, ...) {
  check_tidy_dots(...)
  check_between(conf.level, 0, 1, open = TRUE)
  columns <- x$problem$columns
  table <- matrix(
    NA_real_, length(x$coefficients), 4,
    dimnames = list(NULL, c("statistic", "p.value", "conf.low", "conf.high"))
  )
  tick <- progress_tick("Intervals", length(columns))
  for (j in seq_along(columns)) {
    term <- with_null(rank_term(x, j), x)
    statistic <- rank_statistic(term, 0)
    warn_tied_test(term, 0, statistic, names(x$coefficients)[columns[j] + 1])
    table[columns[j] + 1, ] <- c(
      statistic, rank_p_value(term, statistic), rank_interval(term, conf.level)
    )
    tick(1)
  }
  data.frame(
    term = names(x$coefficients), estimate = unname(x$coefficients), table
  )
}

#' @rdname rank_lm-methods
#' @export
glance.rank_lm <- function(x, ...) {
  problem <- x$problem
  dispersion <- function(residuals) {
    problem$unit * sum(problem$scores * sort(residuals))
  }
  left <- dispersion(problem$residuals)
  data.frame(
    dispersion = left,
    r.dispersion = 1 - left / dispersion(
      problem$residuals + problem$q %*% problem$slopes
    ),
    scores = x$scores, robust = x$robust, df.residual = x$df.residual,
    nobs = nobs(x)
  )
}

print_rank_header <- function(fit) {
  say(
    "Rank regression with ", fit$scores, " scores",
    if (fit$robust) ", allowing unequal variances",
    if (fit$jitter) "; response jittered"
  )
  say(deparse1(stats::formula(fit)))
  say(describe_rows(nobs(fit), fit$na.action))
  cat("\n")
}

#' @rdname rank_lm-methods
#' @export
print.rank_lm <- function(x, digits = 4, ...) {
  print_rank_header(x)
  print_table(
    list(Estimate = x$coefficients), names(x$coefficients), digits, 15
  )
  invisible(x)
}

#' @rdname rank_lm-methods
#' @export
summary.rank_lm <- function(object, level = 0.95, ...) {
  check_no_dots(...)
  structure(
    list(
      coefficients = tidy(object, level), model = glance(object), fit = object,
      level = level
    ),
    class = "summary.rank_lm"
  )
}

#' @export
print.summary.rank_lm <- function(x, digits = 4, ...) {
  print_rank_header(x$fit)
  table <- x$coefficients
  print_table(c(
    list(Estimate = table$estimate), interval_columns(table, x$level),
    list(
      S = round(table$statistic, 2),
      p = format.pval(table$p.value, 2, eps = 1e-4)
    )
  ), table$term, digits)
  cat("\n")
  say(
    "Intervals invert the rank test. The intercept, a median, has none."
  )
  invisible(x)
}

#' @export
nobs.rank_lm <- function(object, ...) {
  length(object$problem$residuals)
}

#' @export
model.matrix.rank_lm <- function(object, ...) {
  stats::model.matrix(object$terms, object$model, object$contrasts)
}

#' @export
formula.rank_lm <- function(x, ...) {
  stats::formula(x$terms)
}

#' @rdname rank_lm-methods
#' @export
predict.rank_lm <- function(object, newdata = NULL, ...) {
  check_no_dots(...)
  if (is.null(newdata)) {
    return(stats::fitted(object))
  }
  levels <- stats::.getXlevels(object$terms, object$model)
  design <- new_design(object$terms, newdata, levels, object$contrasts)
  known <- !is.na(object$coefficients)
  if (!all(known)) {
    warn("The fit has aliased terms, so predictions for new rows may mislead.")
  }
  drop(design$x[, known, drop = FALSE] %*% object$coefficients[known]) +
    design$offset
}

#' @rdname rank_lm-methods
#' @export
plot.rank_lm <- function(x, terms = NULL, level = 0.95, ...) {
  check_between(level, 0, 1, open = TRUE)
  terms <- terms %||% (x$problem$columns + 1)
  if (length(terms) == 0) {
    abort("The model has no slope to plot.")
  }
  local_panels(length(terms))
  for (term in terms) {
    plot_statistic(x, term, level, NULL, ...)
  }
  invisible(x)
}

plot_statistic <- function(fit, name, level, tested, ...) {
  column <- pick_column(fit, name)
  term <- with_null(rank_term(fit, column), fit)
  ends <- rank_interval(term, level)
  limits <- term$null$limits(1 - level)
  rough <- term$scale * (2 * stats::sd(term$problem$residuals) + 1e-6)
  reach <- ifelse(
    is.finite(ends) & ends != term$estimate, abs(ends - term$estimate), rough
  )
  span <- range(term$estimate + c(-2, 2) * reach, tested)
  values <- seq(
    span[1], span[2],
    length.out = if (nobs(fit) > 5000) 25 else 200
  )
  statistic <- rank_statistic(term, values)
  draw(graphics::plot, list(
    values, statistic,
    type = "n",
    ylim = range(statistic, limits, finite = TRUE), las = 1,
    ylab = "Rank statistic S",
    xlab = paste(
      "Coefficient of", names(fit$coefficients)[fit$problem$columns[column] + 1]
    )
  ), ...)
  usr <- graphics::par("usr")
  graphics::rect(
    usr[1], max(limits[1], usr[3]), usr[2], min(limits[2], usr[4]),
    col = "grey90", border = NA
  )
  graphics::box()
  graphics::lines(values, statistic, type = "s", col = ink[["blue"]], lwd = 2)
  graphics::abline(v = ends[is.finite(ends)], col = ink[["red"]], lty = 2)
  graphics::abline(v = tested)
  graphics::points(term$estimate, 0, pch = 16)
  graphics::mtext(
    paste0(
      100 * level, "% interval ", signif(ends[1], 3), " to ", signif(ends[2], 3)
    ),
    col = ink[["red"]], cex = 0.9 * graphics::par("cex"), line = 0.2
  )
}
