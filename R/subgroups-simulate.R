#' Simulate a network with known subgroups
#'
#' Draws from Iacobucci's design: a block image is expanded to the actors, and
#' each cell off the diagonal is then flipped independently with probability
#' `1 - clarity`.
#'
#' @param n_actors Whole number: 8 or 16 in the paper. Other sizes keep the
#'   proportions of 16.
#' @param n_groups Number: 2 or 4.
#' @param equal Logical: whether the groups have equal sizes.
#' @param symmetric Logical: whether the block image is symmetric.
#' @param clarity Number from 0 to 1: the chance that a cell is kept. The paper
#'   has 1, 0.8 and 0.6.
#' @param image,sizes Square 0/1 matrix and a vector of whole numbers: a block
#'   image and group sizes of your own, in place of the first four arguments.
#' @return A list of `network`, a 0/1 matrix, and `partition`, the true groups.
#' @inherit subgroups_p1 references
#' @examples
#' set.seed(1)
#' drawn <- simulate_subgroups(16, 4)
#' partition_similarity(drawn$partition, subgroups_sbm(drawn$network, 2:6))
#' @export
simulate_subgroups <- function(
  n_actors = 16, n_groups = 2, equal = TRUE,
  symmetric = TRUE,
  clarity = 0.8, image = NULL, sizes = NULL
) {
  check_between(clarity, 0, 1)
  if (is.null(image)) {
    if (!is_number(n_groups) || !n_groups %in% c(2, 4)) {
      expected(
        "n_groups", "2 or 4, unless you give `image` and `sizes`", n_groups
      )
    }
    image <- paper_image(n_groups, check_flag(equal), check_flag(symmetric))
    sizes <- sizes %||% paper_sizes(check_count(n_actors, 8), n_groups, equal)
  }
  if (!is.matrix(image) || nrow(image) != ncol(image) || !all(image %in% 0:1)) {
    expected("image", "a square matrix of 0 and 1", image)
  }
  if (!is_whole(sizes) || length(sizes) != nrow(image) || min(sizes) < 1) {
    expected("sizes", paste(nrow(image), "positive whole numbers"), sizes)
  }
  n <- sum(sizes)
  check_memory(
    40 * n^2, paste("A network of", counted(n, "actor")), "Use fewer"
  )
  groups <- stats::setNames(rep(seq_along(sizes), sizes), seq_len(n))
  network <- abs(
    image[groups, groups, drop = FALSE] - (stats::runif(n^2) > clarity)
  )
  diag(network) <- 0
  dimnames(network) <- list(names(groups), names(groups))
  list(network = network, partition = groups)
}

paper_image <- function(n_groups, equal, symmetric) {
  rows <- if (n_groups == 2) {
    if (symmetric) "10 01" else "10 10"
  } else if (equal) {
    if (symmetric) "0100 1010 0101 0010" else "1100 1000 1100 0111"
  } else {
    if (symmetric) "1111 1100 1001 1011" else "0000 0100 0001 0100"
  }
  matrix(
    as.numeric(strsplit(gsub(" ", "", rows), "")[[1]]), n_groups,
    byrow = TRUE
  )
}

paper_sizes <- function(n_actors, n_groups, equal) {
  shares <- if (equal) {
    rep(1, n_groups)
  } else if (n_groups == 2) {
    c(
      1,
      3
    )
  } else {
    c(1, 2, 2, 3)
  }
  diff(c(0, round(n_actors * cumsum(shares) / sum(shares))))
}
