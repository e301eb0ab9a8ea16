# One null distribution, with the observed value of `test` (a row of tests).
plot_null <- function(null, test, title, statistic, ...) {
  null <- null[is.finite(null)]
  if (length(null) == 0) {
    graphics::plot.new()
    graphics::title(title)
    graphics::text(0.5, 0.5, "not tested")
    return(invisible())
  }
  bars <- graphics::hist(null, breaks = 30, plot = FALSE)
  limits <- range(bars$breaks, test$statistic, finite = TRUE)
  draw(graphics::plot, list(
    bars,
    xlim = limits, main = title, xlab = paste("Permuted", statistic),
    ylab = "Draws", col = ink[["grey"]], border = ink[["grey"]], cex.main = 1
  ), ...)
  # An infinite statistic is drawn at the edge.
  at <- min(max(test$statistic, limits[1]), limits[2])
  graphics::abline(v = at, col = ink[["red"]], lwd = 2)
  graphics::mtext(
    paste0(
      "observed ", format(test$statistic, digits = 3), ", p = ",
      format_p(test$p.value)
    ),
    col = ink[["red"]], cex = 0.85 * graphics::par("cex"), line = 0.1
  )
}
