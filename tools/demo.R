# What `make demo` shows.
library(noniid)

set.seed(1)
print(mrqap(like4 ~ like3 + esteem4 + same(faction),
  data = sampson, nodes = sampson_monks
))
