# `wanted` lists groups by position; actors not listed form one more.
expect_groups <- function(found, wanted) {
  groups <- if (inherits(found, "subgroups")) partition(found) else found
  truth <- replace(
    numeric(length(groups)), unlist(wanted),
    rep(seq_along(wanted), lengths(wanted))
  )
  expect_identical(match(groups, unique(groups)), match(truth, unique(truth)))
}

quietly <- function(code) {
  suppressWarnings(code, classes = "noniid_warning")
}

signed_sampson <- function() {
  Map(`-`, noniid::sampson[c(3, 7, 9, 11)], noniid::sampson[c(6, 8, 10, 12)])
}

# Rows 1-6 and 7-12 each choose their own four of the eight columns.
two_mode_blocks <- function() {
  kronecker(diag(2), matrix(1, 6, 4))
}

# The g x g x C x C array of Fienberg and Wasserman.
y_array <- function(x) {
  levels <- sort(unique(dyads_of(x)))
  y <- array(0, c(dim(x), length(levels), length(levels)))
  cells <- cbind(c(row(x)), c(col(x)), match(x, levels), match(t(x), levels))
  y[na.omit(cells[cells[, 1] != cells[, 2], ])] <- 1
  y
}

# The ICL of one partition, from the formulas of ?subgroups_sbm.
naive_icl <- function(x, groups, family) {
  used <- !is.na(x) & if (isSymmetric(unname(x))) {
    lower.tri(x)
  } else {
    row(x) != col(x)
  }
  ends <- cbind(groups[row(x)[used]], groups[col(x)[used]])
  if (isSymmetric(unname(x))) {
    ends <- t(apply(ends, 1, sort))
  }
  ties <- x[used]
  blocks <- function(values) split(values, paste(ends[, 1], ends[, 2]))
  total <- function(values, score) {
    sum(vapply(blocks(values), score, numeric(1)))
  }
  share <- proportions(table(ties))
  conjugate <- vapply(c(0.01, 1, 4, 16), function(s) {
    switch(family,
      categorical = total(factor(ties), function(v) {
        lgamma(s) - lgamma(s + length(v)) + sum(
          lgamma(table(v) + s * share) - lgamma(s * share)
        )
      }),
      # One tie at a time, from its predictive distribution.
      count = total(ties, function(v) {
        rate <- s / mean(ties) + seq_along(v) - 1
        sum(dnbinom(v, s + cumsum(v) - v, rate / (rate + 1), log = TRUE))
      }),
      continuous = total((ties - mean(ties)) / sqrt(
        mean((ties - mean(ties))^2)
      ), function(v) {
        shape <- s * (diag(length(v)) + 1 / s)
        lgamma(1 + length(v) / 2) - length(v) / 2 * log(2 * pi) -
          determinant(shape)$modulus / 2 -
          (1 + length(v) / 2) * log1p(sum(v * solve(shape, v)) / 2)
      })
    )
  }, numeric(1))
  ideal <- vapply(c(0.001, 0.1, 0.2, 0.3), function(e) {
    total(ties, function(v) {
      right <- max(table(v))
      right * log(1 - e) + (length(v) - right) * log(
        e / (length(share) - 1)
      ) - log(length(share))
    })
  }, numeric(1))
  models <- c(conjugate, if (family == "categorical") ideal)
  k <- max(groups)
  max(models) + log(mean(exp(models - max(models)))) + lgamma(k) +
    lfactorial(k) +
    sum(lfactorial(tabulate(groups))) - lgamma(length(groups) + k)
}
