# From the kernel's sums to the tests of a linear model.

# The tests of the predictors `terms`. With `invert`, also what closed-form
# intervals need; see closed_interval().
test_linear <- function(model, method, statistic, draws, alternative, control,
                        terms = seq_len(ncol(model$x)), invert = FALSE) {
  # A predictor that a perfect fit does not need has nothing left to explain.
  testable <- terms[!is.na(model$observed$r[terms])]
  roles <- lapply(testable, test_roles, ncol(model$x), method)
  probes <- if (invert) {
    lapply(roles, function(role) {
      replace(
        role, c("v", "fixed", "auxiliary"),
        list(role$tested, c(role$controls, role$tested), TRUE)
      )
    })
  }
  robust <- statistic == "robust"
  sums <- permute_linear(model, c(roles, probes), draws, control, robust)
  by_term <- function(sums, fun) {
    values <- matrix(
      NA_real_, length(sums[[1]]$xy), length(terms),
      dimnames = list(NULL, model$names[terms])
    )
    values[, match(testable, terms)] <- unlist(
      Map(fun, sums, slope_units(model)[testable])
    )
    values
  }
  statistics <- function(sums) {
    by_term(sums, function(own, units) sums_statistic(own, statistic, units))
  }
  own <- sums[seq_along(roles)]
  observed <- if (robust) {
    drop(
      statistics(
        permute_linear(model, roles, identity_draw(draws), run_control(), TRUE)
      )
    )
  } else {
    ifelse(is.na(model$observed$r), NA_real_,
      model$observed[[statistic]]
    )[terms]
  }
  null <- statistics(own)
  spread <- rep_len(model$observed$spread[[statistic]], ncol(model$x))[terms]
  tests <- permutation_p(observed, null, spread, draws$exact, alternative)
  warn_undefined_draws(tests, model$names[terms], draws)
  if (statistic == "t") {
    df <- vapply(own, function(sums) mean(sums$df, na.rm = TRUE), 0)
    warn_thin_draws(
      model$basis$cells + df - model$observed$df, model$basis$cells
    )
  }
  along <- function(sums, units) sums$xy / sqrt(abs(sums$xx))
  list(tests = tests, null = null, inversion = if (invert) {
    list(
      a = by_term(own, along), c = by_term(sums[-seq_along(roles)], along),
      length = model$observed$own_length, units = slope_units(model)
    )
  })
}

# With node effects t grows with the number of dyads, so draws that use many
# fewer than the data make the observed t look extreme.
warn_thin_draws <- function(cells, observed) {
  kept <- min(cells, observed, na.rm = TRUE) / observed
  if (kept < 0.85) {
    warn(
      "The variables share their missing dyads, so a permutation keeps only
       {round(100 * kept)}% of the dyads used, and the test can reject too
       often.",
      "In a linear model, {.code statistic = \"robust\"} suffers less."
    )
  }
}
