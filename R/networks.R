# Checks of network arguments, and matching of their nodes by label.

is_network <- function(x) {
  is.matrix(x) || inherits(
    x, c("data.frame", "dist", "igraph", "network", "Matrix")
  )
}

node_count <- function(x) {
  if (inherits(x, "dist")) attr(x, "Size") else nrow(x)
}

node_labels <- function(x) {
  labels <- if (inherits(x, "dist")) attr(x, "Labels") else rownames(x)
  if (!is.null(labels)) as.character(labels)
}

# Returns a dist object, or a square matrix whose columns follow its rows.
check_network <- function(x, name) {
  x <- convert_network(x, name)
  if (inherits(x, "dist")) {
    if (!is.numeric(x) || !isTRUE(length(x) == choose(node_count(x), 2))) {
      abort(
        "{.var {name}} is a damaged dist object: its size and length differ."
      )
    }
    check_labels(node_labels(x), name)
    return(x)
  }
  if (is_two_mode(x)) {
    abort(
      "{.var {name}} is not square, or has two modes: it has {nrow(x)} rows and
       {ncol(x)} columns.",
      "A network has one row and one column for each node."
    )
  }
  align_columns(x, name)
}

align_columns <- function(x, name) {
  rows <- check_labels(rownames(x), name)
  columns <- check_labels(colnames(x), name)
  if (identical(rows, columns)) {
    return(x)
  }
  # read.csv() mends column labels and leaves row labels as typed.
  mended <- identical(make.names(rows, unique = TRUE), columns)
  if (!is.null(rows) && !is.null(columns) && !mended) {
    x[] <- x[, match_labels(rows, columns, name, name, c("rows", "columns"))]
  }
  dimnames(x) <- list(rows %||% columns, rows %||% columns)
  x
}

# The position of each of `wanted` among `labels`; the two sets must be equal.
match_labels <- function(wanted, labels, wanted_name, name, parts = NULL) {
  if (!setequal(wanted, labels)) {
    owners <- paste0(
      if (!is.null(parts)) paste0("the ", parts, " of "),
      "`", c(wanted_name, name), "`"
    )
    only <- list(setdiff(wanted, labels), setdiff(labels, wanted))
    lines <- sprintf("Only in {owners[%d]}: {listing(only[[%1$d]])}.", 1:2)
    abort(
      "The labels of {owners[1]} and {owners[2]} do not match.",
      lines[lengths(only) > 0],
      "Correct the labels, or remove them with {.fn unname} to match by
       position."
    )
  }
  match(wanted, labels)
}

# Puts named, checked networks on the node order of the first labelled one.
# Returns the size, the labels, and each network's positions of those nodes.
match_nodes <- function(networks) {
  names <- names(networks)
  sizes <- vapply(networks, node_count, numeric(1))
  labels <- lapply(networks, node_labels)
  labelled <- lengths(labels) > 0
  first <- which.max(labelled)
  orders <- lapply(seq_along(networks), function(i) {
    if (sizes[i] != sizes[first]) {
      odd <- union(
        setdiff(labels[[first]], labels[[i]]),
        setdiff(labels[[i]], labels[[first]])
      )
      abort(
        "Sizes differ: {.var {names[first]}} has {sizes[first]} nodes and
         {.var {names[i]}} has {sizes[i]}.",
        if (labelled[i]) "Only one of them has {listing(odd)}.",
        "All networks must have the same nodes."
      )
    }
    if (labelled[i]) {
      match_labels(labels[[first]], labels[[i]], names[first], names[i])
    } else {
      seq_len(sizes[i])
    }
  })
  matched <- list(
    n = sizes[[first]], labels = labels[[first]], orders = orders,
    reordered = any(vapply(orders, is.unsorted, logical(1)))
  )
  if (!all(labelled)) {
    check_one_order(matched, names[!labelled][1])
  }
  matched
}

check_one_order <- function(matched, name) {
  if (matched$reordered) {
    abort(
      "{.var {name}} has no labels, and the labelled networks list their nodes
       in different orders, so it cannot be matched by position.",
      "Label {.var {name}}."
    )
  }
}

# A named list of networks, from a list or from the slices of an array.
as_network_list <- function(x, name) {
  if (is.array(x) && length(dim(x)) == 3) {
    slices <- lapply(seq_len(dim(x)[3]), function(k) {
      matrix(x[, , k], nrow(x), dimnames = dimnames(x)[1:2])
    })
    return(stats::setNames(slices, dimnames(x)[[3]]))
  }
  if (!is.list(x) || is_network(x)) {
    expected(name, "a list of networks or a three-way array", x)
  }
  x
}

# As match_nodes(), with the columns numbered and labelled after the rows.
match_two_modes <- function(networks) {
  for (name in names(networks)) {
    if (!is.matrix(networks[[name]])) {
      expected(name, "a matrix, for two-mode data", networks[[name]])
    }
  }
  modes <- lapply(1:2, function(mode) {
    # Each mode is matched as a network of its own, with no ties.
    match_nodes(Map(function(x, name) {
      labels <- check_labels(dimnames(x)[[mode]], name)
      matrix(0, dim(x)[mode], 0, dimnames = list(labels, NULL))
    }, networks, names(networks)))
  })
  given <- lapply(modes, `[[`, "labels")
  shape <- c(modes[[1]]$n, modes[[2]]$n)
  list(
    n = shape[1], columns = shape[2], modes = modes,
    labels = if (any(lengths(given) > 0)) {
      unlist(
        complete_labels(given[[1]], given[[2]], shape, TRUE)
      )
    },
    orders = Map(function(rows, columns) {
      c(rows, length(rows) + columns)
    }, modes[[1]]$orders, modes[[2]]$orders)
  )
}

align_two_mode <- function(networks) {
  modes <- match_two_modes(networks)$modes
  Map(function(x, rows, columns) {
    `dimnames<-`(x[rows, columns, drop = FALSE], lapply(modes, `[[`, "labels"))
  }, networks, modes[[1]]$orders, modes[[2]]$orders)
}

# One network or several, as labelled matrices on the same nodes, with their
# number of modes and any node variables.
aligned_networks <- function(x, two_mode) {
  networks <- if (is_network(x) || (!is.list(x) && length(dim(x)) != 3)) {
    list(x = x)
  } else {
    as_network_list(x, "x")
  }
  if (length(networks) == 0) {
    expected("x", "a network or a list of networks", x)
  }
  names(networks) <- relation_names(networks)
  networks <- Map(convert_network, networks, names(networks))
  nodes <- attr(x, "nodes") %||% attr(networks[[1]], "nodes")
  two_mode <- check_flag(
    two_mode %||% guess_two_mode(x, networks[[1]]), "two_mode"
  )
  networks <- if (two_mode) {
    align_two_mode(networks)
  } else {
    align_one_mode(networks)
  }
  labels <- complete_labels(
    rownames(networks[[1]]), colnames(networks[[1]]), dim(networks[[1]]),
    two_mode
  )
  list(
    networks = lapply(networks, `dimnames<-`, labels), two_mode = two_mode,
    nodes = nodes
  )
}

# Not every oblong shape means two sets of nodes.
guess_two_mode <- function(x, first, name = "x") {
  remedy <- "If it has two modes, set {.code two_mode = TRUE}."
  if (is_two_mode(first) && length(dim(x)) == 3 && dim(x)[2] == dim(x)[3]) {
    abort(
      "{.arg x} seems to have its relations first, as in sna; use {.code
       aperm(x, c(2, 3, 1))}.", remedy
    )
  }
  if (NROW(first) != NCOL(first) && length(
    intersect(rownames(first), colnames(first))
  ) > 1 &&
    !all(grepl("^[0-9]+$", colnames(first)))) {
    abort(
      "{.var {name}} is not square, yet its rows and columns share labels.",
      remedy
    )
  }
  is_two_mode(first)
}

relation_names <- function(relations) {
  given <- names(relations) %||% character(length(relations))
  make.unique(
    ifelse(nzchar(given), given, sprintf("x[[%d]]", seq_along(given)))
  )
}

align_one_mode <- function(relations) {
  relations <- Map(check_network, relations, names(relations))
  matched <- match_nodes(relations)
  Map(function(network, order) {
    if (inherits(network, "dist")) {
      network <- as.matrix(network)
    }
    `dimnames<-`(
      network[order, order, drop = FALSE], list(matched$labels, matched$labels)
    )
  }, relations, matched$orders)
}

is_key_name <- function(names) {
  grepl("^(node|actor|#)s?$|(^|[._ ])(name|label|id)s?$", tolower(names))
}

# The labels of a node table: its row names or the column that holds the
# `wanted` labels. NULL when it has nothing that could be labels.
table_labels <- function(nodes, wanted) {
  rows <- attr(nodes, "row.names")
  is_key <- is_key_name(names(nodes))
  is_unique <- vapply(nodes, function(x) is.atomic(x) && !anyDuplicated(x), NA)
  is_text <- vapply(nodes, function(x) is.character(x) || is.factor(x), NA)
  # These are labels whether they match or not.
  sure <- c(
    if (is.character(rows)) list(rows),
    lapply(c(nodes[is_key], nodes[is_text & is_unique & !is_key]), as_labels)
  )
  # Other numbers count only if they hold every label, and a ranking would hold
  # the labels 1 to n by accident.
  numbers <- c(
    if (is.data.frame(nodes) && .row_names_info(nodes) > 0) list(rows),
    if (!setequal(
      wanted,
      seq_along(wanted)
    )) {
      nodes[is_unique & !is_key & !is_text]
    }
  )
  candidates <- c(sure, Filter(function(x) {
    length(wanted) > 0 && all(wanted %in% x)
  }, lapply(numbers, as_labels)))
  if (length(candidates) > 0) {
    candidates[[which.max(vapply(candidates, function(x) {
      sum(wanted %in% x)
    }, numeric(1)))]]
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
