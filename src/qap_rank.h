/* Rank correlations between networks, for Kendall's tau and wherever missing
 * dyads change the ranks from draw to draw. */
#ifndef NONIID_QAP_RANK_H
#define NONIID_QAP_RANK_H

#include "arena.h"
#include "qap_cells.h"
#include "qap_draws.h"

typedef struct {
  qap_layout layout;
  qap_draws draws;
  int kendall; /* tau-b; otherwise Spearman's rho */
  size_t variables;
  /* cells x variables: dense ranks from 1, and 0 where missing. The first
   * variable is permuted. */
  const int *ranks;
  const int *sorted; /* cells x variables: the cells by rank, from 1 */
  size_t levels;     /* the largest rank */
  size_t rows;       /* correlate this many variables with all later ones */
  double *result;    /* draws x variables x variables, above the diagonal */
} qap_rank;

size_t qap_rank_scratch(const qap_rank *job);

/* A batch_task for a qap_rank. */
void qap_rank_task(const void *job, size_t first, size_t count, char *scratch);

#endif
