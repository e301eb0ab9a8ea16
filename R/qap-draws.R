# The permutations of a test, and p-values from them.

# Describes the draws for src/qap_draws.h. Nodes move within their `strata`.
plan_draws <- function(permutations, strata) {
  strata <- first_seen(strata)
  plan <- list(
    members = order(strata) - 1L, sizes = tabulate(strata), first = 0,
    exact = FALSE
  )
  if (is.matrix(permutations)) {
    given <- check_permutation_matrix(permutations, strata)
    return(c(plan, list(count = nrow(given), given = given)))
  }
  if (length(permutations) != 1) {
    expected(
      "permutations", "a count, or a matrix with one permutation a row",
      permutations
    )
  }
  count <- check_count(permutations)
  possible <- prod(sequence(plan$sizes))
  if (possible == 1) {
    abort("Every node is alone in its stratum, so nothing can be permuted.")
  }
  if (possible < 20 && length(plan$sizes) > 1) {
    warn(
      "The strata leave only {possible} permutations, so no p-value can be below
       {signif(1 / possible, 2)}."
    )
  }
  plan$exact <- possible <= count
  c(
    plan,
    if (plan$exact) {
      list(count = as.integer(possible))
    } else {
      list(count = count, seed = draw_seed())
    }
  )
}

# The data themselves, as a draw.
identity_draw <- function(draws) {
  plan_draws(rbind(seq_along(draws$members)), integer(length(draws$members)))
}

# Runs a kernel of src/qap_glue.h. Each returns matrices with one row a draw.
run_draws <- function(routine, grids, inputs, draws, control) {
  if (!isTRUE(control$parallel)) {
    return(switch(routine,
      qap_linear = .Call(C_qap_linear, grids, inputs, draws, control),
      qap_rank = .Call(C_qap_rank, grids, inputs, draws, control),
      qap_score = .Call(C_qap_score, grids, inputs, draws, control),
      qap_refit = .Call(C_qap_refit, grids, inputs, draws, control)
    ))
  }
  shares <- lapply(
    slices(draws$count, min(future::nbrOfWorkers(), 100)), function(which) {
      given <- if (!is.null(draws$given)) draws$given[which, , drop = FALSE]
      replace(
        draws, c("first", "count", "given"),
        list(which[1] - 1, length(which), given)
      )
    }
  )
  results <- on_workers(
    shares, run_share,
    routine = routine, grids = grids, inputs = inputs
  )
  do.call(Map, c(rbind, results))
}

run_share <- function(draws, routine, grids, inputs) {
  run_draws(routine, grids, inputs, draws, run_control())
}

check_permutation_matrix <- function(permutations, strata) {
  n <- length(strata)
  if (!is.numeric(permutations) || ncol(permutations) != n ||
    nrow(permutations) == 0) {
    wanted <- paste(
      "a numeric matrix with a column for each of the", n, "nodes used"
    )
    expected("permutations", wanted, permutations)
  }
  count <- nrow(permutations)
  nodes <- matrix(match(permutations, seq_len(n)), count)
  seen <- matrix(FALSE, count, n)
  seen[cbind(seq_len(count), as.vector(nodes))] <- TRUE
  bad <- which(rowSums(seen) < n)
  if (length(bad) > 0) {
    abort(
      "Row {bad[1]} of {.arg permutations} is no permutation of 1 to {n}: it
       lacks {which.min(seen[bad[1], ])}."
    )
  }
  astray <- which(strata[nodes] != rep(strata, each = count))
  if (length(astray) > 0) {
    abort(
      "Row {(astray[1] - 1) %% count + 1} of {.arg permutations} moves a node
       out of its stratum, mode or network."
    )
  }
  nodes
}

# One permutation a column.
draw_orders <- function(draws, which = seq_len(draws$count)) {
  .Call(C_qap_orders, draws, as.integer(which))
}

describe_draws <- function(draws, grids) {
  kind <- if (is.null(draws$given)) "random" else "supplied"
  stratified <- length(draws$sizes) > length(grids) * (1 + !is.null(
    grids[[1]]$columns
  ))
  paste0(
    if (draws$exact) {
      paste("all", big(draws$count), "permutations (exact)")
    } else {
      counted(draws$count, paste(kind, "permutation"))
    },
    if (stratified) paste(" within", length(draws$sizes), "strata")
  )
}

tie_slack <- function(observed, spread) {
  ifelse(
    is.infinite(observed), 0,
    sqrt(.Machine$double.eps) * pmax(abs(observed), spread)
  )
}

# One row for each column of `null`. `spread` is the statistic's natural scale:
# it keeps the tie tolerance from vanishing when the observed value is 0.
permutation_p <- function(observed, null, spread, exact, alternative) {
  slack <- tie_slack(observed, spread)
  # Random draws are joined by the data; an enumeration already holds them.
  own <- if (exact) 0 else 1
  defined <- colSums(!is.na(null))
  share <- function(values, bound) {
    reached <- colSums(values >= rep(bound, each = nrow(values)), na.rm = TRUE)
    unname(ifelse(is.na(bound), NA_real_, (reached + own) / (defined + own)))
  }
  tails <- list(
    two.sided = share(abs(null), abs(observed) - slack),
    greater = share(null, observed - slack),
    less = share(-null, -observed - slack)
  )
  p <- tails[[alternative]]
  list2DF(list(
    statistic = unname(observed), p.value = p,
    p.greater = tails$greater, p.less = tails$less,
    mc.error = own * sqrt(p * (1 - p) / pmax(unname(defined), 1)),
    draws = as.integer(defined)
  ))
}

warn_undefined_draws <- function(tests, names, draws) {
  lost <- ifelse(is.na(tests$statistic), 0, draws$count - tests$draws)
  if (any(lost > 0)) {
    warn(
      "The statistic of {.var {names[lost > 0]}} is undefined in up to
       {big(max(lost))} of {big(draws$count)} permutations, which leave a
       variable constant or aliased, too few dyads, or a refit that does not
       converge.",
      "The p-values use the other permutations."
    )
  }
}

#' The permutation distribution of a test
#'
#' @param object A result of [mrqap()] or [qap_cor()].
#' @return A numeric matrix of permuted statistics, one row a draw and one
#'   column a tested term. An exact test has a row for every permutation, the
#'   identity first. A draw in which the statistic is undefined is `NA`.
#' @examples
#' set.seed(1)
#' fit <- mrqap(like4 ~ like3 + esteem4, sampson, permutations = 999)
#' apply(null_distribution(fit), 2, quantile, c(0.025, 0.975))
#' @export
null_distribution <- function(object) {
  check_class(object, c("mrqap", "qap_cor"), "mrqap() or qap_cor()")$null
}
