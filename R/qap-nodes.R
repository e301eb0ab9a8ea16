# Node variables, put in the order of the networks' nodes.

check_nodes <- function(nodes) {
  if (inherits(nodes, c("igraph", "network"))) {
    return(attr(convert_network(nodes, "nodes"), "nodes"))
  }
  if (!is.null(nodes) && !is.list(nodes)) {
    expected("nodes", "a data frame with one row a node", nodes)
  }
  nodes
}

# The labels of a node table: its row names or the column that holds the
# networks' labels. NULL when it has none.
table_labels <- function(nodes, wanted) {
  is_text <- vapply(nodes, function(x) is.character(x) || is.factor(x), TRUE)
  is_key <- grepl(
    "^(name|label|id|node|actor|vertex[._]name)s?$", tolower(names(nodes))
  )
  rows <- attr(nodes, "row.names")
  candidates <- c(
    if (is.character(rows)) list(rows),
    lapply(c(nodes[is_key], nodes[is_text & !is_key]), as.character)
  )
  found <- vapply(candidates, function(x) sum(wanted %in% x), numeric(1))
  if (any(found > 0)) {
    candidates[[which.max(found)]]
  } else if (is.character(rows)) {
    rows
  } else if (any(is_key & is_text)) {
    as.character(nodes[[which.max(is_key & is_text)]])
  }
}

# The node variables that came with the networks or with their list. Of two with
# one name, the first counts.
carried_variables <- function(networks, shared) {
  tables <- c(list(shared), lapply(unname(networks), attr, "nodes"))
  do.call(c, lapply(Filter(is.data.frame, tables), function(table) {
    labels <- if (is.character(attr(table, "row.names"))) rownames(table)
    lapply(table, function(values) stats::setNames(values, labels))
  }))
}

# A two-mode term needs values only in the modes that it looks at. `nodes` may
# be a list of two tables, or one table or vector for both modes.
values_by_mode <- function(source, found, nodes, matched) {
  if (is.null(matched$columns)) {
    return(node_values(source, found, nodes, matched))
  }
  tables <- if (is_table_list(nodes)) nodes else list(nodes, nodes)
  needed <- source$term != c("receiver", "sender")
  values <- lapply(1:2, function(mode) {
    own <- c(
      matched$modes[[mode]],
      list(among = matched$n + matched$columns, before = (mode - 1) * matched$n)
    )
    if (needed[mode]) node_values(source, found, tables[[mode]], own)
  })
  values[!needed] <- lapply(
    c(matched$n, matched$columns)[!needed],
    function(n) values[needed][[1]][rep(NA_integer_, n)]
  )
  join_parts(values, source$name)
}

is_table_list <- function(nodes) {
  is.list(nodes) && !is.data.frame(nodes) && length(nodes) > 0 && all(
    vapply(nodes, is.list, NA)
  )
}

node_values <- function(source, found, nodes, matched) {
  name <- source$name
  values <- naming_errors(
    eval(
      source$expr, c(as.list(nodes), found$attributes, found$data), found$envir
    ), name
  )
  if (is.null(values) || !is.atomic(values) || NCOL(values) != 1) {
    expected(name, "a vector with one value a node", values)
  }
  if (source$term == "absdiff" && (is.factor(values) || is.character(values))) {
    abort(
      "{.code absdiff({name})} needs numbers, and {.var {name}} holds
       categories.",
      "Use {.code same({name})}."
    )
  }
  labels <- if (is.matrix(values)) rownames(values) else names(values)
  if (is.null(labels) && any(all.vars(source$expr) %in% names(nodes))) {
    labels <- table_labels(nodes, matched$labels)
  }
  # Functions such as cut() drop the names of the variable that they were given.
  source_names <- lapply(
    c(as.list(nodes), found$attributes)[all.vars(source$expr)], names
  )
  labels <- labels %||% Find(function(names) {
    length(names) == length(values)
  }, source_names)
  dim(values) <- NULL
  unname(values)[node_positions(labels, length(values), matched, name)]
}

node_positions <- function(labels, count, matched, name) {
  if (is.null(labels) || is.null(matched$labels)) {
    if (isTRUE(count == matched$among)) {
      return(matched$before + seq_len(matched$n))
    }
    if (count != matched$n) {
      abort(
        "Sizes differ: {.var {name}} has {count} value{?s} and the networks have
         {matched$n} nodes."
      )
    }
    check_one_order(matched, name)
    return(seq_len(count))
  }
  check_labels(labels[labels %in% matched$labels], name)
  absent <- setdiff(matched$labels, labels)
  if (length(absent) > 0) {
    abort(
      "The labels of {.var {name}} do not match the networks': it has no value
       for {listing(absent)}.",
      "Its labels are {listing(labels)}."
    )
  }
  match(matched$labels, labels)
}
