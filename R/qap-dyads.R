# From sources (see qap-terms.R) to variables with one value a dyad.

# Matches all sources to one node order. Each then has `value` and `order`.
match_sources <- function(found, nodes) {
  sources <- found$sources
  is_node_term <- vapply(sources, function(x) !is.null(x$term), logical(1))
  networks <- lapply(sources[!is_node_term], `[[`, "value")
  names(networks) <- vapply(sources[!is_node_term], `[[`, "", "name")
  matched <- if (length(networks) > 0) {
    match_nodes(networks)
  } else {
    nodes_alone(sources, found, nodes)
  }
  if (matched$n < 3) {
    abort(
      "{.var {sources[[1]]$name}} has {matched$n} node{?s}; a permutation test
       needs at least three."
    )
  }
  found$attributes <- carried_variables(networks, attr(found$data, "nodes"))
  found$sources[!is_node_term] <- Map(
    function(source, order) c(source, list(order = order)),
    sources[!is_node_term], matched$orders
  )
  found$sources[is_node_term] <- lapply(
    sources[is_node_term], function(source) {
      source$value <- node_values(source, found, nodes, matched)
      c(source, list(order = seq_len(matched$n)))
    }
  )
  c(found, matched[c("n", "labels")])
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

# The variables on the nodes `kept`, with their grid.
evaluate_dyads <- function(matched, directed, kept = seq_len(matched$n)) {
  grid <- list(
    n = length(kept), directed = directed, labels = matched$labels[kept]
  )
  count <- cell_count(grid)
  check_memory(
    16 * count * length(matched$sources),
    paste("A model of", counted(count, "dyad")), "Use fewer nodes"
  )
  cells <- c(lapply(matched$sources, source_cells, grid, kept), matched$data)
  variables <- Map(function(expr, name) {
    values <- naming_errors(eval(expr, cells, matched$envir), name)
    if (!is.atomic(values) || NROW(values) != count || !is.language(expr)) {
      expected(name, "a network or a node term such as sender()", values)
    }
    values
  }, matched$expressions, names(matched$expressions))
  list(grid = grid, variables = variables, kept = kept)
}

# Evaluates on one triangle when every variable is symmetric.
orient_dyads <- function(matched, directed) {
  if (!is.null(directed) && check_flag(directed)) {
    return(evaluate_dyads(matched, TRUE))
  }
  plainly_symmetric <- function(source) {
    if (is.null(source$term)) {
      is_symmetric(source$value)
    } else {
      source$term %in% c("same", "absdiff")
    }
  }
  if (is.null(Find(Negate(plainly_symmetric), matched$sources))) {
    return(evaluate_dyads(matched, FALSE))
  }
  # Asymmetric sources can still make a symmetric variable: x + reciprocal(x).
  dyads <- evaluate_dyads(matched, TRUE)
  uneven <- Position(
    function(values) !has_symmetric_cells(values, dyads$grid), dyads$variables
  )
  if (is.na(uneven)) {
    return(evaluate_dyads(matched, FALSE))
  }
  if (isFALSE(directed)) {
    abort(
      "{.var {names(dyads$variables)[uneven]}} is not symmetric, so
       {.code directed = FALSE} would drop half of it.",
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

check_dyad_values <- function(values, name, grid) {
  if (is.double(values) && !is.finite(sum(values, na.rm = TRUE))) {
    infinite <- which(is.infinite(values))
    if (length(infinite) > 0) {
      cell <- (infinite[1] - 1) %% cell_count(grid) + 1
      abort(
        "{.var {name}} has {length(infinite)} infinite value{?s}, the first
         {describe_cell(cell, grid)}.",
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
  if (grid$directed) {
    ends <- cell_nodes(grid)
    below <- (ends$sender > ends$receiver)[present]
    if (all(below) || !any(below)) {
      abort(
        "{.var {name}} has values on only one side of the diagonal.",
        "If it is symmetric, give its lower triangle to {.fn as.dist}."
      )
    }
  }
}

# The checked variables, without the nodes that have no complete dyad.
usable_dyads <- function(matched, directed) {
  dyads <- orient_dyads(matched, directed)
  grid <- dyads$grid
  Map(check_dyad_values, dyads$variables, names(dyads$variables), list(grid))
  dyads$dropped <- character()
  complete <- complete_cells(dyads$variables)
  if (is.null(complete)) {
    return(dyads)
  }
  cells <- spread_cells(complete, grid)
  has_data <- rowSums(cells, na.rm = TRUE) + colSums(cells, na.rm = TRUE) > 0
  if (sum(has_data) < 3) {
    abort(
      "Fewer than three nodes have a dyad on which
       {.var {names(Filter(anyNA, dyads$variables))}} {?is/are all} observed."
    )
  }
  if (!all(has_data)) {
    dropped <- as.character(grid$labels[!has_data] %||% which(!has_data))
    inform(
      "Dropped {length(dropped)} node{?s} with no complete dyad:
       {listing(dropped)}."
    )
    dyads <- evaluate_dyads(matched, grid$directed, which(unname(has_data)))
    dyads$dropped <- dropped
  }
  dyads
}
