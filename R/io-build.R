# Options, labels and modes of a network, whatever it was read from.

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

# Fills in labels that are left out.
complete_labels <- function(rows, columns, shape, two_mode) {
  numbered <- numbered_labels(shape, two_mode)
  list(
    rows %||% (if (!two_mode) columns) %||% numbered[[1]],
    columns %||% (if (!two_mode) rows) %||% numbered[[2]]
  )
}
