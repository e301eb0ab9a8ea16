# The matrix-level fit of binomial and Poisson models; see src/qap_glm.h.

check_response_range <- function(frame, family) {
  y <- frame$y
  bad <- which(y < 0 | y != round(y) | (family == "binomial" & y > 1))
  if (length(bad) > 0) {
    abort(
      "A {family} model needs {if (family == 'binomial') 'ties of 0 and 1' else
       'counts'}, and {.var {frame$response}} is {y[bad[1]]}
       {describe_cell(bad[1], frame$grids)}.",
      if (family == "binomial") "Dichotomise it, as in {.code y > 0 ~ x}."
    )
  }
}

# The indicators of the networks, and the predictors `columns` made orthogonal
# with a mean square of 1 on the model's cells. `to_slopes` undoes that.
glm_columns <- function(model, columns) {
  basis <- model$basis
  blocks <- cell_blocks(model$grids)
  k <- length(columns)
  to_slopes <- if (k > 0) {
    backsolve(
      qr.R(qr(basis$r[, columns, drop = FALSE], tol = 0)),
      diag(sqrt(basis$cells), k)
    ) / basis$unit[columns]
  }
  centered <- model$x[, columns, drop = FALSE] -
    basis$mean[blocks, columns, drop = FALSE]
  list(
    z = cbind(
      diag(length(model$grids))[blocks, , drop = FALSE],
      if (k > 0) centered %*% to_slopes
    ),
    to_slopes = to_slopes
  )
}

# Newton's method with step halving. glm.fit() has none, and diverges under the
# large offsets that an interval's search can reach.
newton_glm <- function(z, y, offset, family) {
  binary <- family$family == "binomial"
  loss <- function(link) {
    sum(
      if (binary) pmax(link, 0) + log1p(exp(-abs(link))) else exp(link),
      -y * link
    )
  }
  step <- qr.coef(qr(z), family$linkfun((y + 0.5) / (1 + binary)) - offset)
  coefficients <- replace(step, is.na(step), 0)
  link <- drop(z %*% coefficients) + offset
  for (round in 1:200) {
    mean <- family$linkinv(link)
    root <- sqrt(family$variance(mean))
    step <- qr.coef(qr(z * root, tol = 1e-13), (y - mean) / root)
    step[is.na(step)] <- 0
    change <- drop(z %*% step)
    before <- loss(link)
    share <- min(1, 10 / max(abs(change)))
    while (share > 1e-12 && !isTRUE(
      loss(link + share * change) <= before + 1e-12 * abs(before)
    )) {
      share <- share / 2
    }
    coefficients <- coefficients + share * step
    link <- link + share * change
    if (sum(change * (y - mean)) < 1e-10) {
      return(
        list(
          coefficients = coefficients,
          deviance = sum(family$dev.resids(y, family$linkinv(link), 1))
        )
      )
    }
  }
  abort(
    "The {family$family} fit does not converge. Check the offset and any extreme
     values."
  )
}

# Fits on the model's cells, and predicts wherever the columns are known.
fit_glm <- function(model, columns) {
  design <- glm_columns(model, columns)
  used <- model$basis$present %||% TRUE
  fit <- newton_glm(
    design$z[used, , drop = FALSE], model$y[used], model$offset[used],
    model$family
  )
  link <- drop(design$z %*% fit$coefficients) + model$offset
  known <- !is.na(link + model$y)
  mean <- model$family$linkinv(replace(link, !known, 0))
  c(design, list(
    coefficients = fit$coefficients, deviance = fit$deviance, link = link,
    known = known, used = used,
    weights = model$family$variance(mean) * known,
    residuals = ifelse(known, model$y - mean, 0)
  ))
}

# Coefficients on the columns of a full fit, as intercepts and slopes.
glm_coefficients <- function(model, fit, coefficients) {
  blocks <- seq_along(model$grids)
  slopes <- drop(fit$to_slopes %*% coefficients[-blocks])
  stats::setNames(
    c(
      coefficients[blocks] -
        model$basis$mean[, seq_along(slopes), drop = FALSE] %*% slopes, slopes
    ),
    c(intercept_names(model$grids), colnames(model$x))
  )
}

# At a finite maximum one more step goes nowhere; under separation it goes on.
check_separation <- function(model, fit, statistic) {
  root <- sqrt(fit$weights)[fit$used]
  step <- qr.coef(
    qr(fit$z[fit$used, , drop = FALSE] * root, tol = 1e-14),
    fit$residuals[fit$used] / root
  )
  step <- replace(step, is.na(step), 1)
  if (max(abs(fit$z %*% step), na.rm = TRUE) < 0.1) {
    return(character())
  }
  reach <- c(rep(1, length(model$grids)), apply(model$x, 2, function(x) {
    diff(range(x, na.rm = TRUE))
  }))
  separated <- names(
    which(abs(glm_coefficients(model, fit, step)) * reach > 0.01)
  )
  cause <- "Separation: some ties are predicted perfectly, so the estimates
    of {.var {separated}} are infinite."
  if (statistic == "t") {
    abort(
      cause, "The default {.code statistic = \"score\"} can still test them."
    )
  }
  warn(cause, "Their values are where the fit stopped; the score tests hold.")
  separated
}

# The predictors j as they are permuted, each with a mean square near 1.
permuted_predictors <- function(model, j, method) {
  others <- if (method == "dsp") seq_len(ncol(model$x))[-j]
  side <- side_basis(model, c(j, others))
  vapply(j, function(k) {
    u <- coordinates(side, c(k, others)) %*% residual_weights(side, k, others)
    cells <- side$q[, seq_len(side$count), drop = FALSE] %*% u * sqrt(
      side$cells / sum(u^2)
    )
    replace(cells, !(side$present %||% TRUE), NA)
  }, numeric(length(model$y)))
}

# The products of all pairs of columns, row by row of the upper triangle.
pair_products <- function(x, rows = ncol(x)) {
  pairs <- which(lower.tri(diag(ncol(x)), TRUE), arr.ind = TRUE)
  pairs <- pairs[pairs[, 2] <= rows, , drop = FALSE]
  x[, pairs[, 1], drop = FALSE] * x[, pairs[, 2], drop = FALSE]
}

score_inputs <- function(model, null, u) {
  size <- sqrt(sum(null$weights))
  controls <- null$z[, -seq_along(model$grids), drop = FALSE]
  listed <- cbind(1, controls / size, null$residuals / null$weights)
  listed[!null$known, ] <- 0
  check_memory(
    24 * nrow(u) * (ncol(listed)^2 + ncol(u)^2 + 8), "The score test",
    "Use fewer terms"
  )
  fixed <- null$weights * pair_products(listed)
  moving <- pair_products(cbind(!is.na(u[, 1]), replace(u, is.na(u), 0) / size))
  gaps <- anyNA(u)
  list(
    moving = list(q = moving, count = ncol(moving)),
    fixed = list(q = fixed, count = if (gaps) ncol(fixed) else ncol(listed)),
    totals = if (!gaps) t(rowsum(fixed, cell_blocks(model$grids))),
    controls = ncol(controls), targets = ncol(u)
  )
}

# The observed statistic of the predictors j, and then that of each draw.
permute_glm <- function(model, j, method, statistic, draws, control) {
  null <- fit_glm(model, seq_len(ncol(model$x))[-j])
  u <- permuted_predictors(model, j, method)
  inputs <- if (statistic == "score") {
    score_inputs(model, null, u)
  } else {
    list(
      poisson = model$family$family == "poisson",
      z = replace(null$z, is.na(null$z), 0), u = u,
      y = replace(model$y, !null$known, NA),
      start = replace(null$link, !null$known, 0)
    )
  }
  routine <- if (statistic == "score") "qap_score" else "qap_refit"
  values <- c(
    run_draws(
      routine, model$grids, inputs, identity_draw(draws), run_control()
    )[[1]],
    run_draws(routine, model$grids, inputs, draws, control)[[1]]
  )
  replace(values, is.nan(values), NA)
}

# The cells that a draw keeps, on average, when gaps fall at random.
expected_cells <- function(model, j, method) {
  role <- test_roles(j, ncol(model$x), method)
  mean(present_in(model, role$moving) %||% 1) * mean(
    present_in(model, role$fixed) %||% 1
  ) * length(model$y)
}

test_glm <- function(model, method, statistic, draws, alternative, control) {
  terms <- seq_len(ncol(model$x))
  check_qap_memory(
    model$grids, length(terms) + length(model$grids), TRUE, draws$count
  )
  full <- fit_glm(model, terms)
  separated <- check_separation(model, full, statistic)
  control$tick <- progress_tick(
    "Permuting", length(terms) * as.numeric(draws$count)
  )
  values <- vapply(
    terms, permute_glm, numeric(draws$count + 1),
    model = model, method, statistic, draws, control
  )
  null <- `colnames<-`(values[-1, , drop = FALSE], colnames(model$x))
  tests <- permutation_p(values[1, ], null, 1, draws$exact, alternative)
  warn_undefined_draws(tests, colnames(null), draws)
  warn_thin_draws(
    vapply(terms, expected_cells, 0, model = model, method), model$basis$cells
  )
  list(
    coefficients = glm_coefficients(model, full, full$coefficients),
    deviance = full$deviance,
    null.deviance = fit_glm(model, integer())$deviance, separated = separated,
    tests = tests, null = null
  )
}
