#' The p1 log-linear model for dyads
#'
#' Models the pair of ties in each dyad, at any number of levels, by the actors'
#' expansiveness (alpha), their popularity as partners (beta) and reciprocity
#' (rho).
#'
#' The log probability that i sends level k and j returns level m is
#' \deqn{\lambda_{ij} + \theta_k + \theta_m + \alpha_{i(k)} + \alpha_{j(m)} +
#'   \beta_{j(k)} + \beta_{i(m)} + \rho_{km},}
#' with every parameter of the lowest level at 0, a symmetric rho, and the
#' finite alphas and betas of a level summing to 0. Ordered levels get no
#' special treatment. A dyad with a missing tie is left out.
#'
#' Estimates are infinite when, for instance, an actor sends no tie. They are
#' then reported as `Inf` or `-Inf`, with a warning; fitted values and the
#' likelihood are still those of the limit.
#'
#' @param x Square matrix of ties with 2 to 20 distinct values: numbers,
#'   logicals or text.
#' @param groups Vector with a group for each actor, a list of groups, a
#'   `subgroups` object, or `NULL`. Actors of one group share their alpha and
#'   beta (the W array).
#' @param effects Character vector: any subset of the default, also none.
#' @param ridge Number: a penalty of `ridge / 2` times the sum of squared
#'   parameters keeps them finite. 0 gives maximum likelihood.
#' @return An object of class `p1_model` with `theta`, `alpha` and `beta`
#'   (actors or groups x levels), `rho` and the deviance `g2`. See
#'   [p1_model-methods].
#' @references Holland, P. W. and Leinhardt, S. (1981). An exponential family of
#'   probability distributions for directed graphs. *Journal of the American
#'   Statistical Association*, 76, 33--50.
#'
#'   Iacobucci, D. (1990). Derivation of subgroups from dyadic interactions.
#'   *Psychological Bulletin*, 107, 114--132.
#' @examples
#' fit <- p1_model(sampson$like4 > 0, groups = sampson_monks$faction)
#' summary(fit)
#' anova(fit)
#' @export
p1_model <- function(x, groups = NULL,
                     effects = c("actor", "partner", "reciprocity"),
                     ridge = 0) {
  effects <- vapply(
    effects, check_choice, "", p1_effects, "effects",
    USE.NAMES = FALSE
  )
  if (!is_number(ridge) || !is.finite(ridge) || ridge < 0) {
    expected("ridge", "a number of at least 0", ridge)
  }
  levels <- NULL
  if (is.matrix(x) && (is.character(x) || is.factor(x))) {
    coded <- factor(x)
    levels <- levels(coded)
    x <- array(as.integer(coded), dim(x), dimnames(x))
  }
  data <- p1_data(x)
  if (dim(data$ties)[3] > 1) {
    abort(
      "{.arg x} has {dim(data$ties)[3]} relations, and {.fn p1_model} fits one."
    )
  }
  dyads <- code_levels(relation_list(data)[[1]], "x")
  if (!is.null(levels)) {
    dyads$levels <- levels[dyads$levels]
  }
  if (!is.null(groups)) {
    groups <- factor(match_groups(groups, rownames(dyads$ties), "groups"))
  }
  fit <- fit_p1(dyads, groups, unique(effects), ridge)
  fit$call <- match.call()
  if (is_undirected(fit)) {
    warn(
      "{.arg x} is symmetric, so reciprocity is infinite and only the sum of an
       actor's alpha and beta has meaning.",
      if (!"reciprocity" %in% effects) "Without it, each tie counts twice."
    )
  } else if (length(fit$infinite) > 0) {
    warn(
      "Some estimates are infinite: {listing(fit$infinite)}.",
      "The fitted values hold; {.arg ridge} gives finite estimates."
    )
  }
  fit
}

is_undirected <- function(dyads) {
  identical(dyads$ties, t(dyads$ties))
}

p1_effects <- c("actor", "partner", "reciprocity")

p1_data <- function(x) {
  data <- subgroup_data(x)
  if (data$two_mode) {
    abort(
      "{.arg x} is not square. The p1 model needs one-mode data, with ties both
       ways."
    )
  }
  data
}

# Ties as levels from 0, and -1 where either tie of the dyad is missing.
code_levels <- function(ties, name) {
  ties[is.na(t(ties))] <- NA
  levels <- sort(unique(as.vector(ties)))
  if (length(levels) < 2) {
    abort(
      "{.var {name}} is constant over its complete dyads, so p1 has nothing to
       fit."
    )
  }
  if (length(levels) > 20) {
    abort(
      "{.var {name}} has {length(levels)} distinct values, and p1 takes at most
       20 levels.",
      "Group the values first."
    )
  }
  check_memory(
    12 * length(ties) * length(levels)^2,
    paste("A p1 model of", counted(nrow(ties), "actor")), "Use fewer levels"
  )
  codes <- array(
    match(ties, levels, nomatch = 0L) - 1L, dim(ties), dimnames(ties)
  )
  list(ties = codes, levels = levels)
}

# Splits the parameter vector of src/subgroups_p1.h.
p1_parts <- function(parameters, levels, units) {
  k <- length(levels)
  by_unit <- function(before) {
    matrix(
      parameters[before + seq_len(k * length(units))],
      ncol = k, byrow = TRUE, dimnames = list(units, levels)
    )
  }
  rho <- matrix(0, k, k, dimnames = list(levels, levels))
  rho[upper.tri(rho, TRUE)] <- utils::tail(parameters, k * (k + 1) / 2)
  rho[lower.tri(rho)] <- t(rho)[lower.tri(rho)]
  list(
    theta = stats::setNames(parameters[seq_len(k)], levels), alpha = by_unit(k),
    beta = by_unit(k + k * length(units)), rho = rho
  )
}

# Moves a common shift, found by `middle`, from alpha and beta into theta.
recenter_p1 <- function(parts, middle) {
  for (name in c("alpha", "beta")) {
    shift <- vapply(seq_along(parts$theta), middle, numeric(1), name)
    parts[[name]] <- sweep(parts[[name]], 2, shift)
    parts$theta <- parts$theta + shift
  }
  parts
}

fit_p1 <- function(dyads, groups, effects, ridge) {
  units <- levels(groups) %||% rownames(dyads$ties)
  k <- length(dyads$levels) - 1
  sizes <- c(k, k * length(units), k * length(units), k * (k + 1) / 2)
  free <- c(TRUE, p1_effects %in% effects)
  problem <- list(
    ties = dyads$ties, levels = k + 1, groups = length(units),
    free = rep(free, sizes),
    group = as.integer(groups %||% seq_along(units)) - 1L
  )
  control <- run_control(1, progress_tick("Fitting p1", NA))
  solve <- function(start, ridge) {
    .Call(C_p1_fit, c(problem, ridge = ridge), start, control)
  }
  parts <- function(parameters) p1_parts(parameters, dyads$levels[-1], units)
  # Maximum likelihood is the limit of a vanishing ridge. An estimate that still
  # grows as the ridge shrinks a thousandfold is infinite.
  rough <- solve(numeric(sum(sizes)), if (ridge > 0) ridge else 1e-6)
  final <- if (ridge > 0) rough else solve(rough$parameters, 1e-9)
  if (!final$converged) {
    warn("The p1 fit did not converge. A larger {.arg ridge} may help.")
  }
  drift <- parts(final$parameters - rough$parameters)
  drift <- recenter_p1(drift, function(level, name) {
    stats::median(drift[[name]][, level])
  })
  estimates <- parts(final$parameters)
  estimates <- recenter_p1(estimates, function(level, name) {
    finite <- abs(drift[[name]][, level]) <= 0.1
    mean(estimates[[name]][finite | !any(finite), level])
  })
  estimates <- Map(function(value, drift) {
    ifelse(abs(drift) > 0.1, drift * Inf, value)
  }, estimates, drift)
  # Actors with no complete dyad would be at 0 only because of the ridge.
  unseen <- rowsum(rowSums(dyads$ties >= 0), problem$group) == 0
  if (ridge == 0) {
    estimates$alpha[unseen, ] <- estimates$beta[unseen, ] <- NA
  }
  fit <- structure(c(estimates, dyads, list(
    groups = groups, effects = effects, ridge = ridge,
    probabilities = final$probabilities,
    g2 = -2 * final$log_likelihood,
    df = sum((sizes - c(0, 1, 1, 0) * k * (1 + sum(unseen)))[free]),
    nobs = sum(dyads$ties >= 0) / 2, converged = final$converged, format = 1L
  )), class = "p1_model")
  if (is_undirected(dyads) && free[4]) {
    fit$df <- k * (1 + any(free[2:3]) * (sum(!unseen) - 1))
  }
  fit$infinite <- names(which(is.infinite(stats::coef(fit))))
  fit
}

#' Subgroups from p1 parameters
#'
#' Fits [p1_model()] and clusters the actors by their alphas and betas:
#' Iacobucci's methods 3 and 4. For her method 2, look at
#' `plot(fit, "coordinates")` and pass your groups to [as_subgroups()].
#'
#' Each relation is fitted alone, and all its levels give coordinates. When a
#' fit has infinite estimates, those with `ridge = 0.01` are clustered instead.
#' Only the numbers of ties sent and received matter, so groups that differ in
#' whom they choose are missed.
#'
#' @param x Square numeric matrix of ties with 2 to 20 distinct values, or a
#'   list or three-way array of them.
#' @param linkage String: the clustering rule.
#' @param k Whole number of groups, or `NULL` to cut the tree at the middle of
#'   its distinct heights.
#' @inherit subgroups_concor return
#' @references Iacobucci, D. (1990). Derivation of subgroups from dyadic
#'   interactions. *Psychological Bulletin*, 107, 114--132.
#' @examples
#' fit <- subgroups_p1(sampson$esteem4 > 0, k = 3)
#' plot(fit, "coordinates")
#' @export
subgroups_p1 <- function(x, linkage = c("single", "complete"), k = NULL) {
  linkage <- check_choice(linkage)
  data <- p1_data(x)
  k <- check_group_count(k, data)
  relations <- relation_list(data)
  fits <- Map(function(ties, name) {
    dyads <- code_levels(ties, name)
    fit <- fit_p1(dyads, NULL, p1_effects, 0)
    if (all(is.finite(stats::coef(fit)))) {
      fit
    } else {
      fit_p1(dyads, NULL, p1_effects, 0.01)
    }
  }, relations, names(relations))
  coordinates <- do.call(cbind, unname(Map(function(fit, name) {
    both <- p1_coordinates(fit)
    `colnames<-`(
      both, paste0(if (length(fits) > 1) paste0(name, ": "), colnames(both))
    )
  }, fits, names(fits))))
  trees <- list(cluster_actors(coordinates, linkage))
  ridged <- vapply(fits, `[[`, numeric(1), "ridge") > 0
  new_subgroups(
    data, cut_trees(trees, k), "p1",
    paste("p1 alphas and betas, by", linkage, "linkage"),
    coordinates = coordinates, trees = trees,
    notes = if (any(ridged)) {
      paste0(
        "Some estimates for ", listing(names(fits)[ridged]),
        " are infinite, so ridged ones were clustered."
      )
    }
  )
}

# Alpha and beta side by side for each level.
p1_coordinates <- function(fit) {
  levels <- colnames(fit$alpha)
  both <- cbind(fit$alpha, fit$beta)[, order(rep(seq_along(levels), 2)),
    drop = FALSE
  ]
  suffix <- if (length(levels) > 1) paste(", level", rep(levels, each = 2))
  `colnames<-`(both, paste0(c("alpha", "beta"), suffix))
}
