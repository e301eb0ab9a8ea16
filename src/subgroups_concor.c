#include "subgroups_concor.h"

#include <math.h>

#include "linalg.h"

/* Symmetric data sit on unstable fixed points, where rounding error would grow
 * into a split that depends on the actors' order. Rounding every iterate to a
 * grid of 2^-36 keeps equal correlations equal. */
static double snap(double r) {
  const double grid = 68719476736.0;
  return (double)(long long)(r * grid + copysign(0.5, r)) / grid;
}

void concor_center(const concor_profiles *profiles) {
  for (size_t j = 0; j < profiles->n; j++) {
    const double *const values = profiles->values + j * profiles->length;
    double sum = 0;
    double count = 0;
    for (size_t i = 0; i < profiles->length; i++) {
      sum += isnan(values[i]) ? 0 : values[i];
      count += !isnan(values[i]);
    }
    const double mean = profiles->means[j] = count > 0 ? sum / count : 0;
    for (size_t i = 0; i < profiles->length; i++) {
      profiles->centered[i + j * profiles->length] =
          isnan(values[i]) ? 0 : values[i] - mean;
    }
  }
}

static size_t find_gaps(const concor_profiles *profiles, size_t j, int *gaps) {
  size_t count = 0;
  for (size_t i = 0; i < profiles->length; i++) {
    if (isnan(profiles->values[i + j * profiles->length])) {
      gaps[count++] = (int)i;
    }
  }
  return count;
}

/* For every profile i, on the cells that it shares with j: its sum and its sum
 * of squares. */
void concor_shared_moments(const concor_profiles *profiles, size_t j,
                           const double *products, double *work, int *gaps) {
  const size_t n = profiles->n;
  double *const sums = work + j * n;
  double *const squares = sums + n * n;
  const size_t count = find_gaps(profiles, j, gaps);
  for (size_t i = 0; i < n; i++) {
    const double *const centered = profiles->centered + i * profiles->length;
    sums[i] = 0;
    squares[i] = products[i + i * n];
    for (size_t g = 0; g < count; g++) {
      sums[i] -= centered[gaps[g]];
      squares[i] -= centered[gaps[g]] * centered[gaps[g]];
    }
  }
}

void concor_correlate(const concor_profiles *profiles, size_t j,
                      double *products, double *work, int *gaps) {
  const size_t n = profiles->n;
  double *const sums = work;
  const double *const squares = work + n * n;
  const size_t count = find_gaps(profiles, j, gaps);
  /* sums[j + j * n] is unused, and keeps the profile's number of cells. */
  sums[j + j * n] = (double)(profiles->length - count);
  for (size_t i = 0; i < j; i++) {
    double shared = sums[i + i * n];
    for (size_t g = 0; g < count; g++) {
      shared -=
          !isnan(profiles->values[(size_t)gaps[g] + i * profiles->length]);
    }
    const size_t ij = i + j * n;
    const size_t ji = j + i * n;
    const double mean_i = profiles->means[i] + sums[ij] / shared;
    const double mean_j = profiles->means[j] + sums[ji] / shared;
    const double xx = squares[ij] - sums[ij] * sums[ij] / shared;
    const double yy = squares[ji] - sums[ji] * sums[ji] / shared;
    const int flat_i =
        xx <= 1e-11 * products[i + i * n] + 1e-24 * shared * mean_i * mean_i;
    const int flat_j =
        yy <= 1e-11 * products[j + j * n] + 1e-24 * shared * mean_j * mean_j;
    double r = 0;
    if (shared > 0 && !flat_i && !flat_j) {
      r = (products[ij] - sums[ij] * sums[ji] / shared) / sqrt(xx) / sqrt(yy);
    } else if (shared > 0 && flat_i && flat_j) {
      const double size =
          fabs(profiles->means[i]) + fabs(profiles->means[j]) + fabs(mean_i);
      r = fabs(mean_i - mean_j) <= 1e-10 * size;
    }
    products[ij] = products[ji] = snap(r);
  }
}

void concor_standardize(const double *r, size_t n, double *columns) {
  for (size_t j = 0; j < n; j++) {
    double *const column = columns + j * n;
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
      sum += r[i + j * n];
    }
    const double mean = sum / (double)n;
    for (size_t i = 0; i < n; i++) {
      column[i] = r[i + j * n] - mean;
    }
    const double length = sqrt(dot(column, column, n));
    scale_by(column, length > 1e-9 ? 1 / length : 0, n);
  }
}

concor_status concor_advance(double *r, const double *next, size_t n) {
  int moved = 0;
  int extreme = 1;
  for (size_t j = 0; j < n; j++) {
    const int flat = next[j + j * n] == 0;
    for (size_t i = 0; i < n; i++) {
      /* Constant columns are all ones, hence identical. */
      const double value = flat ? next[i + i * n] == 0 : snap(next[i + j * n]);
      moved |= fabs(value - r[i + j * n]) > 1e-9;
      extreme &= fabs(value) > 1 - 1e-6;
      r[i + j * n] = value;
    }
  }
  return extreme ? CONCOR_SPLIT : moved ? CONCOR_MOVING : CONCOR_STALLED;
}
