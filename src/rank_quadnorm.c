#include "rank_quadnorm.h"

#include <Rmath.h>

/* An admissible member does not fold within qnorm(0.999) of zero. */
static const double FOLD_BEYOND = 3.090232306167813;
enum { HALVINGS = 54 };

void quadnorm_moments(quadnorm law, double *moments) {
  const double k = M_SQRT_2dPI;
  const double a = law.a;
  const double d = law.d;
  const double s2 = law.s * law.s;
  const double m2 = a * a + 4 * k * a * d + 3 * d * d + 2 * s2;
  const double m3 = law.s * (6 * a * a + 36 * k * a * d + 36 * d * d + 8 * s2);
  const double m4 = a * a * (3 * a * a + 32 * k * a * d + 90 * d * d) +
                    d * d * d * (192 * k * a + 105 * d) +
                    s2 * (60 * a * a + 408 * k * a * d + 468 * d * d + 60 * s2);
  moments[0] = m2;
  moments[1] = m3 / (m2 * sqrt(m2));
  moments[2] = m4 / (m2 * m2);
}

static double moment(quadnorm law, int which) {
  double moments[3];
  quadnorm_moments(law, moments);
  return moments[which];
}

/* With a = 1 - t and d = t, the admissible member of largest s. */
static quadnorm most_skewed(double t) {
  const quadnorm law = {1 - t, t + (1 - t) / (2 * FOLD_BEYOND), t};
  return law;
}

/* Skewness rises with s. */
static quadnorm with_skewness(double t, double skewness) {
  quadnorm law = most_skewed(t);
  double low = 0;
  double high = skewness > 0 ? law.s : 0;
  for (int k = 0; k < HALVINGS; k++) {
    law.s = (low + high) / 2;
    *(moment(law, 1) < skewness ? &low : &high) = law.s;
  }
  return law;
}

/* Both the reach of the skewness and, at a fixed skewness, the kurtosis rise
 * with t. Solvers that ignore the bounds find spurious roots. */
quadnorm quadnorm_match(double skewness, double kurtosis) {
  double low = -1 / (2 * FOLD_BEYOND - 1);
  double high = 1 - 1e-13;
  const double wanted = fabs(skewness);
  for (int k = 0; k < HALVINGS; k++) {
    const double t = (low + high) / 2;
    const int short_of = moment(most_skewed(t), 1) < wanted ||
                         moment(with_skewness(t, wanted), 2) < kurtosis;
    *(short_of ? &low : &high) = t;
  }
  quadnorm law = with_skewness(fabs(high) < 1e-14 ? 0 : high, wanted);
  law.s = copysign(law.s, skewness);
  return law;
}

static double log_upper(double e) {
  return Rf_pnorm5(e, 0, 1, 0, 1);
}

static double log_sum(double x, double y) {
  return x == -INFINITY || y == -INFINITY ? fmax(x, y) : Rf_logspace_add(x, y);
}

/* On e >= 0, the curve a e + c e^2 is above w between two points. Returns the
 * size of its slope there. */
static double crossings(double a, double c, double w, double *from,
                        double *to) {
  const double slope = sqrt(a * a + 4 * c * w);
  const int never = w > 0 && !(slope > 0);
  *from = never ? INFINITY : w > 0 ? 2 * w / (a + slope) : 0;
  *to = never || c >= 0 ? INFINITY : (a + slope) / (-2 * c);
  return slope;
}

/* log P(e >= 0 and a e + c e^2 is above w), or is not. */
static double log_half(double a, double c, double w, int above) {
  double from = 0;
  double to = 0;
  crossings(a, c, w, &from, &to);
  if (above) {
    return from < to ? Rf_logspace_sub(log_upper(from), log_upper(to))
                     : -INFINITY;
  }
  return log_sum(log(erf(from / M_SQRT2) / 2), log_upper(to));
}

static double log_half_density(double a, double c, double w) {
  double from = 0;
  double to = 0;
  const double slope = crossings(a, c, w, &from, &to);
  const double sum = log_sum(w > 0 ? Rf_dnorm4(from, 0, 1, 1) : -INFINITY,
                             Rf_dnorm4(to, 0, 1, 1));
  return sum == -INFINITY ? sum : sum - log(slope);
}

/* The negative half of the curve is the positive half of its mirror image. */
double quadnorm_log_density(quadnorm law, double x) {
  const double w = x + law.s;
  if (isinf(x)) {
    return -INFINITY;
  }
  const double sum = log_sum(log_half_density(law.a, law.d + law.s, w),
                             log_half_density(law.a, law.d - law.s, -w));
  return w == 0 ? log_sum(sum, -M_LN_SQRT_2PI - log(law.a)) : sum;
}

double quadnorm_log_tail(quadnorm law, double x, int lower) {
  const double w = x + law.s;
  if (isinf(x)) {
    return (x > 0) == lower ? 0 : -INFINITY;
  }
  return fmin(0, log_sum(log_half(law.a, law.d + law.s, w, !lower),
                         log_half(law.a, law.d - law.s, -w, lower)));
}

/* The lowest point, which is finite when only the lower tail folds. */
static double lowest(quadnorm law) {
  const double bend = law.s - law.d;
  return bend > 0 && law.d + law.s >= 0 ? -law.a * law.a / (4 * bend) - law.s
                                        : -INFINITY;
}

static double lower_quantile(quadnorm law, double log_p) {
  if (log_p == -INFINITY) {
    return lowest(law);
  }
  if (law.d >= fabs(law.s)) {
    return quadnorm_value(law, Rf_qnorm5(log_p, 0, 1, 1, 1));
  }
  double low = -(law.a + fabs(law.s) + fabs(law.d));
  double high = -low;
  while (quadnorm_log_tail(law, low, 1) > log_p) {
    low *= 2;
  }
  while (quadnorm_log_tail(law, high, 1) < log_p) {
    high *= 2;
  }
  for (int k = 0; k < 2 * HALVINGS; k++) {
    const double middle = low / 2 + high / 2;
    if (middle == low || middle == high) {
      break;
    }
    *(quadnorm_log_tail(law, middle, 1) < log_p ? &low : &high) = middle;
  }
  return high;
}

double quadnorm_quantile(quadnorm law, double log_p, int lower) {
  /* The smaller tail has the digits. */
  if (log_p > -M_LN2) {
    log_p = log(-expm1(log_p));
    lower = !lower;
  }
  const quadnorm mirror = {law.a, -law.s, law.d};
  return lower ? lower_quantile(law, log_p) : -lower_quantile(mirror, log_p);
}
