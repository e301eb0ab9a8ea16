/* The p1 model on dyads, by Newton steps that conjugate gradients solve without
 * forming the Hessian.
 *
 * With K = levels - 1 the parameters are theta (K), alpha (K x groups),
 * beta (K x groups) and rho (the upper triangle of K x K, by columns). */
#ifndef NONIID_SUBGROUPS_P1_H
#define NONIID_SUBGROUPS_P1_H

#include "arena.h"

typedef struct {
  size_t n, levels, groups, size;
  const int *ties;  /* n x n levels from 0; negative when missing */
  const int *group; /* per actor, from 0 */
  const int *free;  /* per parameter: 0 holds it at zero */
  double ridge;     /* the penalty is ridge / 2 times the sum of squares */
  double *parameters;
  /* Results of p1_evaluate(). Pair i < j is number j (j - 1) / 2 + i, and has
   * the levels^2 probabilities of (tie from i, tie from j). */
  double *probabilities;
  double log_likelihood, objective;
  double *gradient, *curvature;
  double *step, *residual, *direction, *image, *cells; /* scratch */
} p1_model;

/* Takes the memory for the fields from `gradient` on. */
void p1_lay_out(p1_model *model, arena *memory);

void p1_evaluate(p1_model *model);

/* One iteration of conjugate gradients for the Newton step. Begin with a
 * negative *size, which then holds the size of what is left to solve. */
void p1_refine_step(const p1_model *model, double *size);

/* Takes the step, shortened until it helps. Returns the gain that it promised.
 */
double p1_take_step(p1_model *model);

#endif
