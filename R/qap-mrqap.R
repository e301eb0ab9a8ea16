#' Network regression with permutation tests (MRQAP)
#'
#' Regresses one network on others, dyad by dyad, and tests each coefficient by
#' permuting nodes: rows and columns move together, which keeps the dependence
#' among dyads that share a node.
#'
#' @section The formula:
#' Variables are networks of any class that [as_sociomatrix()] takes, found in
#' `data` and then in the formula's environment. Diagonals are ignored.
#' Interactions, `.`, `offset()`, and character or logical matrices (as factors)
#' work as in [lm()]. So do arithmetic and common transformations such as
#' `log()`, `scale()`, `poly()`, `cut()` and `factor()`, which see the dyads.
#' Any other function, such as `t()`, `dist()` or one of your own, gets whole
#' matrices, diagonal included.
#'
#' | Term | Value for the dyad from i to j |
#' |---|---|
#' | `sender(v)` | `v[i]` |
#' | `receiver(v)` | `v[j]` |
#' | `same(v)` | 1 when `v[i] == v[j]`, else 0 |
#' | `absdiff(v)` | `abs(v[i] - v[j])` |
#' | `reciprocal(m)` | `m[j, i]` |
#'
#' Labelled networks are matched by label, in the order of the first of them.
#' So is `nodes`, by its row names or by the column that holds the labels, and
#' so is a named vector. Anything without labels is matched by position.
#'
#' @section Methods:
#' For a predictor X, given the other predictors Z:
#'
#' | `method` | Permutes | Then |
#' |---|---|---|
#' | `"dsp"` | the residual of X on Z | regresses Y on it and Z |
#' | `"freedman_lane"` | the residual of Y on Z | regresses it on X and Z |
#' | `"permute_y"` | Y | regresses it on X and Z |
#' | `"permute_x"` | X | regresses Y on it and Z |
#' | `"partialing"` | the residual of X on Z | relates it to that of Y on Z |
#'
#' Dekker et al. (2007) recommend the first two with the t statistic.
#' Partialing rejects too often, and `"beta"` fails under the two raw-data
#' methods when predictors are correlated; these choices get a warning.
#'
#' @section P-values:
#' When b of B draws are at least as extreme as the data, p = (b + 1) / (B + 1).
#' Two-sided tests compare absolute values, and values within a relative 1.5e-8
#' count as ties. When the nodes have no more than `permutations` orders, all
#' are used and p is exact. One draw serves all terms, and [set.seed()] fixes
#' the draws. The intercept is not tested.
#'
#' @section Missing dyads:
#' The estimates use the dyads on which every variable is observed. A missing
#' value moves with its variable, and each draw uses the dyads complete in that
#' arrangement, as [lm()] would. Residuals to be permuted come from all dyads
#' that have the variables involved (for partialing, from the complete dyads).
#' A node with no complete dyad is dropped with a message. When the variables
#' share many of their gaps, draws have fewer dyads than the data and the t test
#' becomes liberal; a loss of more than 15% gets a warning.
#'
#' @param formula Formula: a response network and its predictors.
#' @param data Named list of networks, or a three-way array with named slices.
#' @param nodes Data frame of node variables, one row a node. Vertex attributes,
#'   and those that [read_network()] found, need not be given.
#' @param method String: what is permuted; see Methods.
#' @param statistic String: `"t"` (the default), the partial correlation `"r"`,
#'   or the coefficient `"beta"`.
#' @param family Family object, function or name. Only `gaussian()`, the linear
#'   model, is supported.
#' @param permutations Whole number of draws, or a numeric matrix with one
#'   permutation `p` a row, applied as `M[p, p]`.
#' @param alternative String: `"two.sided"`, `"greater"` or `"less"`.
#' @param directed Logical or `NULL`. `NULL` treats the data as undirected, each
#'   pair counted once, when every variable is symmetric. `FALSE` with an
#'   asymmetric variable is an error.
#' @param threads Whole number of threads; see [noniid-package].
#' @param ... Must be empty; arguments after it are given by name.
#' @return An object of class `mrqap`; see [mrqap-methods] and
#'   [null_distribution()].
#' @references Dekker, D., Krackhardt, D. and Snijders, T. A. B. (2007).
#'   Sensitivity of MRQAP tests to collinearity and autocorrelation conditions.
#'   *Psychometrika*, 72, 563--581. \doi{10.1007/s11336-007-9016-1}
#' @seealso [qap_cor()] for correlations and Mantel tests.
#' @examples
#' set.seed(1)
#' fit <- mrqap(like4 ~ like3 + esteem4 + same(faction),
#'   data = sampson, nodes = sampson_monks
#' )
#' fit
#' plot(fit)
#' @export
mrqap <- function(formula, data = NULL, nodes = NULL,
                  method = c(
                    "dsp", "freedman_lane", "permute_y", "permute_x",
                    "partialing"
                  ),
                  statistic = NULL, family = stats::gaussian(),
                  permutations = 9999, alternative = "two.sided",
                  directed = NULL, ...,
                  threads = getOption("noniid.threads", 2)) {
  check_no_dots(...)
  method <- check_choice(method)
  statistic <- check_choice(statistic, c("t", "r", "beta"))
  alternative <- check_choice(alternative, alternatives)
  family <- check_family(family)
  frame <- qap_frame(formula, data, nodes, directed)
  release_memory(length(frame$y))
  model <- linear_model(
    frame$x, if (is.null(frame$offset)) frame$y else frame$y - frame$offset,
    frame$grid, c(colnames(frame$x), frame$response)
  )
  draws <- plan_draws(permutations, frame$grid$n)
  warn_poor_method(method, statistic, ncol(frame$x))
  warn_perfect_fit(model)
  test <- test_linear(model, method, statistic, draws, alternative, threads)
  structure(
    c(linear_summary(model), test, list(
      method = method, statistic = statistic, alternative = alternative,
      family = family[c("family", "link")], draws = draws, frame = frame,
      call = match.call(), format = 1L
    )),
    class = "mrqap"
  )
}

check_family <- function(family) {
  if (identical(family, "gaussian")) {
    family <- stats::gaussian
  }
  if (is.function(family)) {
    family <- family()
  }
  if (!inherits(family, "family") || family$family != "gaussian" ||
    family$link != "identity") {
    abort(
      "{.arg family} must be {.code gaussian()}: only linear models are
       supported."
    )
  }
  family
}

# With one predictor all methods give the same, valid test.
warn_poor_method <- function(method, statistic, predictors) {
  advice <- "Use {.code method = \"dsp\"} with {.code statistic = \"t\"}."
  if (predictors > 1 && method == "partialing") {
    warn(
      "Partialing rejects a true null too often, because its permuted residuals
       are not adjusted for the other predictors.", advice
    )
  }
  if (predictors > 1 && statistic == "beta" && startsWith(method, "permute")) {
    warn(
      "The coefficient is not pivotal: with correlated predictors, {.val
       {method}} rejects far too {if (method == 'permute_y') 'seldom' else
       'often'}.",
      advice
    )
  }
}

warn_perfect_fit <- function(model) {
  if (model$observed$perfect) {
    idle <- colnames(model$x)[is.na(model$observed$r)]
    warn(
      "The predictors fit {.var {utils::tail(model$names, 1)}} perfectly, so t
       is infinite.",
      if (length(idle) > 0) "Nothing is left to test for {.var {idle}}."
    )
  }
}

# With node effects t grows with the number of dyads, so draws that use many
# fewer than the data make the observed t look extreme.
warn_thin_draws <- function(cells, observed) {
  kept <- min(colMeans(cells), observed, na.rm = TRUE) / observed
  if (kept < 0.85) {
    warn(
      "The variables share their missing dyads, so a permutation keeps only
       {round(100 * kept)}% of the dyads used, and the t test can reject too
       often.",
      "{.code statistic = \"r\"} errs on the safe side."
    )
  }
}

test_linear <- function(model, method, statistic, draws, alternative, threads,
                        terms = seq_len(ncol(model$x))) {
  permuted <- permute_linear(model, method, draws, threads, terms)
  observed <- model$observed
  tests <- permutation_p(
    ifelse(is.na(observed$r), NA_real_, observed[[statistic]])[terms],
    permuted[[statistic]],
    rep_len(observed$spread[[statistic]], ncol(model$x))[terms], draws$exact,
    alternative
  )
  warn_undefined_draws(tests, model$names[terms], draws)
  if (statistic == "t") {
    warn_thin_draws(permuted$cells, model$basis$cells)
  }
  list(tests = tests, null = permuted[[statistic]])
}

linear_summary <- function(model) {
  basis <- model$basis
  y <- basis$count
  slopes <- stats::setNames(model$observed$beta, colnames(model$x))
  intercept <- basis$mean[y] - sum(slopes * basis$mean[-y])
  list(
    coefficients = c("(Intercept)" = intercept, slopes),
    nobs = basis$cells, df.residual = model$observed$df,
    r.squared = 1 - (basis$r[y, y] / basis$lengths[y])^2,
    sigma = basis$r[y, y] * basis$unit[y] / sqrt(model$observed$df)
  )
}
