/* The quadratic-normal distribution: a e + s (e^2 - 1) + d e |e| for a standard
 * normal e, with a > 0. When d < |s| the curve folds back in a tail, and two
 * values of e give the same point. */
#ifndef NONIID_RANK_QUADNORM_H
#define NONIID_RANK_QUADNORM_H

#include <math.h>

typedef struct {
  double a, s, d;
} quadnorm;

static inline double quadnorm_value(quadnorm law, double e) {
  return e * (law.a + law.s * e + law.d * fabs(e)) - law.s;
}

/* Variance, skewness and kurtosis. */
void quadnorm_moments(quadnorm law, double *moments);

/* The admissible member of this skewness whose kurtosis is nearest the one
 * asked for, at an arbitrary scale. */
quadnorm quadnorm_match(double skewness, double kurtosis);

/* These three call Rmath, and so belong on the main thread. */
double quadnorm_log_density(quadnorm law, double x);
double quadnorm_log_tail(quadnorm law, double x, int lower);
double quadnorm_quantile(quadnorm law, double log_p, int lower);

#endif
