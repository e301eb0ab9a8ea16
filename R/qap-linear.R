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

# The variables behind each vector in the test of the predictors j. The first of
# u and of v is the one itself, and the rest are partialled out of it. With a
# `shift`, the response is y - shift * x[, j], both divided by their units.
test_roles <- function(j, p, method, shift = NULL) {
  rule <- qap_methods[[method]]
  others <- seq_len(p)[-j]
  pair <- if (rule$moves == "x") c(j, p + 1) else c(p + 1, j[1])
  role <- list(
    u = c(pair[1], if ("u" %in% rule$partial) others),
    v = c(pair[2], if ("v" %in% rule$partial) others),
    controls = if (!"v" %in% rule$partial) others,
    response = if (rule$moves == "y") "u" else "v", tested = j, shift = shift
  )
  role$moving <- c(role$u, if (!is.null(shift) && role$response == "u") j)
  role$fixed <- c(
    role$v, role$controls, if (!is.null(shift) || role$response == "u") j
  )
  role
}

# Checks the data and fits them. `names` are those of cbind(x, y).
linear_model <- function(x, y, grids, names) {
  presence <- lapply(seq_len(ncol(x) + 1), function(k) {
    if (k > ncol(x)) {
      if (anyNA(y)) !is.na(y)
    } else if (anyNA(x) && anyNA(x[, k])) {
      !is.na(x[, k])
    }
  })
  model <- list(x = x, y = y, grids = grids, presence = presence, names = names)
  model$basis <- dyad_basis(
    grids, x, y,
    present = present_in(model, seq_along(names))
  )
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
    own <- dyad_basis(model$grids, model$x, model$y, variables, present)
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
    list(present_in(model, role$moving), present_in(model, role$fixed))
  })
  group <- vapply(gaps, function(own) {
    Position(function(other) identical(own, other), gaps)
  }, integer(1))
  unname(split(seq_along(roles), group))
}

# The variables and weights of a test's u or v.
role_vector <- function(role, which, source) {
  variables <- role[[which]]
  weights <- residual_weights(source, variables[1], variables[-1])
  if (is.null(role$shift) || role$response != which) {
    return(list(variables = variables, weights = weights))
  }
  shifted <- -role$shift * residual_weights(source, role$tested, variables[-1])
  list(
    variables = c(variables, role$tested),
    weights = c(weights + c(0, shifted[-1]), shifted[1])
  )
}

coordinates <- function(basis, variables) {
  basis$r[, match(variables, basis$variables), drop = FALSE]
}

# Adds to a test's roles its unit vectors, and the lengths that they had.
prepare_test <- function(role, model, moving, fixed) {
  # Without controls, only residuals from the model's own cells reproduce the
  # observed statistic.
  source <- if (length(role$v) > 1) model$basis else moving
  role$vectors <- lapply(
    c(u = "u", v = "v"), role_vector,
    role = role, source = source
  )
  u <- coordinates(moving, role$vectors$u$variables) %*% role$vectors$u$weights
  v <- coordinates(fixed, role$vectors$v$variables) %*% role$vectors$v$weights
  given <- qr(
    cbind(
      coordinates(fixed, role$controls), v, coordinates(fixed, role$tested[-1])
    ),
    tol = 0
  )
  at <- length(role$controls) + 1
  v_length <- given$qr[at, at]
  role$given <- qr.qy(given, diag(1, nrow(v), ncol(given$qr)))
  role$given[, at] <- role$given[, at] * sign(v_length)
  role$lengths <- c(
    sqrt(sum(u^2)), if (length(role$tested) == 1) abs(v_length) else 1
  )
  role$unit_u <- u / role$lengths[1]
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

# One pass of the kernel. For each test and draw, after the controls: the
# products xy, xx and yy of predictor and response, the residual sum of squares
# `left`, the robust sum `gg`, and the degrees of freedom.
permute_group <- function(model, roles, draws, control, robust = FALSE) {
  gather <- function(tests, name) {
    unlist(lapply(tests, `[[`, name), use.names = FALSE)
  }
  moving <- side_basis(model, gather(roles, "moving"))
  fixed <- side_basis(model, gather(roles, "fixed"))
  tests <- lapply(roles, prepare_test, model, moving, fixed)
  moving <- narrow_side(moving, matrix(gather(tests, "unit_u"), moving$count))
  sums <- run_draws("qap_linear", model$grids, list(
    moving = moving, fixed = fixed, u = moving$u,
    given = gather(tests, "given"), robust = robust,
    controls = length(roles[[1]]$controls), targets = length(roles[[1]]$tested)
  ), draws, control)
  df <- drop(sums$free) - ncol(model$x)
  lapply(seq_along(tests), function(k) {
    test <- tests[[k]]
    squares <- list(
      sums$uu[, k] * test$lengths[1]^2, sums$vv[, k] * test$lengths[2]^2
    )
    found <- stats::setNames(
      squares, if (test$response == "u") c("yy", "xx") else c("xx", "yy")
    )
    found$xy <- sums$uv[, k] * prod(test$lengths)
    if (isTRUE(test$auxiliary)) {
      return(found)
    }
    found[c("left", "df", "df1")] <- list(
      found$yy - found$xy^2 / found$xx, df, rep(length(test$tested), length(df))
    )
    found$gg <- if (robust) sums$gg[, k] * prod(test$lengths)^2
    refit_draws(found, which(sums$doubtful[, k] | df < 1), model, test, draws)
  })
}

# The cells of a weighted sum of variables, centred so that none swamps it.
combine_cells <- function(model, variables, weights = 1) {
  basis <- model$basis
  Reduce(`+`, Map(function(k, weight) {
    values <- if (k > ncol(model$x)) model$y else model$x[, k]
    weight * (values - basis$mean[1, k]) / basis$unit[k]
  }, variables, weights))
}

# The few draws that the kernel cannot give to full precision: a fit that is
# nearly perfect, or a variable that the draw leaves (nearly) aliased.
refit_draws <- function(found, doubtful, model, test, draws) {
  if (length(doubtful) == 0) {
    return(found)
  }
  cells <- lapply(test$vectors, function(vector) {
    combine_cells(model, vector$variables, vector$weights)
  })
  controls <- model$x[, test$controls, drop = FALSE]
  u <- cells$u
  for (draw in doubtful) {
    cells$u <- permute_cells(u, model$grids, draw_orders(draws, draw))
    x <- cbind(
      controls, cells[[setdiff(c("u", "v"), test$response)]],
      model$x[, test$tested[-1]]
    )
    refit <- refit_sums(
      model$grids, x, cells[[test$response]], length(test$tested),
      !is.null(found$gg)
    )
    # Partialing has spent degrees of freedom on controls that are not here.
    refit$df <- refit$df - length(test$v) + 1
    for (part in names(found)) {
      found[[part]][draw] <- if (isTRUE(refit$df >= 1)) refit[[part]] else NA
    }
  }
  found
}

# `units` takes a slope from the variables' units back to the user's.
sums_statistic <- function(sums, statistic, units = 1) {
  values <- switch(statistic,
    t = sums$xy / sqrt(sums$xx * sums$left / sums$df),
    r = sums$xy / sqrt(sums$xx * sums$yy),
    beta = sums$xy / sums$xx * units,
    robust = sums$xy / sqrt(sums$gg),
    F = sums$xy^2 / sums$xx / sums$df1 / (sums$left / sums$df)
  )
  replace(values, is.nan(values), NA)
}

slope_units <- function(model) {
  units <- model$basis$unit
  units[length(units)] / units[-length(units)]
}

# The sums of every test in `roles`.
permute_linear <- function(model, roles, draws, control, robust = FALSE) {
  check_qap_memory(
    model$grids, ncol(model$x), !is.null(model$basis$present), draws$count
  )
  groups <- group_by_gaps(model, roles)
  if (draws$count > 1) {
    control$tick <- progress_tick(
      "Permuting", length(groups) * as.numeric(draws$count)
    )
  }
  results <- list()
  for (group in groups) {
    release_memory(length(model$y))
    results[group] <- permute_group(model, roles[group], draws, control, robust)
  }
  results
}
