/* Inner products between permuted and fixed variables. */
#ifndef NONIID_QAP_CROSS_H
#define NONIID_QAP_CROSS_H

#include "arena.h"
#include "qap_cells.h"
#include "qap_draws.h"
#include "qap_tile.h"

/* Draws that share one pass over the gathered rows. */
enum { QAP_CHUNK = 32 };

/* Variables that move, or stay, together. */
typedef struct {
  const double *values; /* cells x count; zero in missing cells */
  const int *present;   /* per cell, or NULL when none is missing */
  size_t count;
  size_t stride; /* between variables */
} qap_side;

/* The part of a side that lies in one block. */
static inline qap_side qap_side_in(qap_side side, qap_block block) {
  side.values += block.first_cell;
  side.present = side.present ? side.present + block.first_cell : NULL;
  return side;
}

/* A permutation and its inverse. Each is followed by a repeat of itself, so
 * that any run of nodes round the circle is contiguous. */
typedef struct {
  int *forward;
  int *inverse;
} qap_map;

typedef struct {
  qap_map rows, columns; /* the same for one mode */
} qap_order;

/* The permutations of up to QAP_CHUNK draws. */
typedef struct {
  int *whole; /* of all nodes, one draw after another */
  int *room;
  qap_order orders[QAP_CHUNK]; /* of the block last entered */
} qap_chunk;

qap_chunk qap_chunk_plan(const qap_layout *layout, arena *memory);
void qap_chunk_draw(const qap_chunk *chunk, const qap_draws *draws,
                    size_t first, size_t count);
void qap_chunk_enter(qap_chunk *chunk, const qap_layout *layout, size_t block,
                     size_t count);

typedef struct {
  qap_grid grid;
  qap_tiles tiles;
  int gather_moving; /* whichever way round takes fewer vector products */
  qap_side gathered, streamed;
  size_t lanes;  /* QAP_LANES, or 1 with one variable a side: see qap_pair.h */
  size_t panels; /* groups of lanes */
  size_t width;  /* streamed dyads of one node, padded */
  double *rows, *stream;
  size_t *origins; /* with one lane: of each column's stream */
} qap_cross;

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
