#' Subgroups from eigenvectors
#'
#' Places the actors by the leading eigenvectors of XX' (how they act) and of
#' X'X (how they are chosen as partners), and groups them by clustering or by
#' the signs of their loadings. With several relations or times these matrices
#' are summed, which is Iacobucci's four-mode solution.
#'
#' The diagonal counts as 0, each matrix is centred, and a missing tie then
#' counts as 0. Vectors have unit length. By default `q` is the elbow of the
#' leading 30 eigenvalues, where two level segments fit them best.
#'
#' The order of the actors never matters. A `q` that cuts through tied
#' eigenvalues is raised to take them all; loadings of zero are a third sign;
#' under the sign rule, tied vectors group the actors that lie in one direction;
#' and tied merges happen at once, which can leave fewer than `k` groups.
#'
#' | Iacobucci's method | Arguments |
#' |---|---|
#' | 8, 9 | `rule = "sign"` with `q = c(NA, 0)`, `q = c(0, NA)` |
#' | 10 | `rule = "sign", q = c(1, 1)` |
#' | 11, 12 | as 8 and 9, with `max_q = 2` |
#' | 13, 14 | `rule = "single"`, `rule = "complete"` |
#' | 5, 6, 7, 15 | [plot.subgroups()], then [as_subgroups()] |
#'
#' @inheritParams subgroups_concor
#' @param q One or two whole numbers: how many actor and partner vectors to
#'   use. 0 leaves that mode out; `NA` or `NULL` takes the elbow.
#' @param rule String: single or complete linkage on the distances between
#'   actors, or groups of equal signs.
#' @param k Whole number of groups, or `NULL` to cut the tree at the middle of
#'   its distinct heights. For two-mode data, whose rows are placed by the actor
#'   vectors and columns by the partner vectors, one number or two.
#' @param center String: which means to subtract. The paper uses the rows'.
#' @param max_q Whole number: the most vectors that the elbow may take.
#' @inherit subgroups_concor return
#' @section Fields: `eigen` has `actor` and `partner`, each with the leading
#'   `values` and `vectors`; `q` is the number used of each.
#' @inherit subgroups_p1 references
#' @examples
#' fit <- subgroups_eigen(sampson, q = c(2, 3), k = 6)
#' fit
#' plot(fit, "coordinates")
#' @export
subgroups_eigen <- function(x, q = NULL, rule = c("single", "complete", "sign"),
                            k = NULL,
                            center = c("row", "column", "double", "none"),
                            max_q = 30, two_mode = NULL,
                            threads = getOption("noniid.threads", 2)) {
  rule <- check_choice(rule)
  center <- check_choice(center)
  max_q <- check_count(max_q)
  data <- subgroup_data(x, two_mode, bytes_per_tie = 96)
  k <- check_group_count(k, data)
  if (rule == "sign" && !is.null(k)) {
    abort(
      "The sign rule sets its own number of groups; use {.arg q} and leave {.arg
       k} out."
    )
  }
  q <- check_vector_counts(q, data$two_mode)
  unit <- unit_of(data$ties)
  slices <- lapply(relation_list(data, 0), function(ties) {
    center_ties(ties / unit, center)
  })
  eigen <- mode_eigenvectors(slices, max(30, q + 1, na.rm = TRUE), threads)
  sets <- Map(choose_vectors, eigen, q, max_q, names(eigen))
  q <- vapply(sets, function(set) length(unlist(set)), integer(1))
  used <- Map(function(mode, q) {
    mode$vectors[, seq_len(q), drop = FALSE]
  }, eigen, q)
  if (rule == "sign") {
    trees <- NULL
    groups <- unname(Map(sign_classes, used, sets))
    groups <- if (data$two_mode) {
      groups
    } else {
      list(paste(groups[[1]], groups[[2]]))
    }
  } else {
    coordinates <- if (data$two_mode) {
      unname(used)
    } else {
      list(do.call(cbind, used))
    }
    trees <- lapply(coordinates, cluster_actors, rule)
    groups <- cut_trees(trees, k)
  }
  for (mode in names(eigen)) {
    eigen[[mode]]$values <- eigen[[mode]]$values * unit^2
  }
  new_subgroups(
    data, groups, "eigen",
    paste0(
      q[1], " actor and ", q[2], " partner eigenvectors (centring: ", center,
      "), by ",
      if (rule == "sign") "their signs" else paste(rule, "linkage")
    ),
    eigen = eigen, q = q, trees = trees
  )
}

check_vector_counts <- function(q, two_mode) {
  q <- in_named_order(q %||% NA, c("actor", "partner"), "q")
  given <- q[!is.na(q)]
  if (!length(q) %in% 1:2 || (length(given) > 0 && (!is_whole(given) ||
    min(given) < 0))) {
    expected("q", "one or two whole numbers, or NA", q)
  }
  q <- rep_len(q, 2)
  if (sum(q %in% 0) + two_mode > 1) {
    abort("{.arg q} leaves no vector for some of the actors.")
  }
  q
}

center_ties <- function(ties, center) {
  if (center %in% c("row", "double")) {
    ties <- ties - rowMeans(ties, na.rm = TRUE)
  }
  if (center %in% c("column", "double")) {
    ties <- ties - rep(colMeans(ties, na.rm = TRUE), each = nrow(ties))
  }
  replace(ties, is.na(ties), 0)
}

# The set of tied eigenvalues that each belongs to; NA for those that are zero.
# Ties are scaled to about 1, so the floor only catches rounding error.
tied_sets <- function(values) {
  tolerance <- 1e-9 * values[1] + 1e-20
  replace(cumsum(c(TRUE, -diff(values) > tolerance)), values <= tolerance, NA)
}

mode_eigenvectors <- function(slices, count, threads) {
  solve <- function(products) {
    found <- leading_eigen(products, min(count + 1, nrow(products)))
    sets <- tied_sets(found$values)
    # A tie that runs past the last value computed must be followed to its end.
    if (nrow(products) > count + 1 && isTRUE(sets[count] == sets[count + 1])) {
      found <- leading_eigen(products, nrow(products))
    }
    found
  }
  actor <- solve(
    multiply(do.call(cbind, slices), NULL, c(FALSE, TRUE), threads)
  )
  partner <- if (length(slices) > 1 || nrow(slices[[1]]) != ncol(slices[[1]])) {
    solve(multiply(do.call(rbind, slices), NULL, c(TRUE, FALSE), threads))
  } else {
    # With one matrix the two modes share their eigenvalues.
    along <- multiply(slices[[1]], actor$vectors, c(TRUE, FALSE), threads)
    list(
      values = actor$values,
      vectors = along / rep(sqrt(colSums(along^2)), each = nrow(along))
    )
  }
  Map(
    tidy_vectors, list(actor = actor, partner = partner), c("actor", "partner"),
    dimnames(slices[[1]])
  )
}

# Drops the vectors of zero eigenvalues, and fixes the others' signs.
tidy_vectors <- function(found, mode, labels) {
  positive <- !is.na(tied_sets(found$values))
  vectors <- found$vectors[, positive, drop = FALSE]
  vectors <- vectors * rep(
    ifelse(colSums(vectors^3) < 0, -1, 1),
    each = nrow(vectors)
  )
  dimnames(vectors) <- list(
    labels, sprintf("%s %d", mode, seq_len(ncol(vectors)))
  )
  list(values = found$values * positive, vectors = vectors)
}

# The number of values before the break of the best two-level fit.
elbow <- function(values) {
  misfit <- function(y) sum((y - mean(y))^2)
  total <- vapply(seq_len(length(values) - 1), function(q) {
    misfit(values[seq_len(q)]) + misfit(values[-seq_len(q)])
  }, numeric(1))
  which(total <= min(total) + 1e-10 * values[1]^2)[1]
}

# The vectors to use, as a list of sets with tied eigenvalues.
choose_vectors <- function(found, q, max_q, mode) {
  rank <- ncol(found$vectors)
  if (isTRUE(q > rank)) {
    warn("{.arg q} asks for {q} {mode} vectors, and the data have only {rank}.")
  }
  taken <- min(
    if (is.na(q)) min(elbow(utils::head(found$values, 30)), max_q) else q, rank
  )
  sets <- tied_sets(found$values)
  used <- which(sets %in% sets[seq_len(taken)])
  if (!is.na(q) && length(used) > taken) {
    warn(
      "{.arg q} = {q} cuts through tied {mode} eigenvalues, among which no order
       exists; using {length(used)} vectors."
    )
  }
  unname(split(used, sets[used]))
}

# Actors share a class when they point the same way within every set. For a set
# of one vector that is the sign, with zero apart.
sign_classes <- function(vectors, sets) {
  classes <- lapply(sets, function(set) {
    part <- vectors[, set, drop = FALSE]
    lengths <- sqrt(rowSums(part^2))
    directions <- part / ifelse(lengths > height_tolerance, lengths, Inf)
    if (length(set) == 1) {
      return(sign(directions))
    }
    stats::cutree(cluster_actors(directions, "single"), h = 1e-5)
  })
  do.call(paste, c(list(character(nrow(vectors))), classes))
}
