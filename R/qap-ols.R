# Least squares on dyads, through an orthonormal basis of the centred data.
# Variables are numbered as the columns of cbind(x, y).

# As in lm(): a column with less than this share of its length left is aliased.
alias_tolerance <- 1e-7

# Returns q and r, and each variable's means and unit: r describes the variable
# divided by its unit, a power of two near its largest value.
dyad_basis <- function(
  grids, x, y, variables = seq_len(ncol(x) + 1),
  present = NULL
) {
  basis <- .Call(C_qap_basis, grids, x, y, as.integer(variables), present)
  basis$variables <- variables
  basis$count <- length(variables)
  basis$cells <- if (is.null(present)) length(y) else sum(present)
  # Each network with a cell has a mean of its own.
  basis$df <- basis$cells - sum(!is.na(basis$mean[, 1])) - basis$count + 1
  basis$lengths <- sqrt(colSums(basis$r^2))
  basis$noise <- 1e-13 * sqrt(basis$cells)
  basis$present <- present
  basis
}

# The first predictor that is constant or aliased, or NA.
first_redundant <- function(basis) {
  least <- pmax(alias_tolerance * basis$lengths, basis$noise)
  which((diag(basis$r) <= least)[-basis$count])[1]
}

check_basis <- function(basis, names) {
  p <- basis$count - 1
  if (basis$df < 1) {
    abort(
      "{basis$cells} complete dyad{?s} {?is/are} too few for an intercept and
       {p} coefficient{?s}.",
      "Use fewer terms."
    )
  }
  constant <- which(basis$lengths <= basis$noise)
  if (length(constant) > 0) {
    abort_constant(names[constant[1]])
  }
  aliased <- first_redundant(basis)
  if (!is.na(aliased)) {
    before <- seq_len(aliased - 1)
    shares <- backsolve(basis$r, basis$r[before, aliased], aliased - 1) *
      basis$lengths[before] / basis$lengths[aliased]
    abort(
      "{.var {names[aliased]}} is aliased: it is a linear function of
       {.var {names[before][abs(shares) > 1e-6]}}.",
      "Leave one of them out."
    )
  }
}

# The t, r and beta of each predictor of a full-rank basis, with their scales.
ols_statistics <- function(basis) {
  df <- basis$df
  y <- basis$count
  x <- seq_len(y - 1)
  inverse <- backsolve(basis$r, diag(y - 1), y - 1)
  slope <- drop(inverse %*% basis$r[x, y])
  own_length <- 1 / sqrt(rowSums(inverse^2))
  explained <- slope * own_length
  left <- basis$r[y, y]
  perfect <- left <= basis$noise
  # Zero, and not rounding error, so that perfect fits tie with each other.
  left <- ifelse(perfect | left <= alias_tolerance * abs(explained), 0, left)
  idle <- abs(explained) <= alias_tolerance * basis$lengths[y]
  explained[perfect & idle] <- NA
  total <- sqrt(explained^2 + left^2)
  units <- basis$unit[y] / basis$unit[x]
  list(
    t = explained / left * sqrt(df), r = explained / total,
    beta = slope * units, df = df, own_length = own_length,
    perfect = any(left == 0),
    spread = list(
      t = 1, robust = 1, r = 1 / sqrt(df),
      beta = total / own_length * units / sqrt(df)
    )
  )
}

# What the kernel gives for one draw, by a direct fit of y on x: the last
# `tested` columns given the others. Aliased columns are dropped, as in lm().
# Everything is NA when no tested column is left.
refit_sums <- function(grids, x, y, tested, robust) {
  present <- stats::complete.cases(x, y)
  variables <- seq_len(ncol(x) + 1)
  repeat {
    basis <- dyad_basis(grids, x, y, variables, present)
    redundant <- first_redundant(basis)
    if (is.na(redundant)) {
      break
    }
    variables <- variables[-redundant]
  }
  last <- basis$count
  own <- which(variables[-last] > ncol(x) - tested)
  if (length(own) == 0 || basis$df < 1) {
    return(
      list(xy = NA, xx = NA, yy = NA, left = NA, gg = NA, df = NA, df1 = NA)
    )
  }
  fit <- ols_statistics(basis)
  r <- basis$r * rep(basis$unit, each = last)
  along <- if (tested == 1) r[own, last] else sqrt(sum(r[own, last]^2))
  left <- if (basis$r[last, last] <= basis$noise ||
    abs(r[last, last]) <= alias_tolerance * abs(along)) {
    0
  } else {
    r[last, last]^2
  }
  along <- along * !(left == 0 && all(is.na(fit$r[own])))
  size <- if (tested == 1) r[own, own] else 1
  list(
    xy = size * along, xx = size^2, yy = along^2 + left, left = left,
    df = basis$df, df1 = length(own),
    gg = if (robust) {
      sum(
        node_sums(
          size * basis$q[, own] * basis$q %*% c(
            numeric(own - 1), along, sqrt(left)
          ), grids
        )^2
      )
    } else {
      NA
    }
  )
}

# The weights of `target` and `controls`, each divided by its unit, in the
# residual of the one on the others.
residual_weights <- function(basis, target, controls) {
  at <- match(c(target, controls), basis$variables)
  if (length(controls) == 0) {
    return(1)
  }
  slopes <- qr.coef(
    qr(basis$r[, at[-1], drop = FALSE], tol = 0), basis$r[, at[1]]
  )
  c(1, -slopes)
}
