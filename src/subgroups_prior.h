/* The integrated likelihood of one block of ties under conjugate priors. */
#ifndef NONIID_SUBGROUPS_PRIOR_H
#define NONIID_SUBGROUPS_PRIOR_H

#include "arena.h"

/* The likelihood is averaged over models: first the strengths of a conjugate
 * prior, then as many error rates of an ideal image. A relation that is not
 * categorical has no image, and takes the conjugate priors twice. */
enum { SBM_PRIORS = 4, SBM_MODELS = 2 * SBM_PRIORS };

typedef enum { SBM_CATEGORICAL, SBM_COUNT, SBM_CONTINUOUS } sbm_family;

/* log gamma(x + shift) for each prior's shift. */
typedef struct {
  double shifts[SBM_PRIORS];
  double *table; /* for small whole x */
} sbm_log_gamma;

/* A block's statistics are `slots` sums. The first counts missing ties. The
 * rest are the counts of each level but the first; the sum; or the sum and the
 * sum of squares of standardised values. */
typedef struct {
  sbm_family family;
  int directed;
  double weight; /* of its log likelihood */
  size_t slots;
  const double *means;  /* each level's share of the ties, or the mean count */
  sbm_log_gamma whole;  /* shifted by the strengths */
  sbm_log_gamma *parts; /* per level, shifted by its share of them */
  double constant[SBM_PRIORS];
  double log_right[SBM_PRIORS], log_wrong[SBM_PRIORS], log_levels;
} sbm_relation;

/* Fills in the fields after `means`; when `memory` only measures, no more. */
void sbm_prepare(sbm_relation *relation, const double *strengths,
                 const double *errors, arena *memory);

/* For each model, adds `weight` times the log likelihood of a block of `pairs`
 * ties with statistics `sums`. */
void sbm_add_score(const sbm_relation *relation, const double *sums,
                   double pairs, double weight, double *scores);

/* Unlike lgamma(), it sets no global sign, so threads may call it. */
double log_gamma(double x);

#endif
