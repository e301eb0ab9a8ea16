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
#' @return `tidy()` gives a data frame with one row a coefficient: `term`,
#'   `estimate`, `statistic`, `p.value`, the one-sided `p.greater` and `p.less`,
#'   and `mc.error`, the Monte Carlo standard error of `p.value`. `glance()`
#'   gives one row about the model, and `summary()` holds both.
#'
#'   `fitted()`, `residuals()` and `predict()` give square matrices, `NA` on the
#'   diagonal and where a variable they need is missing. `nobs()` counts the
#'   dyads used. `coef()`, `formula()` and `update()` work as for [lm()].
#'
#'   `plot()` draws each term's null distribution and its observed value.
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
tidy.mrqap <- function(x, ...) {
  tests <- x$tests[c(NA, seq_len(nrow(x$tests))), names(x$tests) != "draws"]
  data.frame(
    term = names(x$coefficients), estimate = unname(x$coefficients), tests,
    row.names = NULL
  )
}

#' @rdname mrqap-methods
#' @export
glance.mrqap <- function(x, ...) {
  data.frame(
    r.squared = x$r.squared,
    adj.r.squared = 1 - (1 - x$r.squared) * (x$nobs - 1) / x$df.residual,
    sigma = x$sigma, df.residual = x$df.residual, nobs = x$nobs,
    nodes = x$frame$grid$n, directed = x$frame$grid$directed,
    method = x$method, permutations = x$draws$count, exact = x$draws$exact
  )
}

describe_dyads <- function(grid, used, dropped) {
  missing <- cell_count(grid) - used
  paste0(
    counted(
      used, paste(if (grid$directed) "directed" else "undirected", "dyad")
    ),
    " among ", counted(grid$n, "node"),
    if (missing > 0) paste0("; ", big(missing), " missing"),
    if (length(dropped) > 0) {
      paste0(
        "; ", counted(length(dropped), "node"), " dropped"
      )
    }
  )
}

print_mrqap <- function(fit, digits, full) {
  say("MRQAP by ", qap_methods[[fit$method]]$label)
  say(deparse1(stats::formula(fit)))
  say(describe_dyads(fit$frame$grid, fit$nobs, fit$frame$dropped))
  cat("\n")
  table <- tidy(fit)
  columns <- list(table$estimate, table$statistic, format_p(table$p.value))
  names(columns) <- c("Estimate", fit$statistic, "p")
  if (full) {
    columns[c("MC error", "p(greater)", "p(less)")] <-
      lapply(table[c("mc.error", "p.greater", "p.less")], format_p)
  }
  print_table(columns, table$term, digits, if (full) Inf else 15)
  cat("\n")
  sides <- c(
    two.sided = "Two-sided", greater = "Upper-tail", less = "Lower-tail"
  )
  say(sides[[fit$alternative]], " p-values from ", describe_draws(fit$draws))
  model <- lapply(glance(fit), format, digits = digits)
  say("R-squared ", model$r.squared, if (full) {
    paste0(", adjusted ", model$adj.r.squared, "; residual SD ", model$sigma)
  })
}

#' @rdname mrqap-methods
#' @export
print.mrqap <- function(x, digits = 3, ...) {
  print_mrqap(x, digits, full = FALSE)
  invisible(x)
}

#' @rdname mrqap-methods
#' @export
summary.mrqap <- function(object, ...) {
  check_no_dots(...)
  structure(
    list(coefficients = tidy(object), model = glance(object), fit = object),
    class = "summary.mrqap"
  )
}

#' @export
print.summary.mrqap <- function(x, digits = 3, ...) {
  print_mrqap(x$fit, digits, full = TRUE)
  invisible(x)
}

#' @rdname mrqap-methods
#' @export
plot.mrqap <- function(x, terms = NULL, ...) {
  shown <- pick_terms(terms, colnames(x$null), "terms")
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

linear_predictor <- function(design, coefficients) {
  drop(design$x %*% coefficients[-1]) + coefficients[[1]] +
    (design$offset %||% 0)
}

#' @rdname mrqap-methods
#' @export
fitted.mrqap <- function(object, ...) {
  frame <- object$frame
  spread_cells(linear_predictor(frame, object$coefficients), frame$grid)
}

#' @rdname mrqap-methods
#' @export
residuals.mrqap <- function(object, ...) {
  check_no_dots(...)
  spread_cells(object$frame$y, object$frame$grid) - stats::fitted(object)
}

#' @rdname mrqap-methods
#' @export
predict.mrqap <- function(object, newdata = NULL, nodes = NULL, ...) {
  check_no_dots(...)
  if (is.null(newdata) && is.null(nodes)) {
    return(stats::fitted(object))
  }
  frame <- object$frame
  terms <- stats::delete.response(frame$terms)
  data <- check_network_data(newdata, "newdata")
  dyads <- evaluate_dyads(term_sources(terms, data, nodes, "predvars"), TRUE)
  variables <- Map(
    as_fitted_type, dyads$variables, names(dyads$variables), list(frame$xlevels)
  )
  design <- design_matrix(terms, variables, frame$contrasts)
  spread_cells(linear_predictor(design, object$coefficients), dyads$grid)
}

as_fitted_type <- function(values, name, xlevels) {
  levels <- xlevels[[name]]
  if (is.null(levels)) {
    if (is_categorical(values)) {
      abort("{.var {name}} held numbers in the fit and holds categories now.")
    }
    return(values)
  }
  unknown <- setdiff(as.character(values), c(levels, NA))
  if (length(unknown) > 0) {
    abort(
      "{.var {name}} has levels that the fit did not see: {listing(unknown)}."
    )
  }
  factor(values, levels)
}
