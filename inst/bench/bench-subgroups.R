# Subgroups and blockmodels.
report$peers("mclust", "blockmodeling")

# Four groups, with a tie twice as likely inside a group as between two.
planted <- function(n, inside = 0.2) {
  groups <- rep_len(1:4, n)
  chance <- ifelse(outer(groups, groups, "=="), inside, inside / 2)
  list(network = matrix(rbinom(n^2, 1, chance), n), partition = groups)
}

# Two rounds of splits, where subgroups_concor() builds the whole tree.
plain_concor <- function(x) {
  first <- cor(rbind(x, t(x)))
  halve <- function(members) {
    r <- first[members, members]
    while (min(abs(r)) < 1 - 1e-6) {
      r <- cor(r)
    }
    split(members, r[1, ] > 0)
  }
  unname(unlist(lapply(halve(seq_len(nrow(x))), halve), recursive = FALSE))
}

x <- planted(1000)$network
time <- seconds(
  ours = ours <- subgroups_concor(x, depth = 2, diagonal = "keep"),
  peer = peer <- plain_concor(x), rounds = 1
)
stopifnot(partition_similarity(as_subgroups(x, peer), ours, "rand") == 1)
report$ratio(
  "CONCOR, 1,000 nodes, the same four blocks: `stats::cor` iteration / ours",
  time$peer, time$ours,
  min = 5
)
report$add(
  "Binary p1, 1,000 nodes", seconds(p1_model(x), rounds = 1)[[1]], "s",
  max = 60
)

a <- sample(20, 1e7, TRUE)
b <- sample(20, 1e7, TRUE)
time <- seconds(
  ours = partition_similarity(a, b, "adjusted_rand"),
  peer = mclust::adjustedRandIndex(a, b), rounds = 3
)
report$ratio(
  "Adjusted Rand, 1e7 labels: `mclust` / ours", time$peer, time$ours,
  min = 10
)
many <- in_fresh_process(function() {
  partition_similarity(sample(1e5, 1e7, TRUE), sample(1e5, 1e7, TRUE))
})
report$add(
  "The same with 1e5 groups: memory", many$gb, "GB",
  detail = "a dense table would take 40 GB"
)

drawn <- planted(2000)
report$add(
  "Eigenvectors, 2,000 nodes",
  seconds(subgroups_eigen(drawn$network), rounds = 1)[[1]], "s",
  max = 60
)
time <- seconds(fit <- subgroups_sbm(drawn$network), rounds = 1)[[1]]
report$add(
  "Blockmodel, 2,000 nodes, `k = 1:10`", time, "s",
  max = 60, detail = paste(
    "adjusted Rand",
    figure(partition_similarity(drawn$partition, fit, "adjusted_rand"))
  )
)

# Both get the true number of groups and 8 starts.
for (inside in c(0.5, 0.7)) {
  runs <- rowMeans(replicate(3, {
    drawn <- planted(80, inside)
    time <- seconds(
      ours = ours <- subgroups_sbm(drawn$network, 4, starts = 8),
      peer = capture.output(peer <- blockmodeling::optRandomParC(
        drawn$network,
        k = 4, rep = 8, approaches = "hom", homFun = "ss",
        blocks = "com"
      )), rounds = 1
    )
    found <- list(ours, peer$best[[1]]$clu)
    c(
      unlist(time),
      vapply(found, partition_similarity, 0, drawn$partition, "adjusted_rand")
    )
  }))
  report$add(
    sprintf(
      "Blockmodel, 80 nodes, densities %g and %g: `optRandomParC` / ours",
      inside, inside / 2
    ),
    runs[2] / runs[1], "x",
    detail = sprintf(
      "%.2f s / %.3f s; adjusted Rand %.2f and ours %.2f", runs[2], runs[1],
      runs[4], runs[3]
    )
  )
}
