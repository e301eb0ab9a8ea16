#' Confidence intervals and standard errors for MRQAP
#'
#' For a linear model, the interval holds every b for which the fit's own
#' two-sided test, on its own draws, does not reject when the response is Y -
#' bX. It may be infinite when there are few permutations. With `"dsp"` or
#' `"permute_x"`, the t or r statistic and no missing dyad, it comes from what
#' the fit has stored; otherwise it takes one more run of the draws. If X alone
#' has gaps, Y - bX has them too, so near the limit the interval can disagree
#' with the p-value.
#'
#' An interval is only as good as its test. When the residuals are skewed or
#' their spread depends on X, use a fit with `statistic = "robust"`.
#'
#' A binomial or Poisson interval inverts the score test, with bX as an offset,
#' also when the fit's own statistic is t. That takes some fifteen more runs of
#' the draws for each term.
#'
#' `vcov()` is the dyadic cluster-robust sandwich: any two dyads that share a
#' node may be correlated. Negative eigenvalues are set to zero. Its intervals
#' take a t quantile on one degree of freedom fewer than the nodes. They are
#' quick but too short in small networks: with 15 nodes a 95% interval covers
#' about 84% of the time.
#'
#' @param object A result of [mrqap()].
#' @param parm Character or numeric vector of coefficients; all by default.
#' @param level Number: the confidence level.
#' @param method String: the kind of interval.
#' @inheritParams mrqap
#' @return A matrix of lower and upper ends, or a covariance matrix. Inversion
#'   gives an intercept no interval.
#' @references Aronow, P. M., Samii, C. and Assenova, V. A. (2015).
#'   Cluster-robust variance estimation for dyadic data. *Political Analysis*,
#'   23, 564--577.
#' @examples
#' set.seed(1)
#' fit <- mrqap(like4 ~ like3 + esteem4, sampson)
#' confint(fit)
#' confint(fit, method = "sandwich")
#' plot(fit, "coefficients")
#' @export
confint.mrqap <- function(object, parm = NULL, level = 0.95,
                          method = c("inversion", "sandwich"), ...,
                          threads = getOption("noniid.threads", 2)) {
  check_no_dots(...)
  check_between(level, 0, 1, open = TRUE)
  method <- check_choice(method, c("inversion", "sandwich"))
  estimates <- object$coefficients
  picked <- pick_terms(parm, names(estimates), "parm")
  if (method == "sandwich") {
    ends <- wald_intervals(
      estimates, sqrt(diag(vcov(object))), level,
      length(object$draws$members) - 1
    )
    return(ends[picked, , drop = FALSE])
  }
  slopes <- picked - length(object$frame$grids)
  tested <- unique(slopes[slopes %in% which(!is.na(object$tests$statistic))])
  ends <- if (length(tested) == 0) {
    matrix(NA_real_, 2, 1)
  } else if (!is_linear(object)) {
    score_intervals(object, tested, 1 - level, run_control(threads))
  } else if (is.null(object$inversion)) {
    searched_intervals(object, tested, 1 - level, run_control(threads))
  } else {
    vapply(tested, closed_interval, numeric(2), object, 1 - level)
  }
  interval_matrix(
    t(ends)[match(slopes, tested), ], names(estimates)[picked], level
  )
}

# The fewest of `count` draws that must be as extreme as the data for p > alpha.
draws_needed <- function(count, exact, alpha) {
  own <- if (exact) 0 else 1
  floor(alpha * (count + own) + 1e-9) + 1 - own
}

# Let u be a draw's predictor, less the controls and at length 1; a = u'y and
# c = u'x. The draw is as extreme as the data for every b between two ratios.
closed_interval <- function(j, fit, alpha) {
  inversion <- fit$inversion
  defined <- !is.na(fit$null[, j])
  a <- inversion$a[defined, j]
  c <- inversion$c[defined, j]
  needed <- draws_needed(length(a), fit$draws$exact, alpha)
  c0 <- inversion$length[j]
  a0 <- c0 * fit$coefficients[[length(fit$frame$grids) + j]] /
    inversion$units[j]
  # A draw that reproduces the predictor ties with the data whatever b is.
  moved <- abs(c) < c0 * (1 - 1e-9)
  needed <- needed - sum(!moved)
  if (needed < 1) {
    return(c(-Inf, Inf))
  }
  first <- ((a0 - a) / (c0 - c))[moved]
  second <- ((a0 + a) / (c0 + c))[moved]
  smallest <- function(x) sort.int(x, partial = needed)[needed]
  c(smallest(pmin(first, second)), -smallest(-pmax(first, second))) *
    inversion$units[j]
}

# Every sum is at most quadratic in b, so three values of b give it for all.
searched_intervals <- function(fit, terms, alpha, control) {
  model <- frame_model(fit$frame, fit$family)
  units <- slope_units(model)
  observed <- model$observed
  estimates <- observed$beta / units
  # At this distance from the estimate, X explains half of what is left.
  steps <- model$basis$r[length(model$names), length(model$names)] /
    observed$own_length
  if (observed$perfect) {
    return(rbind(observed$beta, observed$beta)[, terms, drop = FALSE])
  }
  roles <- do.call(c, lapply(terms, function(j) {
    lapply(
      estimates[j] + c(-1, 0, 1) * steps[j], test_roles,
      j = j, p = ncol(model$x), method = fit$method
    )
  }))
  robust <- fit$statistic == "robust"
  sums <- Map(
    function(own, drawn) Map(c, own, drawn),
    permute_linear(
      model, roles, identity_draw(fit$draws), run_control(), robust
    ),
    permute_linear(model, roles, fit$draws, control, robust)
  )
  vapply(seq_along(terms), function(k) {
    accepts <- acceptance(sums[3 * k - 2:0], fit, alpha)
    start <- 1 / sqrt(observed$df)
    (estimates[terms[k]] + steps[terms[k]] * c(
      last_accepted(accepts, -start), last_accepted(accepts, start)
    )) * units[terms[k]]
  }, numeric(2))
}

# Whether the test accepts at s steps from the estimate. The first element of
# each sum is the data's.
acceptance <- function(three, fit, alpha) {
  middle <- three[[2]]
  varying <- intersect(c("xy", "yy", "left", "gg"), names(middle))
  slope <- lapply(varying, function(part) {
    (three[[3]][[part]] - three[[1]][[part]]) / 2
  })
  bend <- lapply(varying, function(part) {
    if (part == "xy") {
      0
    } else {
      (three[[3]][[part]] + three[[1]][[part]]) / 2 - middle[[part]]
    }
  })
  function(s) {
    sums <- middle
    sums[varying] <- Map(function(value, slope, bend) {
      value + s * (slope + s * bend)
    }, middle[varying], slope, bend)
    sums[varying[-1]] <- lapply(sums[varying[-1]], pmax, 0)
    values <- abs(sums_statistic(sums, fit$statistic))
    reached <- values[-1] >= values[1] * (1 - sqrt(.Machine$double.eps))
    isTRUE(
      sum(reached, na.rm = TRUE) >= draws_needed(
        sum(!is.na(reached)), fit$draws$exact, alpha
      )
    )
  }
}

# Doubles `outside` until it is rejected, then halves the gap.
last_accepted <- function(accepts, outside) {
  inside <- 0
  while (accepts(outside)) {
    if (abs(outside) > 1e3) {
      return(outside * Inf)
    }
    inside <- outside
    outside <- 2 * outside
  }
  for (halving in 1:28) {
    middle <- (inside + outside) / 2
    if (accepts(middle)) inside <- middle else outside <- middle
  }
  inside
}

#' @rdname confint.mrqap
#' @export
vcov.mrqap <- function(object, ...) {
  frame <- object$frame
  grids <- frame$grids
  means <- mean_cells(object, frame)
  used <- !is.na(means + frame$y)
  root <- ifelse(used, sqrt(family_functions(object$family)$variance(means)), 0)
  # In an orthonormal basis the bread is the identity, and clipping does not
  # depend on the predictors' units.
  model <- linear_model(
    frame$x, replace(frame$y, !used, NA), grids,
    c(colnames(frame$x), frame$response)
  )
  design <- glm_columns(model, seq_len(ncol(frame$x)))
  z <- replace(design$z, is.na(design$z), 0) * used
  inverse <- backsolve(qr.R(qr(z * root, tol = 0)), diag(ncol(z)))
  scores <- z %*% inverse * ifelse(used, frame$y - means, 0)
  pairs <- crossprod(scores)
  if (grids[[1]]$directed && is.null(grids[[1]]$columns)) {
    pairs <- pairs + crossprod(
      scores, scores[reverse_cells(grids), , drop = FALSE]
    )
  }
  meat <- eigen(crossprod(node_sums(scores, grids)) - pairs, symmetric = TRUE)
  halves <- inverse %*% (meat$vectors * rep(
    sqrt(pmax(meat$values, 0)),
    each = ncol(z)
  ))
  covariance <- tcrossprod(
    apply(halves, 2, glm_coefficients, model = model, fit = design)
  )
  covariance[object$separated, ] <- covariance[, object$separated] <- NA
  covariance
}
