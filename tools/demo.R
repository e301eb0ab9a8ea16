# What `make demo` shows.
library(noniid)

set.seed(1)
print(mrqap(like4 ~ like3 + esteem4 + same(faction),
  data = sampson, nodes = sampson_monks
))

cat("\n")
signed <- with(sampson, list(
  affect = like4 - dislike4, esteem = esteem4 - disesteem4,
  influence = influence4 - neg_influence4, sanction = praise4 - blame4
))
print(subgroups_concor(signed, k = 6, ties = "received", diagonal = "keep"))
