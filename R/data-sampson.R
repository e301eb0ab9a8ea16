#' Sampson's monastery
#'
#' Eighteen novices in a New England monastery ranked their first three choices
#' on several relations, shortly before a crisis in which four were expelled and
#' most of the others left. A digit in a name is Sampson's time point.
#'
#' Monks stand in Sampson's own order, so that monk 1 of the literature is row 1
#' (John Bosco). These are the 12 matrices that could be found in public; some
#' papers use 24.
#'
#' Two faults in the public copies are corrected. Those derived from UCINET
#' label all matrices in the order 10, 5, 9, 6, 4, 11, 8, 12, 1, 2, 14, 15, 7,
#' 16, 13, 3, 17, 18 but hold the liking matrices in Sampson's order. And ergm
#' lists `cloisterville` in that UCINET order, beside names in Sampson's;
#' reordered, it marks monks 4, 5, 6, 8, 9 and 10, as the Pajek edition does.
#'
#' @format `sampson` is a list of twelve 18 x 18 numeric matrices, labelled with
#'   the monks' names. The row monk chose the column monk first (3), second (2),
#'   third (1) or not at all (0).
#'   \describe{
#'     \item{`like2`, `like3`, `like4`}{Liked most.}
#'     \item{`dislike2`, `dislike3`, `dislike4`}{Liked least.}
#'     \item{`esteem4`, `disesteem4`}{Esteemed most and least.}
#'     \item{`influence4`, `neg_influence4`}{Positive and negative influence.}
#'     \item{`praise4`, `blame4`}{Praise and blame.}
#'   }
#'   `sampson_monks` is a data frame of 18 rows.
#'   \describe{
#'     \item{`name`}{Character; also the row names.}
#'     \item{`faction`}{Factor: Young Turks, Loyal Opposition or Outcasts, with
#'       each waverer in his nearest faction.}
#'     \item{`waverer`}{Logical: Sampson placed him between the factions.}
#'     \item{`cloisterville`}{Logical: he attended that minor seminary.}
#'   }
#' @source Sampson, S. F. (1968). *A Novitiate in a Period of Change: An
#'   Experimental and Case Study of Social Relationships*. PhD thesis, Cornell
#'   University. Liking, disliking and the monks' attributes come from the ergm
#'   package of the Statnet team (GPL-3; \url{https://statnet.org}), and the
#'   other six relations from Jonathan Chang's lda package (LGPL).
#' @examples
#' sampson$like4[1:5, 1:5]
#' table(sampson_monks$faction)
"sampson"

#' @rdname sampson
#' @format NULL
"sampson_monks"
