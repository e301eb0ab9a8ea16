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
        name = name, value = convert_network(value, name), reversed = reversed
      ))
    }
    # A function that flattens a network into n^2 values wants dyads instead.
    sizes <- vapply(networks_in(expr, scope), length, numeric(1))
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

networks_in <- function(expr, scope) {
  names <- stats::setNames(nm = all.vars(expr))
  values <- lapply(names, function(name) {
    scope$data[[name]] %||% get0(name, scope$envir)
  })
  Filter(is_network, values)
}

# Evaluates on whole matrices, as t(x) or x %*% y need.
evaluate_whole <- function(expr, scope) {
  name <- deparse1(expr)
  if (name %in% setdiff(names(scope$nodes), names(scope$data)) &&
    !is_network(get0(name, scope$envir))) {
    abort(
      "{.var {name}} is a node variable, not a network.",
      "Write {.code same({name})}, {.code absdiff({name})},
       {.code sender({name})} or {.code receiver({name})}."
    )
  }
  data <- scope$data
  # R's own operators pair matrices by position, so line them up first.
  labelled <- Filter(
    function(x) is.matrix(x) && nrow(x) == ncol(x) && !is.null(rownames(x)),
    if (is.call(expr)) networks_in(expr, scope)
  )
  for (other in names(labelled)[-1]) {
    labels <- rownames(labelled[[1]])
    if (setequal(labels, rownames(labelled[[other]])) &&
      setequal(labels, colnames(labelled[[other]]))) {
      data[[other]] <- labelled[[other]][labels, labels]
    }
  }
  naming_errors(eval(expr, data, scope$envir), name)
}
