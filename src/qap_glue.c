#include "qap_glue.h"

#include <string.h>

#include "linalg.h"
#include "qap_linear.h"
#include "qap_rank.h"

static qap_grid as_grid(SEXP grid) {
  const qap_grid result = {list_size(grid, "n"),
                           Rf_asLogical(list_get(grid, "directed"))};
  return result;
}

static qap_draws as_draws(SEXP draws) {
  SEXP given = list_get(draws, "given");
  SEXP seed = list_get(draws, "seed");
  const qap_draws result = {list_size(draws, "nodes"),
                            list_size(draws, "count"),
                            Rf_isNull(given) ? NULL : INTEGER(given),
                            Rf_asLogical(list_get(draws, "exact")),
                            Rf_isNull(seed) ? 0 : as_seed(seed)};
  return result;
}

static const int *as_present(SEXP present) {
  return Rf_isNull(present) ? NULL : LOGICAL(present);
}

static qap_side as_side(SEXP side) {
  const qap_side result = {REAL(list_get(side, "q")),
                           as_present(list_get(side, "present")),
                           list_size(side, "count")};
  return result;
}

SEXP noniid_take_cells(SEXP grid, SEXP matrix, SEXP order) {
  const qap_grid shape = as_grid(grid);
  SEXP cells =
      PROTECT(Rf_allocVector(REALSXP, (R_xlen_t)qap_cell_count(shape)));
  qap_take_cells(shape, REAL_RO(matrix), (size_t)Rf_nrows(matrix),
                 INTEGER(order), REAL(cells));
  UNPROTECT(1);
  return cells;
}

SEXP noniid_spread_cells(SEXP grid, SEXP cells) {
  const qap_grid shape = as_grid(grid);
  SEXP matrix = PROTECT(Rf_allocMatrix(REALSXP, (int)shape.n, (int)shape.n));
  qap_spread_cells(shape, REAL_RO(cells), NA_REAL, REAL(matrix));
  UNPROTECT(1);
  return matrix;
}

SEXP noniid_is_symmetric(SEXP matrix) {
  return Rf_ScalarLogical(
      qap_is_symmetric(REAL_RO(matrix), (size_t)Rf_nrows(matrix)));
}

/* A QR decomposition of the centred `columns` of cbind(x, y), each divided by
 * its `unit`, on the cells that are present. */
SEXP noniid_qap_basis(SEXP x, SEXP y, SEXP columns, SEXP present) {
  const size_t cells = (size_t)Rf_xlength(y);
  const size_t count = (size_t)Rf_xlength(columns);
  const char *names[] = {"q", "r", "mean", "unit", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *const q = set_matrix(result, 0, cells, count);
  double *const r = set_matrix(result, 1, count, count);
  double *const mean = set_doubles(result, 2, count);
  double *const unit = set_doubles(result, 3, count);
  memset(r, 0, count * count * sizeof(double));
  for (size_t k = 0; k < count; k++) {
    const int column = INTEGER(columns)[k] - 1;
    const double *const values =
        column < Rf_ncols(x) ? REAL_RO(x) + (size_t)column * cells : REAL_RO(y);
    mean[k] =
        qap_center(values, as_present(present), cells, q + k * cells, unit + k);
    orthonormalize_column(q, cells, k, r + k * count);
    R_CheckUserInterrupt();
  }
  UNPROTECT(1);
  return result;
}

/* The permutations numbered `which`, one a column, counting from 1. */
SEXP noniid_qap_orders(SEXP draws, SEXP which) {
  const qap_draws source = as_draws(draws);
  const int count = Rf_length(which);
  SEXP orders = PROTECT(Rf_allocMatrix(INTSXP, (int)source.nodes, count));
  for (int d = 0; d < count; d++) {
    int *const order = INTEGER(orders) + (size_t)d * source.nodes;
    qap_draw(&source, (size_t)INTEGER(which)[d] - 1, order);
    for (size_t i = 0; i < source.nodes; i++) {
      order[i]++;
    }
  }
  UNPROTECT(1);
  return orders;
}

static void plan_sides(qap_linear *job, qap_grid grid, qap_side moving,
                       qap_side fixed, simd_level simd, arena *memory) {
  job->cross = qap_cross_plan(grid, moving, fixed, simd, memory);
  job->moving = qap_gaps_plan(grid, moving, fixed.present, simd, memory);
  job->fixed = qap_gaps_plan(grid, fixed, moving.present, simd, memory);
}

SEXP noniid_qap_linear(SEXP grid, SEXP moving, SEXP fixed, SEXP tests,
                       SEXP draws, SEXP control) {
  const run_control run = as_run_control(control);
  qap_linear job;
  job.draws = as_draws(draws);
  job.tests = (size_t)Rf_ncols(list_get(tests, "u"));
  job.controls = list_size(tests, "controls");
  job.u = REAL(list_get(tests, "u"));
  job.given = REAL(list_get(tests, "given"));

  arena memory = arena_measure();
  plan_sides(&job, as_grid(grid), as_side(moving), as_side(fixed), run.simd,
             &memory);
  memory = new_arena(memory.used);
  plan_sides(&job, as_grid(grid), as_side(moving), as_side(fixed), run.simd,
             &memory);
  qap_cross_pack(&job.cross);
  R_CheckUserInterrupt();
  qap_gaps_pack(&job.moving);
  qap_gaps_pack(&job.fixed);

  const char *names[] = {"uv", "uu", "vv", "cells", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  job.uv = set_matrix(result, 0, job.draws.count, job.tests);
  job.uu = set_matrix(result, 1, job.draws.count, job.tests);
  job.vv = set_matrix(result, 2, job.draws.count, job.tests);
  job.cells = set_doubles(result, 3, job.draws.count);
  const batch_plan plan = {qap_linear_task,       &job,
                           job.draws.count,       QAP_CHUNK,
                           qap_linear_cost(&job), qap_linear_scratch(&job)};
  run_batches(&plan, &run);
  UNPROTECT(1);
  return result;
}

SEXP noniid_qap_rank(SEXP grid, SEXP ranked, SEXP draws, SEXP control) {
  const run_control run = as_run_control(control);
  qap_rank job;
  job.grid = as_grid(grid);
  job.draws = as_draws(draws);
  job.kendall = Rf_asLogical(list_get(ranked, "kendall"));
  job.variables = (size_t)Rf_ncols(list_get(ranked, "ranks"));
  job.ranks = INTEGER(list_get(ranked, "ranks"));
  job.sorted = INTEGER(list_get(ranked, "sorted"));
  job.levels = list_size(ranked, "levels");
  job.rows = list_size(ranked, "rows");

  const int k = (int)job.variables;
  SEXP result = PROTECT(Rf_alloc3DArray(REALSXP, (int)job.draws.count, k, k));
  job.result = REAL(result);
  memset(job.result, 0, (size_t)Rf_xlength(result) * sizeof(double));
  const size_t visits = qap_cell_count(job.grid) * job.rows * job.variables;
  const batch_plan plan = {qap_rank_task,
                           &job,
                           job.draws.count,
                           8,
                           (double)visits * (job.kendall ? 50 : 10),
                           qap_rank_scratch(&job)};
  run_batches(&plan, &run);
  UNPROTECT(1);
  return result;
}
