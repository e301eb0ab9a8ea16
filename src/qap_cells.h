/* The dyads of a network as one vector of cells: column by column, without the
 * diagonal, and only below it when the network is undirected. */
#ifndef NONIID_QAP_CELLS_H
#define NONIID_QAP_CELLS_H

#include <stddef.h>

typedef struct {
  size_t n;
  int directed;
} qap_grid;

static inline size_t qap_cell_count(qap_grid grid) {
  return grid.n * (grid.n - 1) / (grid.directed ? 1 : 2);
}

/* The first row that column j stores; row j itself is always skipped. */
static inline size_t qap_first_row(qap_grid grid, size_t j) {
  return grid.directed ? 0 : j + 1;
}

/* The position of row i, column j; i != j. */
static inline size_t qap_cell(qap_grid grid, size_t i, size_t j) {
  if (grid.directed) {
    return j * (grid.n - 1) + i - (i > j);
  }
  const size_t low = i < j ? i : j;
  const size_t high = i < j ? j : i;
  return low * (2 * grid.n - low - 1) / 2 + high - low - 1;
}

/* cells = matrix[order, order], for a matrix of `size` rows; `order` counts
 * from 1. */
void qap_take_cells(qap_grid grid, const double *matrix, size_t size,
                    const int *order, double *cells);

/* The n x n matrix of the cells, with `diagonal` on its diagonal. */
void qap_spread_cells(qap_grid grid, const double *cells, double diagonal,
                      double *matrix);

/* Whether a matrix equals its transpose up to rounding, gaps included. */
int qap_is_symmetric(const double *matrix, size_t n);

/* Writes values - mean, divided by *unit, and zero where `present` (NULL: all)
 * is 0. *unit keeps squares from overflowing. Returns the mean. */
double qap_center(const double *values, const int *present, size_t count,
                  double *centered, double *unit);

#endif
