/* Minimises Jaeckel's dispersion of e - Q b, plus tilt'b, for orthonormal Q.
 *
 * With no tilt this is the rank regression. With a tilt of c along one
 * predictor, the minimum lies where that predictor's rank statistic crosses c
 * with all others refitted: the end of a confidence interval.
 *
 * The function is convex and piecewise linear. Each step takes the steepest
 * direction, counting every way of breaking tied residuals, and searches along
 * it to a kink. Away from ties that direction is Q' times the scores.
 *
 * Steepest descent alone can zigzag for ever. After some steps the search turns
 * careful, and like the simplex method lets go of a tie only at a vertex. */
#ifndef NONIID_RANK_FIT_H
#define NONIID_RANK_FIT_H

#include "arena.h"
#include "sort.h"

typedef enum { RANK_CONVERGED, RANK_UNBOUNDED, RANK_MOVING } rank_status;

typedef struct {
  size_t n, p;
  /* n x (p + 1). The last column is not fitted, but scored: see `statistic`. */
  const double *const *columns;
  const double *scores; /* increasing; they sum to 0, and their squares to n */
  const double *tilt;
  double tolerance; /* on the gradient, whose unit is a standard error */
  double noise;     /* rounding error that the residuals came with */
  double *residuals, *coefficients; /* updated in place */
  double statistic; /* the last column times the scores, with ties broken so
                       that the gradient vanishes */
  double pace;      /* the last step's length over its gradient's */
  size_t steps;
  /* Scratch. */
  sort_item *items, *spare, *cluster;
  size_t *ties, tie_count; /* first and last-plus-one position of each tie */
  double *along, *untied, *direction;
  double *points, *basis, *triangle, *weights, *affine;
} rank_fit;

void rank_lay_out(rank_fit *fit, arena *memory);
void rank_start(rank_fit *fit);
rank_status rank_step(rank_fit *fit);

static inline int rank_careful(const rank_fit *fit) {
  return fit->steps > (fit->tolerance < 1e-6 ? 4 : 40 + fit->p);
}

/* For rank_step(): sets `direction` and `statistic` from the sorted items and
 * their ties, and returns the steepest slope's size. */
double rank_steepest(rank_fit *fit);

#endif
