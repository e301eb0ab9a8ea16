#' The 48 sociomatrices of Iacobucci's simulation study
#'
#' One binary network for each cell of a 2 x 2 x 2 x 2 x 3 design, with the
#' partition that was built into it.
#'
#' The available scan of the appendix was damaged, so the matrices are a
#' model-made reconstruction and not a checked copy. The clear ones were rebuilt
#' from their block images, and the noisy ones from the patterns of flipped
#' cells that 30 of the 32 share; b-16 and c-16 have their own and stand as
#' printed. The package's source lists every changed row. As the noisy matrices
#' share six patterns, they are not independent replicates;
#' [simulate_subgroups()] draws fresh ones.
#'
#' @format A list of three elements, each named by cell (`"a-8"` to `"x-16"`).
#'   \describe{
#'     \item{`matrices`}{List of 8 x 8 or 16 x 16 numeric matrices.}
#'     \item{`design`}{Data frame: `cell`, `n_actors`, `n_groups`, `equal`
#'       (group sizes), `symmetric` (ties), and `clarity`, where `"clear"`,
#'       `"medium"` and `"not clear"` keep each cell with probability 1, 0.8 and
#'       0.6.}
#'     \item{`partitions`}{List of integer vectors: the true groups.}
#'   }
#' @source Iacobucci, D. (1990). Derivation of subgroups from dyadic
#'   interactions. *Psychological Bulletin*, 107, 114--132.
#'   Appendix and Table 1.
#' @examples
#' iacobucci$matrices[["b-8"]]
#' iacobucci$design["b-8", ]
"iacobucci"

#' Referrals to a piano tuner
#'
#' Who told whom about a piano tuner: 88 referrals among 89 actors. `PT` is the
#' tuner and `M` a music store; 78, 142, 177, 126 and 148 are music
#' professionals.
#'
#' @format An 89 x 89 numeric matrix, labelled with the authors' codes: 1 when
#'   the row actor referred the column actor.
#' @source Table 5 of Iacobucci, D. (1990). Derivation of subgroups from dyadic
#'   interactions. *Psychological Bulletin*, 107, 114--132. The data were
#'   collected by Reingen, P. H. and Kernan, J. B. (1986), *Journal of Marketing
#'   Research*, 23, 370--378.
#' @examples
#' # The paper's eleven groups
#' subgroups_eigen(piano_tuner, q = c(2, 2), k = 11)
"piano_tuner"
