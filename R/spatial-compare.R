# The slopes that summary() sets side by side.

# The slope when W is taken at face value, beside a spline chosen by REML.
naive_spline <- function(basis) {
  products <- function(m) basis$s + crossprod(basis$a, m * basis$a)
  unexplained <- function(s) {
    max(s[1, 1] - s[1, 2]^2 / s[2, 2], .Machine$double.xmin)
  }
  lambda <- minimize_lambda(basis, function(lambdas) {
    apply(kept_shares(basis, lambdas), 2, function(m) {
      s <- products(m)
      (basis$nu - 1) * log(unexplained(s)) - sum(log(m)) + log(s[2, 2])
    })
  })
  s <- products(kept_share(basis, lambda))
  c(s[1, 2] / s[2, 2], sqrt(unexplained(s) / (basis$nu - 1) / s[2, 2]))
}

# Least squares on W and the covariates, with no spatial term.
naive_ols <- function(frame) {
  columns <- frame$q %*%
    backsolve(frame$inverse, diag(ncol(frame$q)))[, -(2:3), drop = FALSE]
  left <- qr.resid(qr(columns), cbind(frame$y, frame$w))
  slope <- sum(left[, 1] * left[, 2]) / sum(left[, 2]^2)
  c(
    slope,
    sqrt(
      sum((left %*% c(1, -slope))^2) / sum(left[, 2]^2) /
        (nrow(left) - ncol(columns) - 1)
    )
  )
}

compare_slopes <- function(fit) {
  # The other method chooses its own penalties, and its draws must not move the
  # user's generator.
  local_seed(1)
  settings <- replace(
    fit$settings, c("lambda", "df"), list(list(NULL, NULL), NULL)
  )
  fits <- lapply(c(huque = "huque", iv = "iv"), function(method) {
    if (method == fit$method) {
      fit
    } else {
      suppressWarnings(
        fit_mismeasured(fit$frame, method, settings, run_control())
      )
    }
  })
  rows <- rbind(
    naive_ols(fit$frame), naive_spline(fit$basis),
    cbind(fits$huque$coefficients[[1]], fits$huque$standard_errors),
    c(fits$iv$coefficients[[1]], sqrt(fits$iv$covariance[1, 1]))
  )
  data.frame(
    method = c(
      "least squares", "naive spline", "huque, model SE", "huque, simulated SE",
      "iv"
    ),
    estimate = rows[, 1], std.error = rows[, 2], row.names = NULL
  )
}
