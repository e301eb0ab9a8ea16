#' Methods for MRQAP fits
#'
#' @param x,object A result of [mrqap()].
#' @param digits Whole number of significant digits to print.
#' @param newdata Named list or three-way array of networks, as `data` in
#'   [mrqap()]. The nodes may be new ones.
#' @param nodes Data frame of node variables for `newdata`.
#' @param terms Character or numeric vector: the coefficients to draw; all by
#'   default.
#' @param ... For `plot()`, graphical parameters; otherwise unused.
#' @param conf.int Logical: whether to add the intervals of [confint.mrqap()].
#' @param level,conf.level Number: their confidence level.
#' @param exponentiate Logical: give estimates and intervals as odds or rate
#'   ratios.
#' @param adjust String: `"max_t"` adds p-values that hold the chance of any
#'   false rejection among the slopes, by the step-down method of Westfall and
#'   Young on the shared draws.
#' @param type String: `"null"` or `"coefficients"` for `plot()`; `"response"`
#'   or `"link"` for `predict()` and `fitted()`.
#' @return `tidy()` gives a data frame with one row a coefficient: `term`,
#'   `estimate`, the sandwich `std.error`, `statistic`, `p.value`, the one-sided
#'   `p.greater` and `p.less`, `mc.error` (the Monte Carlo standard error of
#'   `p.value`), `conf.low` and `conf.high`. The statistic is the one permuted,
#'   and not the estimate over `std.error`. `glance()` gives one row about the
#'   model, and `summary()` holds both.
#'
#'   `fitted()`, `residuals()` and `predict()` give matrices (a list of them
#'   when pooled) on the scale of the response, `NA` on the diagonal and where a
#'   variable they need is missing. `nobs()` counts the dyads used. `coef()`,
#'   `formula()` and `update()` work as for [lm()].
#'
#'   `plot()` draws each term's null distribution and its observed value, or the
#'   slopes with their intervals.
#' @examples
#' set.seed(1)
#' fit <- mrqap(like4 ~ like3 + reciprocal(like3), sampson, permutations = 999)
#' summary(fit)
#' tidy(fit)
#' round(residuals(fit)[1:4, 1:4], 2)
#' @name mrqap-methods
NULL

#' @rdname mrqap-methods
#' @export
tidy.mrqap <- function(x, conf.int = TRUE, conf.level = 0.95,
                       adjust = c("none", "max_t"), exponentiate = FALSE, ...) {
  check_tidy_dots(...)
  table <- coefficient_table(x)
  table <- data.frame(
    table[1:2],
    std.error = unname(sqrt(diag(vcov(x)))), table[-(1:2)]
  )
  if (check_choice(adjust, c("none", "max_t")) == "max_t") {
    table$p.adjusted <- c(rep(NA, length(x$frame$grids)), max_t_p(x))
  }
  if (check_flag(conf.int)) {
    table[c("conf.low", "conf.high")] <- unname(confint(x, level = conf.level))
  }
  if (check_flag(exponentiate)) {
    scaled <- intersect(c("estimate", "conf.low", "conf.high"), names(table))
    table[scaled] <- exp(table[scaled])
  }
  table
}

coefficient_table <- function(fit) {
  tests <- fit$tests[c(
    rep(NA, length(fit$frame$grids)), seq_len(nrow(fit$tests))
  ), names(fit$tests) != "draws"]
  data.frame(
    term = names(fit$coefficients), estimate = unname(fit$coefficients), tests,
    row.names = NULL
  )
}

#' @rdname mrqap-methods
#' @export
glance.mrqap <- function(x, ...) {
  grids <- x$frame$grids
  data.frame(
    if (is_linear(x)) {
      list(
        r.squared = x$r.squared, sigma = x$sigma,
        adj.r.squared = 1 - (1 - x$r.squared) * (x$nobs - length(grids)) /
          x$df.residual
      )[c(1, 3, 2)]
    } else {
      x[c("deviance", "null.deviance")]
    },
    df.residual = x$df.residual, nobs = x$nobs, nodes = length(x$draws$members),
    directed = grids[[1]]$directed,
    family = x$family$family, method = x$method, permutations = x$draws$count,
    exact = x$draws$exact
  )
}

describe_dyads <- function(grids, used, dropped) {
  missing <- cell_count(grids) - used
  kind <- if (!is.null(grids[[1]]$columns)) {
    "two-mode"
  } else {
    c("undirected", "directed")[1 + grids[[1]]$directed]
  }
  paste0(
    counted(used, paste(kind, "dyad")), " among ",
    counted(sum(vapply(grids, grid_nodes, 0)), "node"),
    if (length(grids) > 1) paste(" in", length(grids), "networks"),
    if (missing > 0) paste0("; ", big(missing), " missing"),
    if (length(dropped) > 0) {
      paste0(
        "; ", counted(length(dropped), "node"), " dropped"
      )
    }
  )
}

print_mrqap <- function(fit, columns, digits, most) {
  say(
    "MRQAP by ", qap_methods[[fit$method]]$label,
    if (!is_linear(fit)) {
      paste0(
        "; ", fit$family$family, " with the ", fit$family$link, " link"
      )
    }
  )
  say(deparse1(stats::formula(fit)))
  say(describe_dyads(fit$frame$grids, fit$nobs, fit$frame$dropped))
  cat("\n")
  # Many intercepts would push the slopes off the screen.
  shown <- if (is.finite(most) && length(fit$frame$grids) > 3) {
    -seq_along(fit$frame$grids)
  } else {
    TRUE
  }
  print_table(
    lapply(columns, `[`, shown), names(fit$coefficients)[shown], digits, most
  )
  cat("\n")
  sides <- c(
    two.sided = "Two-sided", greater = "Upper-tail", less = "Lower-tail"
  )
  say(
    sides[[fit$alternative]], " p-values from ",
    describe_draws(fit$draws, fit$frame$grids)
  )
  model <- lapply(glance(fit), format, digits = digits)
  if (is_linear(fit)) {
    say(
      "R-squared ", model$r.squared, ", adjusted ", model$adj.r.squared,
      "; residual SD ", model$sigma
    )
  } else {
    say(
      "Deviance ", model$deviance, ", from ", model$null.deviance,
      " with no predictor"
    )
  }
  if (length(fit$separated) > 0) {
    say(
      "By separation, the estimates of ", listing(fit$separated),
      " are really infinite."
    )
  }
}

test_columns <- function(table, statistic) {
  stats::setNames(
    list(table$statistic, format_p(table$p.value)), c(statistic, "p")
  )
}

#' @rdname mrqap-methods
#' @export
print.mrqap <- function(x, digits = 3, ...) {
  table <- coefficient_table(x)
  print_mrqap(
    x, c(list(Estimate = table$estimate), test_columns(table, x$statistic)),
    digits, 15
  )
  invisible(x)
}

#' @rdname mrqap-methods
#' @export
summary.mrqap <- function(
  object, level = 0.95, adjust = c("none", "max_t"),
  ...
) {
  check_no_dots(...)
  residuals <- unlist(residuals(object))
  structure(list(
    coefficients = tidy(object, TRUE, level, adjust), model = glance(object),
    fit = object, level = level,
    skewness = mean(scale(residuals[!is.na(residuals)])^3)
  ), class = "summary.mrqap")
}

#' @export
print.summary.mrqap <- function(x, digits = 3, ...) {
  table <- x$coefficients
  fit <- x$fit
  print_mrqap(fit, c(
    list(Estimate = table$estimate, SE = table$std.error),
    interval_columns(table, x$level),
    test_columns(table, fit$statistic),
    list("MC error" = format_p(table$mc.error)),
    if (!is.null(table$p.adjusted)) list("max-T p" = format_p(table$p.adjusted))
  ), digits, Inf)
  say(
    "Intervals invert the ", if (is_linear(fit)) "permutation" else "score",
    " test. ",
    "Standard errors are from the dyadic sandwich; with few nodes they",
    " run small."
  )
  if (is_linear(fit) && fit$statistic != "robust" && ncol(fit$null) > 1 &&
    isTRUE(abs(x$skewness) > 0.5 + 2 * sqrt(6 / fit$nobs))) {
    say(
      "The residuals are skewed (", round(x$skewness, 1),
      "), so this test may reject too often; consider statistic = \"robust\"."
    )
  }
  invisible(x)
}

#' @rdname mrqap-methods
#' @export
plot.mrqap <- function(
  x, type = c("null", "coefficients"), terms = NULL,
  level = 0.95, ...
) {
  shown <- pick_terms(terms, colnames(x$null), "terms")
  if (check_choice(type, c("null", "coefficients")) == "coefficients") {
    picked <- colnames(x$null)[shown]
    plot_coefficients(
      x$coefficients[picked], confint(x, picked, level), level, ...
    )
    return(invisible(x))
  }
  local_panels(length(shown))
  for (k in shown) {
    plot_null(x$null[, k], x$tests[k, ], colnames(x$null)[k], x$statistic, ...)
  }
  invisible(x)
}

#' @importFrom stats nobs
#' @export
nobs.mrqap <- function(object, ...) {
  object$nobs
}

#' @export
formula.mrqap <- function(x, ...) {
  stats::formula(x$frame$terms)
}
