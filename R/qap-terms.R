# Reads the variables of a network formula. Each expression is cut into
# "sources" (networks and node terms) and a remainder that is evaluated on
# their cells, so that scale(x) or factor(x) see dyads as lm() would see rows.

node_terms <- list(
  sender = function(from, to) from,
  receiver = function(from, to) to,
  same = function(from, to) as.numeric(from == to),
  absdiff = function(from, to) abs(as.numeric(from) - as.numeric(to))
)

# These recycle their arguments, so a node variable would land in wrong cells.
recycling_functions <- c(
  "+", "-", "*", "/", "^", "%%", "%/%", "==", "!=", "<", "<=", ">", ">=", "&",
  "|", "xor", "ifelse", "pmin", "pmax", "interaction", "paste", "paste0",
  "cbind"
)

dyad_functions <- c(
  recycling_functions, "(", "!", "I", "offset", "abs", "sign", "sqrt", "exp",
  "expm1", "log", "log1p", "log2", "log10", "round", "floor", "ceiling",
  "trunc", "sin", "cos", "asin", "asinh", "atanh", "tanh", "qlogis", "plogis",
  "is.na", "as.numeric", "as.double", "as.integer", "as.logical",
  "as.character", "as.factor", "factor", "ordered", "relevel", "C", "cut",
  "%in%", "rank", "scale", "poly", "ns", "bs", "mean", "median", "sd", "var",
  "quantile", "min", "max", "sum"
)

function_name <- function(call) {
  head <- call[[1]]
  if (is.call(head) && identical(head[[1]], quote(`::`))) {
    head <- head[[3]]
  }
  if (is.symbol(head)) as.character(head) else ""
}

called_functions <- function(expr) {
  if (is.call(expr)) {
    c(function_name(expr), unlist(lapply(as.list(expr), called_functions)))
  }
}

# Returns the sources, and the expressions rewritten to refer to them.
find_sources <- function(expressions, data, nodes, envir) {
  scope <- new.env()
  scope$data <- data
  scope$nodes <- nodes
  scope$envir <- envir
  scope$sources <- list()
  rewritten <- lapply(expressions, rewrite, scope = scope, reversed = FALSE)
  list(
    sources = scope$sources, expressions = rewritten, data = data, envir = envir
  )
}

add_source <- function(scope, ...) {
  source <- list(...)
  key <- paste0(".", source$term, if (source$reversed) "'", " ", source$name)
  scope$sources[[key]] <- source
  as.symbol(key)
}

rewrite <- function(expr, scope, reversed) {
  if (!is.language(expr)) {
    return(expr)
  }
  fun <- if (is.call(expr)) function_name(expr) else ""
  own_terms <- c("reciprocal", names(node_terms))
  if (fun %in% own_terms) {
    return(rewrite_own_term(expr, fun, scope, reversed))
  }
  if (!fun %in% dyad_functions && !any(called_functions(expr) %in% own_terms)) {
    name <- deparse1(expr)
    value <- evaluate_whole(expr, scope)
    if (is_network(value)) {
      return(add_source(
        scope,
        name = name, value = value, reversed = reversed
      ))
    }
    # A function that flattens a network into n^2 values wants dyads instead.
    sizes <- vapply(
      network_operands(expr, scope$data, scope$envir), length, numeric(1)
    )
    if (!is.call(expr) || !length(value) %in% sizes) {
      return(if (is.atomic(value)) value else expr)
    }
  }
  for (i in seq_along(expr)[-1]) {
    expr[i] <- list(rewrite(expr[[i]], scope, reversed))
    if (fun %in% recycling_functions) {
      check_not_recycled(expr[[i]], fun)
    }
  }
  expr
}

rewrite_own_term <- function(expr, fun, scope, reversed) {
  if (length(expr) != 2) {
    abort("{.code {deparse1(expr)}} must have exactly one argument.")
  }
  if (fun == "reciprocal") {
    return(rewrite(expr[[2]], scope, !reversed))
  }
  add_source(
    scope,
    name = deparse1(expr[[2]]), term = fun, expr = expr[[2]],
    reversed = reversed
  )
}

check_not_recycled <- function(operand, fun) {
  if (is.atomic(operand) && length(operand) > 1) {
    abort(
      "{.code {fun}} would recycle {describe(operand)} over the dyads.",
      "Put a node variable inside {.fn sender}, {.fn receiver}, {.fn same} or
       {.fn absdiff}."
    )
  }
}

# Evaluates on whole matrices, as t(x) or x %*% y need.
evaluate_whole <- function(expr, scope) {
  for (name in setdiff(
    intersect(looked_up(expr), names(scope$nodes)), names(scope$data)
  )) {
    if (!is_network(get0(name, scope$envir))) {
      abort(
        "{.var {name}} is a node variable, not a network.",
        "Write {.code same({name})}, {.code absdiff({name})}, {.code
         sender({name})} or {.code receiver({name})}."
      )
    }
  }
  naming_errors(
    eval(expr, line_up(expr, scope$data, scope$envir), scope$envir),
    deparse1(expr)
  )
}

# The networks that an expression names, as x, x$y or x[[1]].
network_operands <- function(expr, data, envir) {
  if (is.symbol(expr) || (is.call(expr) &&
    function_name(expr) %in% c("$", "[["))) {
    value <- tryCatch(eval(expr, data, envir), error = function(cause) NULL)
    if (is.matrix(value) || inherits(value, "dist")) {
      stats::setNames(list(value), deparse1(expr))
    }
  } else if (is.call(expr)) {
    # An empty argument, as in x[i, ], has no value.
    arguments <- as.list(expr)[nzchar(as.character(expr))][-1]
    do.call(c, unname(lapply(arguments, network_operands, data, envir)))
  }
}

# R pairs matrices by position, so those in one expression must list their nodes
# in one order. Returns `data` with reordered copies.
line_up <- function(expr, data, envir) {
  operands <- network_operands(expr, data, envir)
  seen <- list()
  for (name in unique(names(operands))) {
    x <- operands[[name]]
    labels <- if (is.matrix(x)) {
      list(rownames(x), colnames(x))
    } else {
      rep(list(node_labels(x)), 2)
    }
    wanted <- labels
    for (k in which(lengths(labels) > 0)) {
      seen <- c(seen, labels[k])
      wanted[[k]] <- Find(function(other) {
        setequal(other, labels[[k]]) && length(other) == length(labels[[k]])
      }, seen)
    }
    if (identical(wanted, labels)) {
      next
    }
    if (!is.matrix(x) || any(lengths(labels) == 0) ||
      name != make.names(name)) {
      abort(
        "{.var {name}} lists its nodes in another order than the rest of {.code
         {deparse1(expr)}}.",
        "Reorder it, or give it a plain name as a labelled matrix."
      )
    }
    data[[name]] <- x[wanted[[1]], wanted[[2]], drop = FALSE]
  }
  data
}
