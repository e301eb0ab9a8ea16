# Tables and plots shared by the studies.

# One column of `value` for each level of `across`, and one row for each
# combination of `by`, with its count of failures.
spread_table <- function(table, by, across, value) {
  row <- first_seen(do.call(paste, table[by]))
  levels <- unique(table[[across]])
  wide <- table[!duplicated(row), by, drop = FALSE]
  for (level in levels) {
    own <- table[[across]] == level
    wide[[as.character(level)]] <- table[[value]][own][match(
      seq_len(max(row)), row[own]
    )]
  }
  data.frame(
    wide,
    failed = drop(rowsum(table$failed, row)), row.names = NULL,
    check.names = FALSE
  )
}

# Mean `value` against `along`, with a line for each level of `trace`.
plot_profiles <- function(table, along, trace, value, title, ylim, ...) {
  levels <- function(x) factor(x, unique(x))
  lines <- if (is.null(trace)) {
    factor(numeric(nrow(table)))
  } else {
    levels(table[[trace]])
  }
  means <- tapply(
    table[[value]], list(levels(table[[along]]), lines), mean,
    na.rm = TRUE
  )
  numeric <- is.numeric(table[[along]])
  at <- if (numeric) as.numeric(rownames(means)) else seq_len(nrow(means))
  style <- group_style(seq_len(ncol(means)))
  draw(graphics::matplot, c(list(
    sort(at), means[order(at), , drop = FALSE],
    type = "b", lty = 1, xaxt = "n",
    las = 1,
    xlab = along, ylab = value, main = title, cex.main = 1, ylim = ylim
  ), style), ...)
  graphics::axis(1, at, rownames(means), gap.axis = 0.1)
  if (!is.null(trace)) {
    graphics::legend(
      "top", colnames(means),
      title = trace, col = style$col, pch = style$pch,
      horiz = TRUE, bty = "n", cex = 0.8, x.intersp = 0.5
    )
  }
}
