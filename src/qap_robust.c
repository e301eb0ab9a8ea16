#include "qap_robust.h"

#include <string.h>

static size_t lane_groups(const qap_robust *job) {
  return round_up(job->tests, QAP_LANES) / QAP_LANES;
}

/* The doubles of one group's weights. */
static size_t weight_size(const qap_robust *job) {
  return (job->fixed.count + job->layout.count) * 2 * QAP_LANES;
}

void qap_robust_plan(qap_robust *job, arena *memory) {
  job->u =
      arena_doubles(memory, lane_groups(job) * job->layout.cells * QAP_LANES);
}

void qap_robust_pack(const qap_robust *job, const double *weights) {
  const size_t cells = job->layout.cells;
  memset(job->u, 0, lane_groups(job) * cells * QAP_LANES * sizeof(double));
  for (size_t test = 0; test < job->tests; test++) {
    double *const u =
        job->u + (test - test % QAP_LANES) * cells + test % QAP_LANES;
    for (size_t k = 0; k < job->moving.count; k++) {
      for (size_t cell = 0; cell < cells; cell++) {
        u[cell * QAP_LANES] += weights[k + test * job->moving.count] *
                               job->moving.values[cell + k * cells];
      }
    }
  }
}

qap_residuals qap_residuals_plan(const qap_robust *job, arena *memory) {
  qap_residuals residuals;
  residuals.weights =
      arena_doubles(memory, lane_groups(job) * weight_size(job));
  residuals.sources = arena_ints(memory, job->layout.cells);
  residuals.nodes = arena_doubles(memory, job->layout.nodes * QAP_LANES);
  if (!memory->measuring) {
    memset(residuals.weights, 0,
           lane_groups(job) * weight_size(job) * sizeof(double));
  }
  return residuals;
}

double *qap_residual_weight(const qap_robust *job,
                            const qap_residuals *residuals, size_t test,
                            size_t side, size_t k) {
  return residuals->weights + test / QAP_LANES * weight_size(job) +
         (2 * k + side) * QAP_LANES + test % QAP_LANES;
}

/* Adds one block to the nodes' sums. The first `depth` fixed variables are
 * unrolled, with their weights in local arrays. */
ALWAYS_INLINE void add_block(const qap_robust *job,
                             const qap_residuals *residuals, size_t group,
                             size_t b, size_t depth, double *nodes) {
  const qap_grid grid = job->layout.blocks[b].grid;
  const size_t cells = job->layout.cells;
  const qap_side fixed = job->fixed;
  const int *const moving = job->moving.present;
  const int *const sources = residuals->sources;
  const double *const u = job->u + group * cells * QAP_LANES;
  const double *const weights = residuals->weights + group * weight_size(job);
  double local[QAP_DEPTH + 1][2][QAP_LANES];
  memcpy(local, weights, depth * sizeof(local[0]));
  memcpy(local[QAP_DEPTH], weights + (fixed.count + b) * 2 * QAP_LANES,
         sizeof(local[0]));
  size_t cell = job->layout.blocks[b].first_cell;
  for (size_t j = 0; j < grid.columns; j++) {
    double column[QAP_LANES] = {0};
    for (size_t i = qap_first_row(grid, j); i < grid.n; i++) {
      if (!qap_is_dyad(grid, i, j)) {
        continue;
      }
      const size_t at = cell++;
      if ((moving && !moving[sources[at]]) ||
          (fixed.present && !fixed.present[at])) {
        continue;
      }
      double e[QAP_LANES];
      double r[QAP_LANES];
      memcpy(e, local[QAP_DEPTH][0], sizeof(e));
      memcpy(r, local[QAP_DEPTH][1], sizeof(r));
      add_four(e, u + (size_t)sources[at] * QAP_LANES, 1);
#define ADD(k)                                                                 \
  add_four(e, local[k][0], fixed.values[at + cells * (k)]);                    \
  add_four(r, local[k][1], fixed.values[at + cells * (k)])
      UNROLL(depth, ADD)
      for (size_t k = QAP_DEPTH; depth == QAP_DEPTH && k < fixed.count; k++) {
        add_four(e, weights + 2 * k * QAP_LANES, fixed.values[at + cells * k]);
        add_four(r, weights + (2 * k + 1) * QAP_LANES,
                 fixed.values[at + cells * k]);
      }
      const double s[QAP_LANES] = {e[0] * r[0], e[1] * r[1], e[2] * r[2],
                                   e[3] * r[3]};
      add_four(column, s, 1);
      add_four(nodes + i * QAP_LANES, s, 1);
    }
    add_four(nodes + (qap_first_column(grid) + j) * QAP_LANES, column, 1);
  }
}

static void add_portable(const qap_robust *job, const qap_residuals *residuals,
                         size_t group, size_t b, double *nodes){
    QAP_SPECIALISE(add_block, job->fixed.count, nodes, job, residuals, group,
                   b)}

#ifdef NONIID_X86
TARGET_AVX2
    static void add_avx2(const qap_robust *job, const qap_residuals *residuals,
                         size_t group, size_t b, double *nodes) {
  QAP_SPECIALISE(add_block, job->fixed.count, nodes, job, residuals, group, b)
}
#else
#define add_avx2 add_portable
#endif

void qap_robust_sums(const qap_robust *job, const qap_residuals *residuals,
                     const int *order, double *result, size_t stride) {
  qap_source_cells(&job->layout, order, residuals->sources);
  for (size_t group = 0; group < lane_groups(job); group++) {
    memset(residuals->nodes, 0, job->layout.nodes * QAP_LANES * sizeof(double));
    for (size_t b = 0; b < job->layout.count; b++) {
      (job->simd == SIMD_PORTABLE ? add_portable : add_avx2)(
          job, residuals, group, b,
          residuals->nodes + job->layout.blocks[b].first_node * QAP_LANES);
    }
    for (size_t test = group * QAP_LANES;
         test < smaller(job->tests, (group + 1) * QAP_LANES); test++) {
      double sum = 0;
      for (size_t node = 0; node < job->layout.nodes; node++) {
        const double total =
            residuals->nodes[node * QAP_LANES + test % QAP_LANES];
        sum += total * total;
      }
      result[test * stride] = sum;
    }
  }
}
