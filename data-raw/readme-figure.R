# Draws the README's picture. Run from the package root.
library(noniid)
set.seed(1)

grDevices::png("man/figures/sampson.png", 1400, 640, res = 130)
graphics::par(mfrow = c(1, 2))
plot(as_subgroups(with(sampson, like4 - dislike4), sampson_monks$faction),
  main = "Liking and disliking, by faction"
)
fit <- mrqap(like4 ~ like3 + esteem4 + same(faction), sampson, sampson_monks)
plot(fit, terms = "same(faction)")
invisible(grDevices::dev.off())
