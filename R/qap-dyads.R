# From sources (see qap-terms.R) to variables with one value a dyad. Each pooled
# network is a "part", matched on its own.

# Matches all sources to one node order. Each then has `value` and `order`.
# `edges` has options for those that are edge lists.
match_sources <- function(found, nodes, two_mode = NULL, edges = list()) {
  sources <- found$sources
  is_node_term <- vapply(sources, function(x) !is.null(x$term), logical(1))
  networks <- lapply(sources[!is_node_term], `[[`, "value")
  names(networks) <- vapply(sources[!is_node_term], `[[`, "", "name")
  options <- network_options()
  options$edges <- c(edges, list(two_mode = two_mode))
  networks <- Map(convert_network, networks, names(networks), list(options))
  matched <- if (length(networks) == 0) {
    nodes_alone(sources, found, nodes)
  } else if (check_flag(
    two_mode %||% guess_two_mode(NULL, networks[[1]], names(networks)[1]),
    "two_mode"
  )) {
    match_two_modes(networks)
  } else {
    networks <- Map(check_network, networks, names(networks))
    match_nodes(networks)
  }
  if (matched$n < 3 - !is.null(matched$columns) ||
    isTRUE(matched$columns < 2)) {
    abort(
      "{.var {sources[[1]]$name}} has {min(matched$n, matched$columns)}
       node{?s}; a permutation test needs at least three, or two in each mode."
    )
  }
  if (!is.null(matched$columns) && any(vapply(sources, `[[`, NA, "reversed"))) {
    abort("Two-mode ties have no {.fn reciprocal}.")
  }
  found$attributes <- carried_variables(networks, attr(found$data, "nodes"))
  found$sources[!is_node_term] <- Map(
    function(source, value, order) {
      replace(source, c("value", "order"), list(value, order))
    },
    sources[!is_node_term], networks, matched$orders
  )
  found$sources[is_node_term] <- lapply(
    sources[is_node_term], function(source) {
      source$value <- values_by_mode(source, found, nodes, matched)
      c(source, list(order = seq_along(source$value)))
    }
  )
  c(found, list(matched = matched, nodes = nodes))
}

# Without a network, the first node variable defines the nodes.
nodes_alone <- function(sources, found, nodes) {
  if (length(sources) == 0) {
    abort(
      "{.var {names(found$expressions)[1]}} is not a network.",
      "Variables must be square matrices or dist objects."
    )
  }
  first <- sources[[1]]
  values <- naming_errors(eval(first$expr, nodes, found$envir), first$name)
  labels <- names(values) %||% table_labels(nodes, NULL)
  list(n = length(values), labels = labels, reordered = FALSE)
}

source_cells <- function(source, grid, kept) {
  order <- source$order[kept]
  if (is.null(source$term)) {
    flip <- source$reversed && is.matrix(source$value)
    return(take_cells(if (flip) t(source$value) else source$value, grid, order))
  }
  ends <- lapply(cell_nodes(grid), function(node) source$value[order][node])
  do.call(
    node_terms[[source$term]], unname(if (source$reversed) rev(ends) else ends)
  )
}

part_grid <- function(part, directed, kept) {
  matched <- part$matched
  rows <- sum(kept <= matched$n)
  c(
    list(n = rows, directed = directed, labels = matched$labels[kept]),
    if (!is.null(matched$columns)) list(columns = length(kept) - rows)
  )
}

# The variables on the nodes `kept` of each part, with their grids.
evaluate_dyads <- function(parts, directed, kept = NULL) {
  kept <- kept %||% lapply(parts, function(part) {
    seq_len(grid_nodes(part$matched))
  })
  grids <- Map(part_grid, parts, directed, kept)
  first <- parts[[1]]
  count <- cell_count(grids)
  if (count > .Machine$integer.max) {
    abort("{big(count)} dyads are more than a model can hold.")
  }
  check_memory(
    16 * count * length(first$sources),
    paste("A model of", counted(count, "dyad")), "Use fewer nodes"
  )
  cells <- lapply(stats::setNames(nm = names(first$sources)), function(key) {
    join_parts(Map(function(part, ...) {
      source_cells(part$sources[[key]], ...)
    }, parts, grids, kept), first$sources[[key]]$name)
  })
  variables <- Map(function(expr, name) {
    values <- naming_errors(eval(expr, c(cells, first$data), first$envir), name)
    if (!is.atomic(values) || NROW(values) != count || !is.language(expr)) {
      expected(name, "a network or a node term such as sender()", values)
    }
    values
  }, first$expressions, names(first$expressions))
  list(grids = grids, variables = variables, kept = kept)
}

# Evaluates on one triangle when every variable is symmetric.
orient_dyads <- function(parts, directed) {
  if (!is.null(directed)) {
    check_flag(directed)
  }
  if (isTRUE(directed) || !is.null(parts[[1]]$matched$columns)) {
    return(evaluate_dyads(parts, TRUE))
  }
  plainly_symmetric <- function(source) {
    if (is.null(source$term)) {
      is_symmetric(source$value)
    } else {
      source$term %in% c("same", "absdiff")
    }
  }
  if (is.null(
    Find(Negate(plainly_symmetric), do.call(c, lapply(parts, `[[`, "sources")))
  )) {
    return(evaluate_dyads(parts, FALSE))
  }
  # Asymmetric sources can still make a symmetric variable: x + reciprocal(x).
  dyads <- evaluate_dyads(parts, TRUE)
  uneven <- Position(function(values) {
    !has_symmetric_cells(values, dyads$grids)
  }, dyads$variables)
  if (is.na(uneven)) {
    return(evaluate_dyads(parts, FALSE))
  }
  if (isFALSE(directed)) {
    abort(
      "{.var {names(dyads$variables)[uneven]}} is not symmetric, so {.code
       directed = FALSE} would drop half of it.",
      "Symmetrise it first, or leave {.arg directed} out."
    )
  }
  dyads
}

is_present <- function(values) {
  if (is.matrix(values)) stats::complete.cases(values) else !is.na(values)
}

# The cells that every variable has, or NULL when that is all of them.
complete_cells <- function(variables) {
  Reduce(`&`, lapply(Filter(anyNA, variables), is_present))
}

check_dyad_values <- function(values, name, grids) {
  if (is.double(values) && !is.finite(sum(values, na.rm = TRUE))) {
    infinite <- which(is.infinite(values))
    if (length(infinite) > 0) {
      cell <- (infinite[1] - 1) %% cell_count(grids) + 1
      abort(
        "{.var {name}} has {length(infinite)} infinite value{?s}, the first
         {describe_cell(cell, grids)}.",
        "Recode such dyads, or set them to NA."
      )
    }
  }
  if (!anyNA(values)) {
    return()
  }
  present <- is_present(values)
  if (!any(present)) {
    abort("{.var {name}} is all missing: it has no value off the diagonal.")
  }
  if (grids[[1]]$directed && is.null(grids[[1]]$columns)) {
    below <- unlist(lapply(grids, function(grid) {
      do.call(`>`, cell_nodes(grid))
    }))[present]
    if (all(below) || !any(below)) {
      abort(
        "{.var {name}} has values on only one side of the diagonal.",
        "If it is symmetric, give its lower triangle to {.fn as.dist}."
      )
    }
  }
}

# Zeros on all of one side of the diagonal, and too many ties on the other for
# that to be chance.
is_half_filled <- function(x) {
  ties_in <- function(rows, j) sum(x[rows, j] != 0, na.rm = TRUE)
  above <- below <- 0
  for (j in seq_len(ncol(x))) {
    above <- above + ties_in(seq_len(j - 1), j)
    below <- below + ties_in(-seq_len(j), j)
    if (min(above, below) > 0) {
      return(FALSE)
    }
  }
  above + below >= 10
}

# Two such matrices correlate strongly through their zeros alone.
warn_half_filled <- function(parts) {
  halves <- Filter(function(source) {
    is.matrix(source$value) && mode(source$value) != "character" &&
      is_half_filled(source$value)
  }, do.call(c, lapply(parts, `[[`, "sources")))
  if (length(halves) > 0) {
    warn(
      "{.var {unique(vapply(halves, `[[`, '', 'name'))}} {?is/are} zero on one
       whole side of the diagonal, and those zeros count as data.",
      "For half of a symmetric matrix, give its lower triangle to {.fn as.dist}.
       If the ties do run one way, set {.code directed = TRUE}."
    )
  }
}

# The checked variables, without the nodes that have no complete dyad.
usable_dyads <- function(parts, directed) {
  dyads <- orient_dyads(parts, directed)
  grids <- dyads$grids
  Map(check_dyad_values, dyads$variables, names(dyads$variables), list(grids))
  if (is.null(directed) && grids[[1]]$directed && is.null(grids[[1]]$columns)) {
    warn_half_filled(parts)
  }
  dyads$dropped <- character()
  complete <- complete_cells(dyads$variables)
  if (is.null(complete)) {
    return(dyads)
  }
  has_data <- drop(node_sums(cbind(complete), grids)) > 0
  kept <- lapply(
    split(has_data, rep(seq_along(grids), lengths(dyads$kept))), which
  )
  if (any(lengths(kept) < 3)) {
    abort(
      "Fewer than three nodes have a dyad on which {.var {names(Filter(anyNA,
       dyads$variables))}} {?is/are all} observed.",
      if (length(grids) > 1) {
        "Leave out the network {listing(names(grids)[lengths(kept) < 3])}."
      }
    )
  }
  if (!all(has_data)) {
    dropped <- name_nodes(grids)[!has_data]
    inform(
      "Dropped {length(dropped)} node{?s} with no complete dyad:
       {listing(dropped)}."
    )
    dyads <- evaluate_dyads(parts, grids[[1]]$directed, kept)
    dyads$dropped <- dropped
  }
  dyads
}
