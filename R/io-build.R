# Labelled matrices from tables and edges, whatever they were read from.

network_options <- function(
  nodes = NULL, directed = NULL, weight = NULL,
  two_mode = NULL, layout = NULL, repeated = NULL
) {
  if (!is.null(weight) && !isFALSE(weight) && !(is.character(weight) &&
    length(weight) == 1)) {
    expected("weight", "a name, or FALSE", weight)
  }
  list(
    nodes = nodes, weight = weight,
    directed = if (!is.null(directed)) check_flag(directed),
    two_mode = if (!is.null(two_mode)) check_flag(two_mode),
    layout = check_choice(layout, c("auto", "matrix", "edges")),
    repeated = check_choice(repeated, c("error", "sum", "max"))
  )
}

check_network_size <- function(rows, columns = rows, relations = 1) {
  check_memory(
    24 * as.numeric(rows) * columns * relations,
    paste0(
      "A network of ", big(rows), " x ", big(columns),
      if (relations > 1) paste(" x", big(relations))
    ),
    "Check the size"
  )
}

numbered_labels <- function(shape, two_mode) {
  lapply(1:2, function(mode) {
    paste0(if (two_mode) c("r", "c")[mode], seq_len(shape[mode]))
  })
}

check_read_labels <- function(labels, where) {
  bad <- which(is.na(labels) | !nzchar(labels) | duplicated(labels))[1]
  if (!is.na(bad) && isTRUE(nzchar(labels[bad], keepNA = TRUE))) {
    abort(
      "The label {listing(labels[bad])} at {where(bad)} is a duplicate of that
       at {where(match(labels[bad], labels))}."
    )
  }
  if (!is.na(bad)) {
    abort("The label at {where(bad)} is empty.")
  }
  labels
}

# The shape alone cannot say that a square matrix has two modes.
mark_two_mode <- function(x, two_mode) {
  attr(x, "two_mode") <- if (two_mode && nrow(x) == ncol(x)) TRUE
  x
}

is_two_mode <- function(x) {
  is.matrix(x) && (nrow(x) != ncol(x) || isTRUE(attr(x, "two_mode")))
}

# Decides the modes of a table from its labels. Returns them, with the order
# that makes the columns follow the rows.
table_modes <- function(rows, columns, where_row, where_column, two_mode) {
  check_read_labels(rows, where_row)
  check_read_labels(columns, where_column)
  totals <- grep("^(totals?|sum)$", c(rows, columns), ignore.case = TRUE)[1]
  if (!is.na(totals)) {
    place <- if (totals <= length(rows)) {
      where_row(totals)
    } else {
      where_column(totals - length(rows))
    }
    warn(
      "{listing(c(rows, columns)[totals])} at {place} is read as a node. Remove
       it if it holds totals."
    )
  }
  apart <- length(rows) != length(columns) && !any(rows %in% columns)
  if (two_mode %||% apart) {
    return(
      list(
        labels = list(rows, columns), order = seq_along(columns),
        two_mode = TRUE
      )
    )
  }
  stray <- which(!rows %in% columns)[1]
  rowless <- which(!columns %in% rows)[1]
  remedy <- "If rows and columns are different nodes,
    set {.code two_mode = TRUE}."
  if (!is.na(stray)) {
    abort(
      "The row label {listing(rows[stray])} at {where_row(stray)} is not among
       the column labels.", remedy
    )
  }
  if (!is.na(rowless)) {
    abort(
      "The column {listing(columns[rowless])} at {where_column(rowless)} has no
       row; the table may be truncated.", remedy
    )
  }
  list(
    labels = list(rows, rows), order = match(rows, columns), two_mode = FALSE
  )
}

# `edges` has `from` and `to` as positions in `labels`, `value`, `mutual` (the
# edge holds both ways) and `where`.
matrix_from_edges <- function(edges, labels, two_mode, options) {
  shape <- lengths(labels)
  check_network_size(shape[1], shape[2])
  count <- length(edges$from)
  values <- rep_len(edges$value, count)
  cells <- edges$from + (edges$to - 1) * as.numeric(shape[1])
  mutual <- rep_len(
    !two_mode & (edges$mutual | isFALSE(options$directed)), count
  )
  back <- which(mutual & edges$from != edges$to)
  mirror <- edges$to[back] + (edges$from[back] - 1) * as.numeric(shape[1])
  # An undirected list may give each edge in both directions.
  twin <- back[match(mirror, cells[back])]
  same <- match(values, values)
  alone <- is.na(twin) | same[twin] != same[back] | options$repeated != "error"
  source <- c(seq_len(count), back[alone])
  cells <- c(cells, mirror[alone])
  values <- values[source]
  again <- anyDuplicated(cells)
  if (again > 0 && options$repeated == "error") {
    edge <- sort(source[c(match(cells[again], cells), again)])
    abort(
      "The edge from {listing(labels[[1]][edges$from[edge[2]]])} to
       {listing(labels[[2]][edges$to[edge[2]]])} at {edges$where(edge[2])}
       repeats that at {edges$where(edge[1])}.",
      "Set {.code repeated = \"sum\"} or {.code \"max\"} to combine them."
    )
  }
  result <- matrix(0, shape[1], shape[2], dimnames = labels)
  if (again > 0 && options$repeated == "sum") {
    result[unique(cells)] <- rowsum(values, cells, reorder = FALSE)
  } else {
    last_wins <- if (again > 0) order(values) else seq_along(values)
    result[cells[last_wins]] <- values[last_wins]
  }
  mark_two_mode(result, two_mode)
}

# The rows `which` of a set of edges.
take_edges <- function(edges, which) {
  part <- lapply(edges[c("from", "to", "value", "mutual")], function(x) {
    rep_len(x, length(edges$from))[which]
  })
  c(part, where = function(i) edges$where(which[i]))
}

from_names <- paste0(
  "^(from|source|sender|ego|tail|origin|i|",
  "(node|actor|id|name|vertex)[ ._]?[1a])$"
)
to_names <- paste0(
  "^(to|target|receiver|alter|head|destination|j|",
  "(node|actor|id|name|vertex)[ ._]?[2b])$"
)

# The two columns that a header names as the ends of an edge, or NULL.
named_ends <- function(names) {
  ends <- c(grep(from_names, tolower(names)), grep(to_names, tolower(names)))
  # A matrix can have nodes called "i" and "j".
  if (length(ends) == 2 && (min(nchar(names[ends])) > 1 || identical(
    ends,
    1:2
  ))) {
    ends
  }
}

names_edges <- function(names, options) {
  !is.null(named_ends(names)) || is.character(options$weight) || any(
    grepl("^(weights?|value)$", tolower(names[-1]))
  )
}

# write.csv() puts the row numbers first, under no name.
is_row_numbers <- function(name, values) {
  name %in% c("", "X", "...1") && length(values) > 0 && identical(
    as.character(values), as.character(seq_along(values))
  )
}

# Each row naming the ego's alters looks like a two-mode table.
check_not_nominations <- function(x, options) {
  values <- unique(x[!is.na(x)])
  if (is.null(options$two_mode) && is_two_mode(x) && length(values) > 2 &&
    all(values %in% rownames(x))) {
    abort(
      "Every value in this table is one of its row labels, as in a list of
       nominations.",
      "Reshape it to an edge list, or set {.code two_mode = TRUE}."
    )
  }
  x
}

# Edge lists obey these options as they are built; this applies them to the
# rest.
apply_options <- function(x, options) {
  if (isFALSE(options$weight)) {
    x[] <- 1 * (x != 0)
  }
  if (is_two_mode(x)) {
    return(x)
  }
  if (isFALSE(options$directed) && !is_symmetric(x)) {
    halves <- Filter(
      function(half) all(x[half] %in% c(0, NA)),
      list(upper.tri(x), lower.tri(x))
    )
    if (length(halves) == 0) {
      abort(
        "{.code directed = FALSE} needs a symmetric matrix, or one with an empty
         half."
      )
    }
    x[halves[[1]]] <- t(x)[halves[[1]]]
  }
  if (!is.null(options$nodes)) {
    labels <- edge_labels(rownames(x), rownames(x), in_rows, options)[[1]]
    at <- match(rownames(x), labels)
    if (length(at) == 0) {
      abort("{.arg nodes} cannot be matched to a network with no labels.")
    }
    whole <- matrix(
      0, length(labels), length(labels),
      dimnames = list(labels, labels)
    )
    whole[at, at] <- x
    x <- structure(whole, nodes = attr(x, "nodes"))
  }
  x
}

# Which of the other columns, or edge attributes, hold tie values.
weight_names <- function(names, is_numeric, options, several = FALSE) {
  if (isFALSE(options$weight)) {
    return(NULL)
  }
  if (!is.null(options$weight)) {
    return(names[pick_terms(options$weight, names, "weight")])
  }
  usual <- names[grepl("^(weights?|value)$", tolower(names))]
  if (length(usual) == 1) {
    return(usual)
  }
  found <- names[is_numeric & !tolower(names) %in% c("", "id", "label", "na")]
  if (length(found) > 1 && !several) {
    abort(
      "Any of {listing(found)} could hold the tie values.", "Choose with {.fn
       as_sociomatrix}'s {.arg weight}; {.code FALSE} gives 0 and 1."
    )
  }
  if (length(found) > 0) {
    inform("Taking tie values from {listing(found)}; see {.arg weight}.")
  }
  found
}

# The labels in `nodes`, or else in the edges: as they appear, or by number.
edge_labels <- function(from, to, where, options) {
  empty <- which(is.na(from) | is.na(to) | from == "" | to == "")
  if (length(empty) > 0) {
    abort(
      "The edge at {where(empty[1])} lacks an end.", "List isolates in {.arg
       nodes}."
    )
  }
  seen <- if (isTRUE(options$two_mode)) {
    list(unique(from), unique(to))
  } else {
    list(unique(as.vector(rbind(from, to))))
  }
  nodes <- options$nodes
  if (is.null(nodes)) {
    lapply(seen, warn_look_alikes)
    return(rep_len(lapply(seen, function(x) {
      if (all(grepl("^[0-9]+$", x))) x[order(as.numeric(x))] else x
    }), 2))
  }
  sets <- if (is.data.frame(nodes)) {
    list(table_labels(nodes, seen[[1]]) %||% as_labels(nodes[[1]]))
  } else {
    lapply(if (is.list(nodes)) nodes else list(nodes), as_labels)
  }
  if (length(sets) != length(seen)) {
    expected(
      "nodes", "the labels of the nodes; for two modes, a list of two", nodes
    )
  }
  sets <- rep_len(unname(lapply(sets, check_labels, "nodes")), 2)
  unknown <- which(!from %in% sets[[1]] | !to %in% sets[[2]])[1]
  if (!is.na(unknown)) {
    abort(
      "The edge from {listing(from[unknown])} to {listing(to[unknown])} at
       {where(unknown)} has an end that is not in {.arg nodes}."
    )
  }
  sets
}

# In an edge list a slip of typing makes a new node.
warn_look_alikes <- function(labels) {
  plain <- iconv(
    gsub("\\p{M}", "", labels, perl = TRUE), "UTF-8", "ASCII//TRANSLIT"
  )
  keys <- gsub("[^a-z0-9?]", "", tolower(plain))
  keys[grepl("?", keys, fixed = TRUE) | !grepl("[a-z]", keys)] <- NA
  twin <- anyDuplicated(keys, incomparables = NA)
  if (twin > 0) {
    warn(
      "The labels {listing(labels[keys %in% keys[twin]])} look alike, and are
       read as different nodes.", "Correct them, or list all labels in {.arg
       nodes}."
    )
  }
}

# as.character() would write 100000 as "1e+05".
as_labels <- function(x) {
  if (is.double(x) && !is.object(x)) {
    replace(sprintf(ifelse(x == round(x), "%.0f", "%.15g"), x), is.na(x), NA)
  } else {
    as.character(x)
  }
}

# `columns` lists the columns beside the two ends; `as_values` reads one.
networks_from_edge_list <- function(
  from, to, columns, where, options,
  is_numeric, as_values, several
) {
  labels <- edge_labels(from, to, where, options)
  edges <- list(
    from = match(from, labels[[1]]), to = match(to, labels[[2]]),
    mutual = FALSE, where = where
  )
  # Gephi says in a column which edges are undirected.
  kinds <- columns[tolower(names(columns)) == "type"]
  if (length(kinds) == 1 &&
    all(tolower(unique(kinds[[1]])) %in% c("directed", "undirected"))) {
    edges$mutual <- tolower(kinds[[1]]) == "undirected"
    columns[names(kinds)] <- NULL
  }
  dividers <- several & !names(columns) %in% options$weight &
    grepl("^(relation|layer|network|type|time|wave)$", tolower(names(columns)))
  parts <- list(seq_along(from))
  if (any(dividers)) {
    keys <- do.call(paste, c(unname(columns[dividers]), sep = "_"))
    parts <- split(parts[[1]], factor(keys, unique(keys)))
    columns <- columns[!dividers]
  }
  chosen <- weight_names(
    names(columns), vapply(columns, is_numeric, NA), options,
    several && !any(dividers)
  )
  unused <- setdiff(names(columns), c(chosen, ""))
  if (length(unused) > 0 && is.null(options$weight)) {
    inform("Not using {listing(unused)} beside the edges.")
  }
  weights <- if (length(chosen) > 0) {
    lapply(stats::setNames(nm = chosen), as_values)
  } else {
    list(1)
  }
  check_network_size(
    length(labels[[1]]), length(labels[[2]]), length(weights) * length(parts)
  )
  build <- function(value, part) {
    matrix_from_edges(
      take_edges(c(edges, list(value = value)), part), labels,
      isTRUE(options$two_mode), options
    )
  }
  networks <- Map(build, weights, parts)
  names(networks) <- names(parts) %||% if (length(weights) > 1) names(weights)
  attr(networks, "nodes") <- node_attributes(options$nodes, labels[[1]])
  networks
}

node_attributes <- function(nodes, labels) {
  if (is.data.frame(nodes) && ncol(nodes) > 0) {
    `rownames<-`(
      as.data.frame(nodes), labels
    )
  }
}

# Fills in labels that are left out.
complete_labels <- function(rows, columns, shape, two_mode) {
  numbered <- numbered_labels(shape, two_mode)
  list(
    rows %||% (if (!two_mode) columns) %||% numbered[[1]],
    columns %||% (if (!two_mode) rows) %||% numbered[[2]]
  )
}
