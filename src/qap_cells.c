#include "qap_cells.h"

#include <float.h>
#include <math.h>

void qap_take_cells(qap_grid grid, const double *matrix, size_t size,
                    const int *order, double *cells) {
  for (size_t j = 0; j < grid.n; j++) {
    const double *const column = matrix + (size_t)(order[j] - 1) * size;
    for (size_t i = qap_first_row(grid, j); i < grid.n; i++) {
      if (i != j) {
        *cells++ = column[order[i] - 1];
      }
    }
  }
}

void qap_spread_cells(qap_grid grid, const double *cells, double diagonal,
                      double *matrix) {
  for (size_t j = 0; j < grid.n; j++) {
    for (size_t i = 0; i < grid.n; i++) {
      *matrix++ = i == j ? diagonal : cells[qap_cell(grid, i, j)];
    }
  }
}

static int nearly_equal(double a, double b) {
  if (isfinite(a) && isfinite(b)) {
    return fabs(a - b) <= 64 * DBL_EPSILON * fabs(a);
  }
  return a == b || (isnan(a) && isnan(b));
}

int qap_is_symmetric(const double *matrix, size_t n) {
  for (size_t j = 0; j < n; j++) {
    for (size_t i = j + 1; i < n; i++) {
      if (!nearly_equal(matrix[i + j * n], matrix[j + i * n])) {
        return 0;
      }
    }
  }
  return 1;
}

double qap_center(const double *values, const int *present, size_t count,
                  double *centered, double *unit) {
  double largest = DBL_MIN;
  double used = 0;
  for (size_t i = 0; i < count; i++) {
    const int keep = !present || present[i];
    centered[i] = keep ? values[i] : 0;
    largest = fabs(centered[i]) > largest ? fabs(centered[i]) : largest;
    used += keep;
  }
  /* A power of two, so that dividing by it is exact. */
  *unit = ldexp(1, ilogb(largest));
  const double shrink = 1 / *unit;
  double sum = 0;
  for (size_t i = 0; i < count; i++) {
    centered[i] *= shrink;
    sum += centered[i];
  }
  /* The second pass removes the rounding error of a large mean. */
  double mean = 0;
  for (int pass = 0; pass < 2; pass++) {
    const double shift = sum / used;
    mean += shift;
    sum = 0;
    for (size_t i = 0; i < count; i++) {
      centered[i] -= !present || present[i] ? shift : 0;
      sum += centered[i];
    }
  }
  return mean * *unit;
}
