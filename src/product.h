/* Matrix products. R's reference BLAS is some ten times slower than this, and
 * no BLAS may be called in a parallel region. */
#ifndef NONIID_PRODUCT_H
#define NONIID_PRODUCT_H

#include <stddef.h>

#include "simd.h"

/* Element (i, j) is values[i * down + j * across]. */
typedef struct {
  const double *values;
  size_t down, across;
} matrix_view;

static inline matrix_view view_of(const double *values, size_t rows,
                                  int transposed) {
  const matrix_view view = {values, transposed ? rows : 1,
                            transposed ? 1 : rows};
  return view;
}

typedef struct {
  size_t rows, inner, columns;
  matrix_view a, b;
  double *c;
  size_t c_stride;
} product;

enum { PRODUCT_COLUMNS = 192, PRODUCT_SCRATCH = 256 * (PRODUCT_COLUMNS + 16) };

/* c += a b. With `upper`, elements below the diagonal may be left out.
 * `scratch` holds PRODUCT_SCRATCH doubles. */
void product_add(const product *job, int upper, simd_level simd,
                 double *scratch);

#endif
