#' Plots of subgroups
#'
#' The types of plot are:
#' * `"matrix"`: the ties, sorted by group, with block lines. Positive ties are
#'   blue, negative red and missing grey.
#' * `"image"`: the groups as circles, and an arrow for each 1 of
#'   [block_image()]. A filled circle is tied to itself.
#' * `"tree"`: the clustering tree, with the groups by colour and symbol.
#' * `"scree"`: the eigenvalues, or a blockmodel's ICL for each number of
#'   groups.
#' * `"coordinates"`: the labelled actors: eigenvectors, p1's alpha and beta, or
#'   for CONCOR a classical scaling of the first correlations.
#'
#' Iacobucci's by-eye methods are `"coordinates"` plots: method 2 on
#' [subgroups_p1()], and methods 5, 6, 7 and 15 on [subgroups_eigen()] with
#' `vectors` set to `"actor"`, `"partner"`, `"both"` and `"scores"` (the
#' vectors times the roots of their eigenvalues). Every pair of coordinates gets
#' a panel.
#'
#' @param x A `subgroups` object.
#' @param type String: the plot.
#' @param relations Character or numeric vector: the relations of a matrix or
#'   image plot; all by default.
#' @param vectors String: the coordinates of an eigenvector fit.
#' @param ... Graphical parameters for the title and axes, such as `main`.
#' @return `x`, invisibly.
#' @examples
#' fit <- subgroups_eigen(sampson, q = c(2, 3), k = 6)
#' plot(fit, relations = "like4")
#' plot(fit, "image", relations = c("like4", "dislike4"))
#' plot(fit, "tree")
#' plot(fit, "scree")
#' plot(fit, "coordinates", vectors = "actor")
#' @export
plot.subgroups <- function(x, type = c(
                             "matrix", "image", "tree", "scree", "coordinates"
                           ),
                           relations = NULL,
                           vectors = c("both", "actor", "partner", "scores"),
                           ...) {
  type <- check_choice(type)
  vectors <- check_choice(vectors)
  switch(type,
    matrix = plot_matrices(x, relations, ...),
    image = plot(block_image(x), relations, ...),
    tree = plot_trees(x, ...),
    scree = plot_scree(x, ...),
    coordinates = plot_coordinates(x, vectors, ...)
  )
  invisible(x)
}

abort_no_plot <- function(what) {
  abort("This method has no {what}. Try {.code type = \"matrix\"}.")
}

# The text size at which `count` labels fit along `inches`; 0 when illegible.
label_size <- function(count, inches) {
  size <- min(0.9, 1.1 * inches / count / graphics::par("csi"))
  if (size * graphics::par("cex") < 0.25) 0 else size
}

label_inches <- function(labels, size) {
  if (size == 0) {
    0.1
  } else {
    0.15 + max(graphics::strwidth(labels, "inches", cex = size))
  }
}

plot_trees <- function(fit, ...) {
  if (is.null(fit$trees)) {
    abort_no_plot("tree")
  }
  local_panels(length(fit$trees))
  Map(
    function(tree, groups) plot_tree(tree, groups, ...), fit$trees,
    margin_groups(fit)[seq_along(fit$trees)]
  )
}

plot_tree <- function(tree, groups, ...) {
  n <- length(groups)
  size <- label_size(n, 0.8 * graphics::par("fin")[1])
  below <- min(
    label_inches(tree$labels, size) + 0.1, graphics::par("fin")[2] / 2
  )
  local_par(mai = replace(graphics::par("mai"), c(1, 3), c(below, 0.4)))
  draw(graphics::plot, list(
    NA,
    xlim = c(1, n), ylim = c(0, max(tree$height, 1e-3)), xaxt = "n", bty = "n",
    las = 1, xlab = "",
    ylab = if (tree$method == "concor") {
      "Size of the block split"
    } else {
      "Distance"
    }
  ), ...)
  # Leaves come first in x and y, and each merge adds a point.
  x <- order(tree$order)
  y <- c(numeric(n), tree$height)
  sides <- ifelse(tree$merge < 0, -tree$merge, tree$merge + n)
  for (step in seq_len(n - 1)) {
    x[n + step] <- mean(x[sides[step, ]])
  }
  graphics::segments(x[sides], y[sides], y1 = tree$height)
  graphics::segments(x[sides[, 1]], tree$height, x[sides[, 2]])
  style <- group_style(groups)
  graphics::points(x[1:n], y[1:n], col = style$col, pch = style$pch)
  if (size > 0) {
    graphics::mtext(
      tree$labels, 1,
      at = x[1:n], las = 2, cex = size * graphics::par("cex")
    )
  }
}

plot_scree <- function(fit, ...) {
  curve <- function(at, values, chosen, xlab, ylab) {
    draw(graphics::plot, list(
      at, values,
      type = "b", pch = ifelse(chosen, 16, 1), col = ink[["blue"]],
      xaxt = "n", xlab = xlab, ylab = ylab
    ), ...)
    graphics::axis(1, at)
  }
  if (!is.null(fit$icl)) {
    counts <- as.integer(names(fit$icl))
    return(
      curve(counts, fit$icl, counts == max(fit$partition), "Groups", "ICL")
    )
  }
  if (is.null(fit$eigen)) {
    abort_no_plot("scree")
  }
  local_panels(2)
  for (mode in names(fit$eigen)) {
    values <- utils::head(fit$eigen[[mode]]$values, 30)
    at <- seq_along(values)
    curve(
      at, values, at <= fit$q[[mode]], paste(mode, "vector (filled: used)"),
      "Eigenvalue"
    )
  }
}

# One matrix of coordinates for each set of panels, with the mode that it shows.
coordinate_sets <- function(fit, vectors) {
  if (!is.null(fit$coordinates)) {
    return(list(list(fit$coordinates, 1)))
  }
  if (!is.null(fit$correlations)) {
    modes <- if (fit$data$two_mode) fit$correlations else list(fit$correlations)
    return(
      Map(
        function(r, mode) list(scale_correlations(r), mode), modes,
        seq_along(modes)
      )
    )
  }
  if (is.null(fit$eigen)) {
    abort_no_plot("coordinates")
  }
  pooled <- vectors == "both" && !fit$data$two_mode
  sets <- Map(function(mode, q, number) {
    used <- seq_len(min(max(q, if (pooled) 1 else 2), ncol(mode$vectors)))
    shown <- mode$vectors[, used, drop = FALSE]
    if (vectors == "scores") {
      shown <- sweep(shown, 2, sqrt(mode$values[used]), "*")
      colnames(shown) <- sub(" ", " score ", colnames(shown))
    }
    list(shown, number)
  }, fit$eigen, fit$q, 1:2)
  if (pooled) {
    return(list(list(cbind(sets$actor[[1]], sets$partner[[1]]), 1)))
  }
  if (vectors %in% names(sets)) sets[vectors] else sets
}

scale_correlations <- function(r) {
  found <- leading_eigen(center_ties(r, "double"), 2)
  points <- sweep(found$vectors, 2, sqrt(pmax(found$values, 0)), "*")
  `dimnames<-`(points, list(rownames(r), c("Dimension 1", "Dimension 2")))
}

plot_coordinates <- function(fit, vectors, ...) {
  panels <- unlist(lapply(coordinate_sets(fit, vectors), function(set) {
    points <- set[[1]]
    if (ncol(points) < 2) {
      points <- cbind(points, matrix(0, nrow(points), 2))[, 1:2]
    }
    count <- ncol(points)
    # Many relations or levels: each alpha goes with its own beta only.
    pairs <- if (fit$method == "p1") {
      matrix(seq_len(count), 2)
    } else {
      utils::combn(count, 2)
    }
    lapply(asplit(pairs, 2), function(pair) {
      list(points[, pair], margin_groups(fit)[[set[[2]]]])
    })
  }), recursive = FALSE)
  local_panels(length(panels))
  for (panel in panels) {
    plot_labelled(panel[[1]], panel[[2]], ...)
  }
}

# A labelled scatter plot. Actors at one point share a label.
plot_labelled <- function(points, groups, ...) {
  limits <- lapply(1:2, function(k) {
    finite <- points[is.finite(points[, k]), k]
    grDevices::extendrange(range(finite, 0), f = 0.15) + c(-1e-3, 1e-3)
  })
  off <- !is.finite(points[, 1] + points[, 2])
  draw(graphics::plot, c(list(
    points[, 1], points[, 2],
    xlim = limits[[1]], ylim = limits[[2]], xlab = colnames(points)[1],
    ylab = colnames(points)[2],
    sub = if (any(off)) {
      paste(
        "Not finite:", toString(rownames(points)[off], 60)
      )
    }
  ), group_style(groups)), ...)
  graphics::abline(h = 0, v = 0, col = ink[["grey"]], lty = 3)
  points <- points[!off, , drop = FALSE]
  spot <- first_seen(paste(
    round(100 * points[, 1] / diff(limits[[1]])),
    round(100 * points[, 2] / diff(limits[[2]]))
  ))
  if (length(spot) > 0 && max(spot) <= 150) {
    labels <- vapply(split(rownames(points), spot), function(names) {
      if (length(names) > 8) {
        paste(toString(names[1:3]), "and", length(names) - 3, "more")
      } else {
        toString(names)
      }
    }, "")
    place_labels(points[!duplicated(spot), , drop = FALSE], labels)
  }
}

# Puts each label on the side of its point where it covers least.
place_labels <- function(points, labels, size = 0.75) {
  width <- graphics::strwidth(labels, cex = size)
  height <- 1.3 * graphics::strheight("M", cex = size)
  gap <- graphics::strwidth("n", cex = size)
  usr <- graphics::par("usr")
  # Boxes are centres and half sizes; the points themselves are taken.
  taken <- cbind(points, gap / 2, height / 3)
  for (i in seq_along(labels)) {
    x <- points[i, 1] + c(1, -1, 0, 0, 1, -1, 1, -1) * (width[i] / 2 + gap)
    y <- points[i, 2] + c(0, 0, 1, -1, 0.9, 0.9, -0.9, -0.9) * height
    covered <- vapply(seq_along(x), function(k) {
      sum(
        pmax(taken[, 3] + width[i] / 2 - abs(taken[, 1] - x[k]), 0) *
          pmax(taken[, 4] + height / 2 - abs(taken[, 2] - y[k]), 0),
        4 * height * max(
          abs(x[k] - mean(usr[1:2])) + width[i] / 2 - diff(usr[1:2]) / 2, 0
        )
      )
    }, numeric(1))
    best <- which.min(covered)
    graphics::text(x[best], y[best], labels[i], cex = size, xpd = NA)
    taken <- rbind(taken, c(x[best], y[best], width[i] / 2, height / 2))
  }
}
