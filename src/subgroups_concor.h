/* The steps of CONCOR between its matrix products. */
#ifndef NONIID_SUBGROUPS_CONCOR_H
#define NONIID_SUBGROUPS_CONCOR_H

#include <stddef.h>

typedef struct {
  const double *values; /* length x n; NaN where skipped */
  size_t length, n;
  double *centered; /* length x n; zero where skipped */
  double *means;    /* n */
} concor_profiles;

void concor_center(const concor_profiles *profiles);

/* From the centred profiles' cross-products to their correlations, each over
 * the cells that both profiles have. Call the first for every profile j, then
 * the second for every j in order; the diagonal is left as it was. A constant
 * profile correlates 1 with an identical one, else 0. `work` holds 2 n^2
 * doubles and `gaps` `length` ints. */
void concor_shared_moments(const concor_profiles *profiles, size_t j,
                           const double *products, double *work, int *gaps);
void concor_correlate(const concor_profiles *profiles, size_t j,
                      double *products, double *work, int *gaps);

/* Centres and scales the columns of r; a constant column becomes zero. */
void concor_standardize(const double *r, size_t n, double *columns);

typedef enum { CONCOR_MOVING, CONCOR_SPLIT, CONCOR_STALLED } concor_status;

/* Replaces r by `next`, the cross-products of its standardised columns. */
concor_status concor_advance(double *r, const double *next, size_t n);

#endif
