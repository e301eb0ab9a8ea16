# The permutations of a test, and p-values from them.

# Describes the draws for src/qap_draws.h.
plan_draws <- function(permutations, n) {
  if (is.matrix(permutations)) {
    given <- check_permutation_matrix(permutations, n)
    return(list(nodes = n, count = nrow(given), exact = FALSE, given = given))
  }
  if (length(permutations) != 1) {
    expected(
      "permutations", "a count, or a matrix with one permutation a row",
      permutations
    )
  }
  count <- check_count(permutations)
  possible <- prod(seq_len(n))
  if (possible <= count) {
    list(nodes = n, count = as.integer(possible), exact = TRUE)
  } else {
    list(nodes = n, count = count, exact = FALSE, seed = draw_seed())
  }
}

check_permutation_matrix <- function(permutations, n) {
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
  nodes
}

# One permutation a column.
draw_orders <- function(draws, which = seq_len(draws$count)) {
  .Call(C_qap_orders, draws, as.integer(which))
}

describe_draws <- function(draws) {
  if (draws$exact) {
    paste("all", big(draws$count), "permutations (exact)")
  } else {
    kind <- if (is.null(draws$given)) "random" else "supplied"
    counted(draws$count, paste(kind, "permutation"))
  }
}

# One row for each column of `null`. `spread` is the statistic's natural scale:
# it keeps the tie tolerance from vanishing when the observed value is 0.
permutation_p <- function(observed, null, spread, exact, alternative) {
  slack <- sqrt(.Machine$double.eps) * pmax(abs(observed), spread)
  slack[is.infinite(observed)] <- 0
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
       variable constant or aliased or leave too few dyads.",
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
