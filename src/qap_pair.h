/* The layout of a qap_cross with one variable on each side, as in a Mantel
 * test.
 *
 * All columns of a matrix are permuted alike, so a gathered record holds one
 * row of QAP_LANES columns, and each lane meets a stream of its own. An
 * undirected column streams only the rows below the diagonal. */
#ifndef NONIID_QAP_PAIR_H
#define NONIID_QAP_PAIR_H

#include "qap_cross.h"

void qap_pair_plan(qap_cross *cross, arena *memory);
void qap_pair_pack(const qap_cross *cross);

/* Adds each draw's inner product to its element of `sums`. */
void qap_pair_sums(const qap_cross *cross, const qap_order *orders,
                   size_t count, double *sums);

#endif
