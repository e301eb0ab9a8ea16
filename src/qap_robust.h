/* The denominator of the robust statistic. With s the product of the residuals
 * of u and v in a cell, and G the sum of s over a node's dyads, it is the sum
 * of G^2. That takes a second pass over the cells, for QAP_LANES tests at once.
 */
#ifndef NONIID_QAP_ROBUST_H
#define NONIID_QAP_ROBUST_H

#include "qap_cross.h"

typedef struct {
  qap_layout layout;
  qap_side moving, fixed;
  simd_level simd;
  size_t tests;
  double *u; /* lanes x cells x groups of tests */
} qap_robust;

/* Takes the memory; qap_robust_pack() then fills it from the tests' weights on
 * the moving variables. */
void qap_robust_plan(qap_robust *job, arena *memory);
void qap_robust_pack(const qap_robust *job, const double *weights);

typedef struct {
  double *weights;
  int *sources;
  double *nodes;
} qap_residuals;

qap_residuals qap_residuals_plan(const qap_robust *job, arena *memory);

/* The residual of u (side 0) is u plus a weighted sum of the fixed variables
 * and of the blocks' indicators, in that order; that of v (side 1) is such a
 * sum alone. This is the place of weight k. */
double *qap_residual_weight(const qap_robust *job,
                            const qap_residuals *residuals, size_t test,
                            size_t side, size_t k);

/* Writes each test's sum to result[test * stride]. */
void qap_robust_sums(const qap_robust *job, const qap_residuals *residuals,
                     const int *order, double *result, size_t stride);

#endif
