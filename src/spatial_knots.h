/* Knots that follow the sites' density, chosen without randomness. */
#ifndef NONIID_SPATIAL_KNOTS_H
#define NONIID_SPATIAL_KNOTS_H

#include <stddef.h>

/* Spreads k knots over n > k distinct sites (n x 2, centred, of unit scale),
 * each as far as possible from the earlier ones, then moves them a few times to
 * the means of their nearest sites. Ties go to the earlier site or knot.
 * `knots` is k x 2 and `work` holds n + 3 k doubles. */
void choose_knots(const double *sites, size_t n, size_t k, double *knots,
                  double *work);

#endif
