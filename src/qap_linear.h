/* Permutation distributions for a linear model, with no refit.
 *
 * Every method comes down to relating a permuted vector u to a fixed vector v,
 * given fixed controls. All three are combinations of the sides' variables. */
#ifndef NONIID_QAP_LINEAR_H
#define NONIID_QAP_LINEAR_H

#include "qap_draws.h"
#include "qap_gaps.h"

typedef struct {
  qap_draws draws;
  qap_cross cross;
  qap_gaps moving, fixed;
  size_t tests;
  size_t controls;
  const double *u; /* moving variables x tests; unit columns */
  const double
      *given; /* fixed variables x (controls, then v) x tests; orthonormal */
  /* Results, draws x tests. After the controls: u'v, u'u and v'v. `uv` is NaN
   * where cancellation has cost too many digits and the draw must be refitted.
   */
  double *uv, *uu, *vv;
  double *cells; /* per draw: the cells used */
} qap_linear;

size_t qap_linear_scratch(const qap_linear *job);
double qap_linear_cost(const qap_linear *job);

/* A batch_task for up to QAP_CHUNK draws of a qap_linear. */
void qap_linear_task(const void *job, size_t first, size_t count,
                     char *scratch);

#endif
