# Networks as vectors of dyads ("cells"). A grid is list(n, directed, labels);
# src/qap_cells.h fixes the order of its cells.

cell_count <- function(grid) {
  grid$n * (grid$n - 1) / if (grid$directed) 1 else 2
}

# The sender and receiver of every cell.
cell_nodes <- function(grid) {
  n <- as.integer(grid$n)
  if (grid$directed) {
    receiver <- rep(seq_len(n), each = n - 1)
    sender <- rep(seq_len(n - 1), n)
    list(sender = sender + (sender >= receiver), receiver = receiver)
  } else {
    below <- n - seq_len(n - 1)
    list(
      sender = sequence(below, from = seq_len(n - 1) + 1L),
      receiver = rep(seq_len(n - 1), below)
    )
  }
}

# The cells of x[order, order], in the type of x.
take_cells <- function(x, grid, order = seq_len(grid$n)) {
  if (inherits(x, "dist")) {
    if (!grid$directed && identical(order, seq_len(node_count(x)))) {
      return(as.double(x))
    }
    x <- spread_cells(x, list(n = node_count(x), directed = FALSE))
  }
  cells <- .Call(C_take_cells, grid, as_codes(x), order)
  if (is.factor(x)) {
    factor(levels(x)[cells], levels(x), ordered = is.ordered(x))
  } else if (is.character(x)) {
    x[cells]
  } else if (is.logical(x)) {
    as.logical(cells)
  } else {
    cells
  }
}

# A double matrix; text becomes the position where each value first occurs.
as_codes <- function(x) {
  if (is.double(x)) {
    return(x)
  }
  codes <- if (is.character(x)) match(x, x, incomparables = NA) else unclass(x)
  matrix(as.double(codes), nrow(x))
}

spread_cells <- function(cells, grid) {
  matrix <- .Call(C_spread_cells, grid, as.double(cells))
  if (!is.null(grid$labels)) {
    dimnames(matrix) <- list(grid$labels, grid$labels)
  }
  matrix
}

permute_cells <- function(cells, grid, order) {
  take_cells(spread_cells(cells, grid), grid, order)
}

is_symmetric <- function(x) {
  inherits(x, "dist") || .Call(C_is_symmetric, as_codes(x))
}

# For a variable on a directed grid; it may have several columns.
has_symmetric_cells <- function(values, grid) {
  values <- as.matrix(unclass(values))
  codes <- as_codes(values)
  for (k in seq_len(ncol(codes))) {
    if (!is_symmetric(spread_cells(codes[, k], grid))) {
      return(FALSE)
    }
  }
  TRUE
}

# "from A to B", for messages.
describe_cell <- function(cell, grid) {
  nodes <- vapply(cell_nodes(grid), `[`, integer(1), cell)
  labels <- grid$labels[nodes] %||% paste("node", nodes)
  paste("from", labels[1], "to", labels[2])
}
