test_that("without noise the designs are the paper's clear matrices", {
  clear <- subset(iacobucci$design, clarity == "clear")
  for (cell in clear$cell) {
    drawn <- do.call(simulate_subgroups, c(clear[cell, 2:5], clarity = 1))
    expect_identical(drawn$network, iacobucci$matrices[[cell]])
    expect_identical(drawn$partition, iacobucci$partitions[[cell]])
  }
})

test_that("cells are flipped at the stated rate", {
  drawn <- seeded(
    simulate_subgroups(image = matrix(1), sizes = 100, clarity = 0.8)
  )
  expect_between(mean(dyads_of(drawn$network)), 0.785, 0.815)
  expect_refusal(simulate_subgroups(n_groups = 3), "2 or 4")
  expect_refusal(simulate_subgroups(image = diag(2), sizes = 3), "`sizes`")
  expect_refusal(simulate_subgroups(clarity = 2), "between 0 and 1")
})
