# Pooled networks and strata.

is_plain_list <- function(x) {
  is.list(x) && !is_network(x) && length(x) > 0
}

is_network_list <- function(x) {
  is_plain_list(x) && all(vapply(x, is_network, NA))
}

# The variables that an expression uses as they are, and not by x$y or f(x).
bare_variables <- function(expr) {
  if (is.symbol(expr)) {
    as.character(expr)
  } else if (is.call(expr) &&
    function_name(expr) %in% c(dyad_functions, "~", ":", "reciprocal")) {
    unlist(lapply(as.list(unclass(expr))[-1], bare_variables))
  }
}

# One list(data, nodes) for each network; it has names only when they are
# pooled.
split_pool <- function(formula, data, nodes, name = "data") {
  pooled <- NULL
  holds_networks <- function(x) is_plain_list(x) || length(dim(x)) == 3
  if (is_plain_list(data) && all(vapply(data, holds_networks, NA)) &&
    !any(all.vars(formula) %in% names(data))) {
    pooled <- lapply(data, check_network_data, name)
  } else {
    data <- check_network_data(data, name)
    used <- stats::setNames(
      nm = union(
        bare_variables(formula), if ("." %in% all.vars(formula)) names(data)
      )
    )
    lists <- Filter(is_network_list, lapply(used, function(v) {
      data[[v]] %||% get0(v, environment(formula))
    }))
    if (length(lists) > 0) {
      model <- Find(function(x) !is.null(names(x)), lists) %||% lists[[1]]
      lists <- Map(for_networks, lists, names(lists), list(model))
      pooled <- lapply(seq_along(lists[[1]]), function(k) {
        replace(data, names(lists), lapply(lists, `[[`, k))
      })
      names(pooled) <- names(model)
    }
  }
  if (is.null(pooled)) {
    return(list(list(data = data, nodes = nodes)))
  }
  tables <- if (is_table_list(nodes)) {
    for_networks(nodes, "nodes", pooled)
  } else {
    list(nodes)
  }
  given <- names(pooled) %||% character(length(pooled))
  stats::setNames(
    Map(function(data, nodes) list(data = data, nodes = nodes), pooled, tables),
    check_labels(
      ifelse(nzchar(given), given, as.character(seq_along(given))), name
    )
  )
}

# A list with one element for each of the pooled `networks`, in their order.
for_networks <- function(x, name, networks) {
  if (length(x) != length(networks)) {
    abort(
      "{.var {name}} has {length(x)} element{?s} for {length(networks)} pooled
       networks."
    )
  }
  if (is.null(names(networks))) x else in_named_order(x, names(networks), name)
}

# An error says which of the pooled networks it concerns.
for_each_part <- function(parts, fun) {
  if (is.null(names(parts))) {
    return(list(fun(parts[[1]], 1)))
  }
  Map(function(part, k) {
    in_context(fun(part, k), "In network {listing(names(parts)[k])}:")
  }, parts, seq_along(parts))
}

check_alike <- function(parts) {
  shape <- function(part) list(part$expressions, is.null(part$matched$columns))
  odd <- Position(function(part) {
    !identical(shape(part), shape(parts[[1]]))
  }, parts)
  if (!is.na(odd)) {
    abort(
      "The formula does not read the same in the networks
       {listing(names(parts)[c(1, odd)])}.",
      "Each needs the same variables and number of modes; make a network-level
       value a matrix."
    )
  }
  parts
}

# c() would turn a factor beside text into its codes.
join_parts <- function(values, name) {
  if (length(values) == 1) {
    return(values[[1]])
  }
  worded <- vapply(values, function(x) is.factor(x) || is.character(x), NA)
  if (any(worded) && !all(worded)) {
    abort(
      "{.var {name}} holds categories in one network or mode and numbers in
       another."
    )
  }
  if (any(worded) && !all(vapply(values, is.factor, NA))) {
    values <- lapply(values, as.character)
  }
  do.call(c, unname(values))
}

# One number a node; those that share it may swap places. `strata` has the
# user's unevaluated `expr` and its `envir`, and a function for its `value`.
node_strata <- function(strata, parts, kept) {
  first_seen(unlist(for_each_part(parts, function(part, k) {
    mode <- kept[[k]] > part$matched$n
    if (is.null(strata$expr)) {
      return(paste(k, mode))
    }
    values <- part_strata(strata, part, k, parts)[kept[[k]]]
    if (anyNA(values)) {
      abort(
        "{.arg strata} is missing for {sum(is.na(values))} node{?s}. Give such
         nodes a stratum of their own."
      )
    }
    paste(k, mode, if (!is.null(values)) first_seen(values))
  }), use.names = FALSE))
}

part_strata <- function(strata, part, k, parts) {
  # Node variables are looked up by node_values(), which also matches labels.
  known <- c(
    names(part$attributes),
    if (is_table_list(part$nodes)) {
      unlist(lapply(part$nodes, names))
    } else {
      names(part$nodes)
    }
  )
  expr <- strata$expr
  part$envir <- strata$envir
  if (!any(looked_up(expr) %in% known) || (is.call(expr) &&
    function_name(expr) == "~")) {
    expr <- naming_errors(strata$value(), "strata")
    if (is.null(expr) && is.call(strata$expr) &&
      function_name(strata$expr) %in% c("$", "[[")) {
      abort(
        "{.arg strata} is NULL: {.code {deparse1(strata$expr)}} does not exist."
      )
    }
    if (is_plain_list(expr) && !is.null(names(parts))) {
      expr <- for_networks(expr, "strata", parts)[[k]]
    }
  }
  if (inherits(expr, "formula")) {
    part$envir <- environment(expr)
    expr <- as.call(
      c(join_keys, as.list(attr(stats::terms(expr), "variables"))[-1])
    )
  } else if (is.character(expr) && length(expr) == 1) {
    expr <- as.symbol(expr)
  } else if (is_plain_list(expr)) {
    expr <- unlist(lapply(unname(expr), function(x) {
      stats::setNames(as.character(x), names(x))
    }))
  }
  if (!is.null(expr)) {
    values_by_mode(
      list(name = "strata", term = "same", expr = expr), part, part$nodes,
      part$matched
    )
  }
}

# The combinations of several variables; missing where any is.
join_keys <- function(...) {
  stats::setNames(as.integer(interaction(..., drop = TRUE)), names(..1))
}
