#' Turn a network of any class into a labelled matrix
#'
#' Every network argument in the package goes through this function, so you need
#' to call it only to set its options.
#'
#' A data frame is either a table, with its labels in the row names or the first
#' column, or an edge list. The ends of an edge are the columns named like
#' `from` and `to`, or else the first two. Nodes stand in the order of `nodes`,
#' else by number or by first appearance. Where the layout is in doubt, the
#' error names the argument that settles it.
#'
#' Graph objects keep their weights, direction, missing edges and two modes (an
#' igraph `type`, or a bipartite network). Their vertex attributes serve as
#' `nodes` in [mrqap()].
#'
#' @param x Matrix, two-way table, `dist`, Matrix, data frame, igraph, tidygraph
#'   or network object, or a list of one of them.
#' @param nodes Vector of all labels, isolates included, or
#'   a data frame that holds them with other node variables. For two modes, a
#'   list of two vectors.
#' @param directed Logical: `FALSE` makes each listed edge hold both ways, and
#'   fills the empty half of a matrix. Edge lists are otherwise directed.
#' @param weight String: the column or edge attribute with the tie values, or
#'   `FALSE` for 0 and 1. The default is the one named `weight` or `value`, or
#'   else, with a message, the only numeric one.
#' @param two_mode Logical: whether rows and columns, or the two ends of an
#'   edge, are different sets of nodes. `NULL` says so only for a table that is
#'   not square and shares no label between them.
#' @param layout String: how to read a table.
#' @param repeated String: what to do with an edge listed more than once.
#' @return A matrix with `NA` for missing ties. Node variables, if any, are in
#'   its attribute `nodes`, and a square two-mode matrix has the attribute
#'   `two_mode`.
#' @seealso [read_network()] for files.
#' @examples
#' advice <- data.frame(from = c("A", "B"), to = c("B", "C"), weight = 2:1)
#' as_sociomatrix(advice, nodes = c("A", "B", "C", "D"))
#' @export
as_sociomatrix <- function(
  x, nodes = NULL, directed = NULL, weight = NULL,
  two_mode = NULL,
  layout = c("auto", "matrix", "edges"),
  repeated = c("error", "sum", "max")
) {
  options <- network_options(
    nodes, directed, weight, two_mode, layout, repeated
  )
  if (!is_network(x) && is.list(x) && length(x) == 1) {
    x <- structure(x[[1]], nodes = attr(x, "nodes") %||% attr(x[[1]], "nodes"))
  }
  x <- convert_network(x, "x", options)
  if (inherits(x, "dist")) {
    labels <- node_labels(check_network(x, "x"))
    x <- `dimnames<-`(as.matrix(x), if (!is.null(labels)) list(labels, labels))
  }
  apply_options(
    if (two_mode %||% is_two_mode(x)) {
      mark_two_mode(x, TRUE)
    } else {
      check_network(x, "x")
    }, options
  )
}

# A matrix or a dist object; the latter needs no more memory as it is.
convert_network <- function(x, name, options = network_options()) {
  if (inherits(x, "dist")) {
    return(x)
  }
  if (is.matrix(x) && (options$layout == "edges" || (is.null(rownames(x)) &&
    ncol(x) < 4 && !is.null(named_ends(colnames(x)))))) {
    x <- as.data.frame(x)
  }
  if (is.matrix(x) &&
    typeof(x) %in% c("double", "integer", "logical", "character")) {
    return(
      if (is.table(x)) matrix(x, nrow(x), dimnames = unname(dimnames(x))) else x
    )
  }
  if (!is_network(x) || is.matrix(x)) {
    expected(name, "a network: a matrix, dist, data frame or graph object", x)
  }
  convert <- if (is.data.frame(x)) {
    from_data_frame
  } else if (inherits(x, "igraph")) {
    from_igraph
  } else if (inherits(x, "network")) {
    from_statnet
  } else {
    from_sparse
  }
  in_context(convert(x, options), "In {.var {name}}:")
}

from_sparse <- function(x, options) {
  need_package("Matrix", "Reading a Matrix")
  check_network_size(nrow(x), ncol(x))
  Matrix::as.matrix(x) + 0
}

in_rows <- function(i) {
  paste("row", i)
}

is_number_like <- function(x) {
  is.numeric(x) || is.logical(x)
}

# read.csv() mends column names and leaves the labels in a column as typed.
restore_names <- function(names, labels) {
  found <- match(names, make.names(labels, unique = TRUE))
  if (anyNA(found) || all(names %in% labels)) names else labels[found]
}

# "labelled" has its row labels in the first column; NA is in doubt.
frame_layout <- function(x, options) {
  numeric <- vapply(x, is_number_like, NA)
  first <- as_labels(x[[1]])
  distinct <- !anyDuplicated(first)
  holds_labels <- distinct && (!numeric[1] || is_key_name(names(x)[1]))
  fits <- c(
    labelled = setequal(restore_names(names(x)[-1], first), first) &&
      ncol(x) == nrow(x) + 1,
    plain = all(numeric) && is.character(attr(x, "row.names")),
    edges = names_edges(names(x), options) || !any(numeric[1:2]),
    labelled = ncol(x) > 3 && holds_labels,
    plain = ncol(x) > 3 && all(numeric) && (ncol(x) == nrow(x) || (isTRUE(
      options$two_mode
    ) && !distinct)),
    edges = ncol(x) < 4 && nrow(x) > 3 && !distinct
  )
  names(fits)[which(fits)[1]]
}

abort_layout <- function() {
  abort(
    "This table could be a matrix or an edge list.", "Set {.code layout =
     \"matrix\"} or {.code layout = \"edges\"}."
  )
}

from_data_frame <- function(x, options) {
  if (ncol(x) < 2) {
    abort("A data frame needs two columns to be a network.")
  }
  layout <- if (options$layout == "edges") "edges" else frame_layout(x, options)
  if (options$layout == "matrix" && layout %in% c("edges", NA)) {
    layout <- if (is_number_like(x[[1]]) && !is_key_name(names(x)[1])) {
      "plain"
    } else {
      "labelled"
    }
  }
  if (is.na(layout)) {
    abort_layout()
  }
  as_values <- function(name) {
    if (!is_number_like(x[[name]])) {
      parse_numbers(as.character(x[[name]]), function(i) {
        paste0("row ", i, ", column ", name)
      }, list(na = c(NA, missing_words)))
    } else {
      as.double(x[[name]])
    }
  }
  if (layout == "edges") {
    options[names(options$edges)] <- options$edges
    if (ncol(x) > 2 && is_row_numbers(names(x)[1], x[[1]])) {
      x <- x[-1]
    }
    ends <- named_ends(names(x)) %||% 1:2
    networks <- networks_from_edge_list(
      as_labels(x[[ends[1]]]), as_labels(x[[ends[2]]]), as.list(x)[-ends],
      in_rows, options, is_number_like, as_values, FALSE
    )
    return(structure(networks[[1]], nodes = attr(networks, "nodes")))
  }
  columns <- if (layout == "labelled") names(x)[-1] else names(x)
  check_read_labels(names(x), function(i) paste("column", i))
  values <- matrix(vapply(columns, as_values, numeric(nrow(x))), nrow(x))
  label_frame(
    values,
    if (layout == "labelled") as_labels(x[[1]]) else attr(x, "row.names"),
    columns, options
  )
}

label_frame <- function(values, rows, columns, options) {
  # read.csv(row.names = 1) keeps numeric labels as integers.
  numbered <- !is.character(rows) && !setequal(
    restore_names(columns, as.character(rows)), rows
  )
  if (numbered) {
    invented <- all(grepl("^[VX][0-9]+$", columns))
    square <- nrow(values) == ncol(values) && !isTRUE(options$two_mode)
    return(
      `dimnames<-`(values, if (!invented) list(if (square) columns, columns))
    )
  }
  rows <- as.character(rows)
  modes <- table_modes(
    rows, restore_names(columns, rows), in_rows, function(i) paste("column", i),
    options$two_mode
  )
  x <- `dimnames<-`(values[, modes$order, drop = FALSE], modes$labels)
  check_not_nominations(mark_two_mode(x, modes$two_mode), options)
}

# `graph` has `ends` (two columns of vertex numbers), `edges` and `vertices`
# (lists of attributes), `labels`, `directed`, `second` (the second mode, or
# NULL) and `missing`.
from_graph <- function(graph, n, options) {
  chosen <- weight_names(
    names(graph$edges), vapply(graph$edges, is.numeric, NA), options
  )
  value <- if (length(chosen) > 0) {
    graph$edges[[chosen]]
  } else {
    rep(1, nrow(graph$ends))
  }
  if (!is_number_like(value)) {
    expected(chosen, "numeric", value)
  }
  labels <- check_labels(graph$labels, "x")
  ends <- graph$ends
  two_mode <- !is.null(graph$second) && !isFALSE(options$two_mode)
  members <- list(seq_len(n), seq_len(n))
  if (two_mode) {
    members <- list(which(!graph$second), which(graph$second))
    ends <- cross_modes(ends, graph$second, function(i) paste("edge", i))
  }
  edges <- list(
    from = match(ends[, 1], members[[1]]), to = match(ends[, 2], members[[2]]),
    mutual = !graph$directed,
    value = replace(as.double(value), is.na(value) | graph$missing, NA),
    where = function(i) paste("edge", i)
  )
  result <- matrix_from_edges(edges, lapply(members, function(m) {
    labels[m] %||% as.character(m)
  }), two_mode, options)
  if (is.null(labels)) {
    dimnames(result) <- NULL
  }
  variables <- Filter(
    function(x) is.atomic(x) && length(x) == n, graph$vertices
  )
  if (length(variables) > 0) {
    order <- unique(unlist(members))
    attr(result, "nodes") <- `rownames<-`(
      list2DF(variables)[order, , drop = FALSE], labels[order]
    )
  }
  result
}

# Turns every edge to run from the first mode to the second.
cross_modes <- function(ends, second, where) {
  inside <- which(second[ends[, 1]] == second[ends[, 2]])
  if (length(inside) > 0) {
    abort(
      "The network has two modes, and {where(inside[1])} joins two nodes of one
       mode."
    )
  }
  turned <- second[ends[, 1]]
  ends[turned, ] <- ends[turned, 2:1]
  ends
}

from_igraph <- function(x, options) {
  need_package("igraph", "Reading an igraph object")
  vertices <- igraph::vertex_attr(x)
  type <- vertices[["type"]]
  bipartite <- is.logical(type) && !anyNA(type)
  from_graph(list(
    ends = igraph::as_edgelist(x, names = FALSE), edges = igraph::edge_attr(x),
    vertices = vertices[!names(vertices) %in% c("name", if (bipartite) "type")],
    labels = if (!is.null(vertices[["name"]])) as_labels(vertices[["name"]]),
    directed = igraph::is_directed(x), second = if (bipartite) type,
    missing = FALSE
  ), igraph::vcount(x), options)
}

from_statnet <- function(x, options) {
  need_package("network", "Reading a network object")
  if (network::is.hyper(x)) {
    abort("A hypergraph has no sociomatrix.")
  }
  n <- network::network.size(x)
  edges <- Filter(Negate(is.null), x$mel)
  attribute <- function(name) {
    unlist(lapply(edges, function(edge) edge$atl[[name]][1] %||% NA))
  }
  named <- function(names, skipped) {
    stats::setNames(nm = setdiff(names, skipped))
  }
  labels <- network::network.vertex.names(x)
  from_graph(list(
    ends = cbind(vapply(edges, `[[`, 0, "outl"), vapply(edges, `[[`, 0, "inl")),
    edges = lapply(named(network::list.edge.attributes(x), "na"), attribute),
    vertices = lapply(
      named(network::list.vertex.attributes(x), c("na", "vertex.names")),
      network::get.vertex.attribute,
      x = x
    ),
    # The default names are only positions.
    labels = if (!identical(labels, seq_len(n))) as_labels(labels),
    directed = network::is.directed(x), missing = attribute("na") %in% TRUE,
    second = if (network::is.bipartite(x)) {
      seq_len(n) > network::get.network.attribute(x, "bipartite")
    }
  ), n, options)
}
