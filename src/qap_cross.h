/* Inner products between permuted and fixed variables. */
#ifndef NONIID_QAP_CROSS_H
#define NONIID_QAP_CROSS_H

#include "arena.h"
#include "qap_cells.h"
#include "qap_tile.h"

/* Draws that share one pass over the gathered rows. */
enum { QAP_CHUNK = 32 };

/* Orthonormal, centred variables that move, or stay, together. */
typedef struct {
  const double *values; /* cells x count; zero in missing cells */
  const int *present;   /* per cell, or NULL when none is missing */
  size_t count;
} qap_side;

/* A permutation and its inverse. Each is stored cyclically over
 * qap_order_length() entries, so that any run of nodes is contiguous. */
typedef struct {
  int *forward;
  int *inverse;
} qap_order;

typedef struct {
  qap_grid grid;
  qap_tiles tiles;
  int gather_moving; /* whichever way round takes fewer vector products */
  qap_side gathered, streamed;
  size_t lanes;  /* QAP_LANES, or 1 with a single variable on each side */
  size_t panels; /* groups of lanes */
  size_t width;  /* streamed dyads of one node, padded */
  double *rows, *stream;
} qap_cross;

static inline size_t qap_order_length(qap_grid grid) {
  return 2 * grid.n + QAP_STEP;
}

/* Fills in the rest of an order whose first n forward entries are set. */
void qap_complete_order(qap_grid grid, qap_order order);

/* Chooses the layout and takes its memory; qap_cross_pack() then fills it. */
qap_cross qap_cross_plan(qap_grid grid, qap_side moving, qap_side fixed,
                         simd_level simd, arena *memory);
void qap_cross_pack(const qap_cross *cross);

/* The doubles that one draw's sums take. */
size_t qap_cross_size(const qap_cross *cross);

/* Computes the sums of up to QAP_CHUNK draws. Each sum is added up in one fixed
 * order, whatever other draws share the call. */
void qap_cross_sums(const qap_cross *cross, const qap_order *orders,
                    size_t count, double *sums);

/* From one draw's sums: permuted variable m times fixed variable f. */
double qap_cross_at(const qap_cross *cross, const double *sums, size_t m,
                    size_t f);

#endif
