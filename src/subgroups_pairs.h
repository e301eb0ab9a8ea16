/* Pair counts for comparing two partitions, without a contingency table. */
#ifndef NONIID_SUBGROUPS_PAIRS_H
#define NONIID_SUBGROUPS_PAIRS_H

#include <stddef.h>

typedef struct {
  const int *labels; /* from `lowest` to lowest + span - 1 */
  int lowest;
  size_t span;
} labelling;

/* Writes the pairs that share a group in a, in b, and in both. `work` holds
 * n + a.span + b.span ints. */
void count_pairs(labelling a, labelling b, size_t n, int *work, double *pairs);

#endif
