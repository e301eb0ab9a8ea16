/* The simulations behind rank intervals. Each task is a batch_task, and sample
 * number b depends only on the seed and b. */
#ifndef NONIID_RANK_SIMULATE_H
#define NONIID_RANK_SIMULATE_H

#include "arena.h"
#include "rank_quadnorm.h"
#include "rng.h"

/* The paper's T under each law in turn. */
typedef struct {
  size_t n, controls, samples;
  const double *basis; /* n x controls; orthonormal, without the intercept */
  const double *x;     /* the predictor over its sum of squares */
  const quadnorm *laws;
  uint64_t seed;
  double *result; /* samples x laws */
} rank_calibration;

size_t rank_calibration_scratch(size_t n);
void rank_calibration_task(const void *job, size_t first, size_t count,
                           char *scratch);

/* Sums of resampled residuals times each column of `weights`. */
typedef struct {
  size_t n, columns;
  const double *residuals, *weights;
  uint64_t seed;
  double *result; /* columns x samples */
} rank_bootstrap;

/* Its scratch is n doubles. */
void rank_bootstrap_task(const void *job, size_t first, size_t count,
                         char *scratch);

/* Draws z'a with the scores a permuted; z and a sum to zero. The first `exact`
 * values of z get their scores, and the rest a normal term with the right
 * conditional mean and variance. With `enumerate`, draw b is permutation b.
 * `work` holds n ints. */
void rank_permute(const double *z, const double *scores, size_t n, size_t exact,
                  int enumerate, size_t draws, int *work, double *result);

#endif
