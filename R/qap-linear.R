# The matrix-level MRQAP fit. Each method relates a permuted vector u to a
# fixed vector v, given fixed controls; see src/qap_linear.h.

# `moves`: the variable that is permuted. `partial`: which of u and v are
# residuals on the other predictors.
qap_methods <- list(
  dsp = list(label = "double semi-partialing", moves = "x", partial = "u"),
  freedman_lane = list(label = "Freedman-Lane", moves = "y", partial = "u"),
  permute_y = list(label = "Y permutation", moves = "y"),
  permute_x = list(label = "X permutation", moves = "x"),
  partialing = list(label = "partialing", moves = "x", partial = c("u", "v"))
)

# The variables behind each vector in the test of predictor j; the first of u
# and of v is the one itself, and the rest are partialled out of it.
test_roles <- function(j, p, method) {
  rule <- qap_methods[[method]]
  others <- seq_len(p)[-j]
  pair <- if (rule$moves == "x") c(j, p + 1) else c(p + 1, j)
  list(
    u = c(pair[1], if ("u" %in% rule$partial) others),
    v = c(pair[2], if ("v" %in% rule$partial) others),
    controls = if (!"v" %in% rule$partial) others,
    u_is_response = rule$moves == "y"
  )
}

# Checks the data and fits them. `names` are those of cbind(x, y).
linear_model <- function(x, y, grid, names) {
  presence <- lapply(seq_len(ncol(x) + 1), function(k) {
    if (k > ncol(x)) {
      if (anyNA(y)) !is.na(y)
    } else if (anyNA(x) && anyNA(x[, k])) {
      !is.na(x[, k])
    }
  })
  model <- list(x = x, y = y, grid = grid, presence = presence, names = names)
  model$basis <- dyad_basis(x, y, present = present_in(model, seq_along(names)))
  check_basis(model$basis, names)
  model$observed <- ols_statistics(model$basis)
  model
}

present_in <- function(model, variables) {
  Reduce(`&`, Filter(Negate(is.null), model$presence[variables]))
}

# A basis for the variables on all the cells that they have in common, in the
# units of the model's own basis.
side_basis <- function(model, variables) {
  variables <- sort(unique(variables))
  present <- present_in(model, variables)
  full <- model$basis
  leading <- seq_along(variables)
  if (!all(variables == leading) || !identical(present, full$present)) {
    own <- dyad_basis(model$x, model$y, variables, present)
    own$r <- own$r * rep(own$unit / full$unit[variables], each = own$count)
    return(own)
  }
  full$count <- length(variables)
  full$r <- full$r[leading, , drop = FALSE]
  full
}

# Tests can share a pass of the kernel when their gaps agree on both sides.
group_by_gaps <- function(model, roles) {
  gaps <- lapply(roles, function(role) {
    list(present_in(model, role$u), present_in(model, c(role$v, role$controls)))
  })
  group <- vapply(gaps, function(own) {
    Position(function(other) identical(own, other), gaps)
  }, integer(1))
  unname(split(seq_along(roles), group))
}

# The coordinates of a weighted sum of variables.
coordinates <- function(basis, variables, weights) {
  basis$r[, match(variables, basis$variables), drop = FALSE] %*% weights
}

# Adds to a test's roles its unit vectors and the factor from u'v to a slope.
prepare_test <- function(role, model, moving, fixed) {
  # Without controls, only residuals from the model's own cells reproduce the
  # observed statistic.
  source <- if (length(role$v) > 1) model$basis else moving
  role$u_weights <- residual_weights(source, role$u[1], role$u[-1])
  role$v_weights <- residual_weights(source, role$v[1], role$v[-1])
  u <- coordinates(moving, role$u, role$u_weights)
  v <- coordinates(fixed, role$v, role$v_weights)
  controls <- fixed$r[, match(role$controls, fixed$variables), drop = FALSE]
  given <- qr(cbind(controls, v), tol = 0)
  last <- length(role$controls) + 1
  v_length <- qr.R(given)[last, last]
  role$given <- qr.Q(given)
  role$given[, last] <- role$given[, last] * sign(v_length)
  role$unit_u <- u / sqrt(sum(u^2))
  role$v_per_u <- abs(v_length) / sqrt(sum(u^2)) *
    model$basis$unit[role$v[1]] / model$basis$unit[role$u[1]]
  role
}

# Keeps only the directions that the vectors `u` need, which saves products.
narrow_side <- function(side, u) {
  if (ncol(u) >= side$count) {
    return(c(side, list(u = u)))
  }
  rotation <- qr.Q(qr(u, tol = 0))
  unused <- matrix(0, ncol(side$q) - side$count, ncol(u))
  list(
    q = side$q %*% rbind(rotation, unused), present = side$present,
    count = ncol(u), u = crossprod(rotation, u)
  )
}

# One pass of the kernel: for each test, the t, r and beta of every draw.
permute_group <- function(model, roles, draws, control) {
  gather <- function(tests, ...) {
    unlist(lapply(tests, `[`, c(...)), use.names = FALSE)
  }
  moving <- side_basis(model, gather(roles, "u"))
  fixed <- side_basis(model, gather(roles, "v", "controls"))
  tests <- lapply(roles, prepare_test, model, moving, fixed)
  moving <- narrow_side(moving, matrix(gather(tests, "unit_u"), moving$count))
  sums <- .Call(C_qap_linear, model$grid, moving, fixed, list(
    u = moving$u,
    given = gather(tests, "given"), controls = length(roles[[1]]$controls)
  ), draws, control)
  df <- sums$cells - ncol(model$x) - 1
  lapply(seq_along(tests), function(k) {
    test <- tests[[k]]
    uv <- replace(sums$uv[, k], df < 1, NA)
    uu <- sums$uu[, k]
    vv <- sums$vv[, k]
    null <- list(
      t = uv * sqrt(abs(df / (uu * vv - uv^2))), r = uv / sqrt(abs(uu * vv)),
      beta = if (test$u_is_response) {
        uv / vv / test$v_per_u
      } else {
        uv / uu * test$v_per_u
      },
      cells = sums$cells
    )
    refit_draws(null, which(is.na(uv)), model, test, draws)
  })
}

# The cells of a weighted sum of variables, centred so that none swamps it.
combine_cells <- function(model, variables, weights) {
  basis <- model$basis
  basis$unit[variables[1]] * Reduce(`+`, Map(function(k, weight) {
    values <- if (k > ncol(model$x)) model$y else model$x[, k]
    weight * (values - basis$mean[k]) / basis$unit[k]
  }, variables, weights))
}

# The few draws that the kernel cannot give to full precision: a fit that is
# nearly perfect, or a variable that the draw leaves (nearly) aliased.
refit_draws <- function(null, doubtful, model, test, draws) {
  if (length(doubtful) == 0) {
    return(null)
  }
  u <- spread_cells(combine_cells(model, test$u, test$u_weights), model$grid)
  v <- combine_cells(model, test$v, test$v_weights)
  controls <- model$x[, test$controls, drop = FALSE]
  lost <- length(test$v) - 1
  for (draw in doubtful) {
    permuted <- take_cells(u, model$grid, draw_orders(draws, draw))
    refit <- if (test$u_is_response) {
      refit_last(cbind(controls, v), permuted, lost)
    } else {
      refit_last(cbind(controls, permuted), v, lost)
    }
    for (statistic in names(refit)) {
      null[[statistic]][draw] <- refit[[statistic]]
    }
  }
  null
}

# Returns draws x terms matrices of t, r, beta and the cells used.
permute_linear <- function(model, method, draws, threads,
                           terms = seq_len(ncol(model$x))) {
  gaps <- !is.null(model$basis$present)
  check_qap_memory(model$grid, ncol(model$x), gaps, draws$count)
  # A predictor that a perfect fit does not need has nothing left to explain.
  testable <- terms[!is.na(model$observed$r[terms])]
  roles <- lapply(testable, test_roles, ncol(model$x), method)
  groups <- group_by_gaps(model, roles)
  tick <- progress_tick("Permuting", length(groups) * as.numeric(draws$count))
  control <- run_control(threads, tick)
  results <- list()
  for (group in groups) {
    release_memory(length(model$y))
    results[group] <- permute_group(model, roles[group], draws, control)
  }
  lapply(c(t = "t", r = "r", beta = "beta", cells = "cells"), function(part) {
    null <- matrix(
      NA_real_, draws$count, length(terms),
      dimnames = list(NULL, model$names[terms])
    )
    null[, match(testable, terms)] <- as.double(
      unlist(lapply(results, `[[`, part))
    )
    null
  })
}
