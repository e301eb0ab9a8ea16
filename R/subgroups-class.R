# `groups` has one vector a mode; the second mode's groups follow the first's.
join_modes <- function(groups, data) {
  groups <- lapply(groups, first_seen)
  if (data$two_mode) {
    groups[[2]] <- groups[[2]] + max(groups[[1]])
  }
  stats::setNames(unlist(groups), unlist(mode_labels(data)))
}

new_subgroups <- function(data, groups, method, description, ...) {
  structure(list(
    partition = join_modes(groups, data), method = method,
    description = description, data = data, ..., format = 1L
  ), class = "subgroups")
}

check_subgroups <- function(fit) {
  check_class(
    fit, "subgroups", "a subgroups_*() function or as_subgroups()", "fit"
  )
}

# The groups of the rows and of the columns.
margin_groups <- function(fit) {
  rows <- seq_len(nrow(fit$data$ties))
  list(
    fit$partition[rows], fit$partition[if (fit$data$two_mode) -rows else rows]
  )
}

group_names <- function(fit) {
  fit$group_names %||% as.character(seq_len(max(fit$partition)))
}

#' Subgroups chosen beforehand or by eye
#'
#' Wraps a partition of your own, so that [block_image()] and the plots work on
#' it. This is the last step of Iacobucci's by-eye methods; see
#' [plot.subgroups()].
#'
#' @inheritParams subgroups_concor
#' @param partition Vector of any type with one group label an actor, matched
#'   by name when it has names; or a list of groups, each a vector of actors'
#'   labels or positions. For two-mode data, the rows and then the columns.
#' @inherit subgroups_concor return
#' @examples
#' factions <- as_subgroups(sampson$like4, sampson_monks$faction)
#' block_image(factions)
#' @export
as_subgroups <- function(x, partition, two_mode = NULL) {
  data <- subgroup_data(x, two_mode)
  labels <- mode_labels(data)
  groups <- match_groups(partition, unlist(labels), "partition")
  groups <- unname(split(groups, rep(seq_along(labels), lengths(labels))))
  levels <- lapply(groups, function(group) levels(factor(group)))
  fit <- new_subgroups(
    data, groups, "given", "Subgroups as given",
    group_names = unlist(levels)
  )
  # The user's own order of the groups, not that of their first members.
  fit$partition[] <- unlist(Map(
    function(group, levels, before) match(as.character(group), levels) + before,
    groups, levels, c(0L, length(levels[[1]]))[seq_along(groups)]
  ))
  fit
}

#' The group of each actor
#'
#' @param fit A `subgroups` object.
#' @param k Whole number of groups, or `NULL` for the fit's own. A tree is cut
#'   again, and a blockmodel gives its best partition of that size. For two-mode
#'   trees, one number for both modes or one for each.
#' @return A named integer vector in the input's order. Two-mode data have the
#'   rows and then the columns, which never share a group. Groups are numbered
#'   as they first appear, except after [as_subgroups()].
#' @examples
#' fit <- subgroups_concor(sampson$like4, k = 2)
#' partition(fit)
#' partition(fit, k = 4)
#' @export
partition <- function(fit, k = NULL) {
  check_subgroups(fit)
  if (is.null(k)) {
    return(fit$partition)
  }
  if (!is.null(fit$trees)) {
    return(
      join_modes(cut_trees(fit$trees, check_group_count(k, fit$data)), fit$data)
    )
  }
  if (is.null(fit$candidates)) {
    abort("This fit has one partition and no tree to cut; leave {.arg k} out.")
  }
  found <- fit$candidates[[as.character(check_count(k))]]
  if (is.null(found)) {
    abort(
      "No blockmodel with {k} group{?s} was fitted; there are some with
       {names(fit$candidates)}."
    )
  }
  found
}

#' Methods for subgroups
#'
#' @param x,object A `subgroups` object.
#' @param ... Unused.
#' @return `tidy()` gives a data frame of `actor`, `group` and `mode` (1, or 2
#'   for the columns of two-mode data). `glance()` gives one row with the
#'   method, the counts, the R-squared of [block_image()] and, for a blockmodel,
#'   its `icl`. `summary()` prints every member and the block densities.
#' @seealso [plot.subgroups()], [partition()]
#' @examples
#' fit <- subgroups_concor(sampson$like4, k = 3)
#' summary(fit)
#' glance(fit)
#' @name subgroups-methods
NULL

print_groups <- function(fit, most, width) {
  shape <- dim(fit$data$ties)
  missing <- sum(is.na(fit$data$ties)) - length(fit$data$diagonal)
  members <- split(names(fit$partition), fit$partition)
  say(fit$description)
  say(
    counted(length(members), "group"), " of ",
    if (fit$data$two_mode) {
      paste(big(shape[1]), "rows and", big(shape[2]), "columns")
    } else {
      counted(shape[1], "actor")
    },
    ", from ", counted(shape[3], "relation"),
    if (missing > 0) paste0("; ", counted(missing, "tie"), " missing")
  )
  cat("\n")
  lines <- paste0(
    group_names(fit), " (", lengths(members), "): ",
    vapply(members, toString, "")
  )
  for (line in utils::head(lines, most)) {
    say(
      if (nchar(line) > width) {
        paste0(substr(line, 1, width - 3), "...")
      } else {
        line
      }
    )
  }
  if (length(lines) > most) {
    say("... and ", length(lines) - most, " more; summary() shows all.")
  }
  for (note in fit$notes) {
    cat("\n")
    say(note)
  }
}

#' @rdname subgroups-methods
#' @export
print.subgroups <- function(x, ...) {
  print_groups(
    x, 12, (getOption("width") * 0.9 - 4) * if (max(x$partition) > 6) 1 else 2
  )
  invisible(x)
}

#' @rdname subgroups-methods
#' @export
summary.subgroups <- function(object, ...) {
  structure(
    list(fit = object, image = block_image(object)),
    class = "summary.subgroups"
  )
}

#' @export
print.summary.subgroups <- function(x, ...) {
  print_groups(x$fit, Inf, Inf)
  cat("\n")
  print(x$image, ...)
  invisible(x)
}

#' @rdname subgroups-methods
#' @export
tidy.subgroups <- function(x, ...) {
  sizes <- lengths(mode_labels(x$data))
  data.frame(
    actor = names(x$partition), group = unname(x$partition),
    mode = rep(seq_along(sizes), sizes)
  )
}

#' @rdname subgroups-methods
#' @export
glance.subgroups <- function(x, ...) {
  data.frame(
    method = x$method, actors = length(x$partition),
    relations = dim(x$data$ties)[3],
    groups = max(x$partition), r.squared = block_image(x)$r.squared,
    icl = if (is.null(x$icl)) NA_real_ else max(x$icl)
  )
}
