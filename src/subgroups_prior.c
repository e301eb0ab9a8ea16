#include "subgroups_prior.h"

#include <math.h>

#include "simd.h"

enum { TABLE_SIZE = 4096 };
static const double HALF_LOG_2PI = 0.91893853320467274178;

double log_gamma(double x) {
  double skipped = 1;
  while (x < 16) {
    skipped *= x;
    x += 1;
  }
  const double w = 1 / (x * x);
  const double series =
      1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w / 1680));
  return (x - 0.5) * log(x) - x + HALF_LOG_2PI + series / x - log(skipped);
}

static void tabulate(sbm_log_gamma *f, const double *strengths, double times,
                     arena *memory) {
  f->table = arena_doubles(memory, (size_t)TABLE_SIZE * SBM_PRIORS);
  for (size_t h = 0; h < SBM_PRIORS && !memory->measuring; h++) {
    f->shifts[h] = strengths[h] * times;
    f->table[h] = log_gamma(f->shifts[h]);
    for (size_t x = 1; x < TABLE_SIZE; x++) {
      f->table[x * SBM_PRIORS + h] = f->table[(x - 1) * SBM_PRIORS + h] +
                                     log((double)x - 1 + f->shifts[h]);
    }
  }
}

static void add_log_gamma(const sbm_log_gamma *f, double x, double weight,
                          double *restrict scores) {
  if (x < TABLE_SIZE) {
    const double *const row = f->table + (size_t)x * SBM_PRIORS;
    for (size_t h = 0; h < SBM_PRIORS; h++) {
      scores[h] += weight * row[h];
    }
    return;
  }
  /* Stirling's series about x, so that the priors share one logarithm. */
  const double log_x = log(x);
  const double w = 1 / x;
  for (size_t h = 0; h < SBM_PRIORS; h++) {
    const double a = f->shifts[h];
    const double tail =
        (a * (a - 1) + 1.0 / 6) / 2 - w * a * (a - 0.5) * (a - 1) * (1.0 / 6);
    scores[h] += weight * ((x + a - 0.5) * log_x - x + HALF_LOG_2PI + w * tail);
  }
}

void sbm_prepare(sbm_relation *relation, const double *strengths,
                 const double *errors, arena *memory) {
  const size_t levels =
      relation->family == SBM_CATEGORICAL ? relation->slots : 0;
  relation->parts =
      (sbm_log_gamma *)arena_take(memory, levels, sizeof(sbm_log_gamma));
  tabulate(&relation->whole, strengths, 1, memory);
  for (size_t level = 0; level < levels; level++) {
    sbm_log_gamma *const part =
        memory->measuring ? &relation->whole : relation->parts + level;
    tabulate(part, strengths, relation->means[level], memory);
  }
  for (size_t h = 0; h < SBM_PRIORS; h++) {
    const double a = strengths[h];
    if (relation->family == SBM_CATEGORICAL) {
      relation->log_levels = log((double)levels);
      relation->log_right[h] = levels > 1 ? log1p(-errors[h]) : 0;
      relation->log_wrong[h] = log(errors[h] / (double)larger(levels - 1, 1));
      relation->constant[h] = log_gamma(a);
      for (size_t level = 0; level < levels; level++) {
        relation->constant[h] -= log_gamma(a * relation->means[level]);
      }
    } else if (relation->family == SBM_COUNT) {
      relation->constant[h] = a * log(a / relation->means[0]) - log_gamma(a);
    } else {
      relation->constant[h] = 1.5 * log(a);
    }
  }
}

/* A Dirichlet prior of total weight a, about the levels' overall shares. */
static void add_categorical(const sbm_relation *relation, const double *sums,
                            double ties, double *scores) {
  add_log_gamma(&relation->whole, ties, -1, scores);
  for (size_t level = 1; level < relation->slots; level++) {
    add_log_gamma(relation->parts + level, sums[level], 1, scores);
    ties -= sums[level];
  }
  add_log_gamma(relation->parts, ties, 1, scores);
}

/* The block's ideal level is a label to be found, like the actors' groups, and
 * each tie departs from it at the error rate. */
static void add_image(const sbm_relation *relation, const double *sums,
                      double ties, double weight, double *scores) {
  double first = ties;
  double right = 0;
  for (size_t level = 1; level < relation->slots; level++) {
    first -= sums[level];
    right = sums[level] > right ? sums[level] : right;
  }
  right = first > right ? first : right;
  for (size_t h = 0; h < SBM_PRIORS; h++) {
    scores[h] += weight * (right * relation->log_right[h] +
                           (ties - right) * relation->log_wrong[h] -
                           relation->log_levels);
  }
}

/* Poisson, with a gamma prior of shape a about the overall mean. */
static void add_count(const sbm_relation *relation, double sum, double ties,
                      double *scores) {
  add_log_gamma(&relation->whole, sum, 1, scores);
  for (size_t h = 0; h < SBM_PRIORS; h++) {
    const double a = relation->whole.shifts[h];
    scores[h] -= (a + sum) * log(a / relation->means[0] + ties);
  }
}

/* Normal; the variance is inverse gamma(1, a), and the mean is normal about 0
 * with that variance over a. */
static void add_continuous(const sbm_relation *relation, const double *sums,
                           double ties, double *scores) {
  const double shape = 1 + ties / 2;
  const double shared = log_gamma(shape) - ties * HALF_LOG_2PI;
  for (size_t h = 0; h < SBM_PRIORS; h++) {
    const double a = relation->whole.shifts[h];
    const double rate = a + (sums[2] - sums[1] * sums[1] / (a + ties)) / 2;
    scores[h] += (shared - shape * log(rate) - log(a + ties) / 2);
  }
}

void sbm_add_score(const sbm_relation *relation, const double *sums,
                   double pairs, double weight, double *scores) {
  const double ties = pairs - sums[0];
  if (ties <= 0) {
    return;
  }
  double conjugate[SBM_PRIORS] = {0};
  add_four(conjugate, relation->constant, 1);
  if (relation->family == SBM_CATEGORICAL) {
    add_categorical(relation, sums, ties, conjugate);
    add_image(relation, sums, ties, weight, scores + SBM_PRIORS);
  } else {
    if (relation->family == SBM_COUNT) {
      add_count(relation, sums[1], ties, conjugate);
    } else {
      add_continuous(relation, sums, ties, conjugate);
    }
    add_four(scores + SBM_PRIORS, conjugate, weight);
  }
  add_four(scores, conjugate, weight);
}
