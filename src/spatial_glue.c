#include "spatial_glue.h"

#include <string.h>

#include "linalg.h"
#include "spatial_knots.h"
#include "spatial_pass.h"

enum { SEGMENT_ROWS = 2048, MOST_SEGMENTS = 128 };

SEXP noniid_choose_knots(SEXP sites, SEXP count) {
  const size_t n = (size_t)Rf_nrows(sites);
  const size_t k = as_size(count);
  SEXP knots = PROTECT(Rf_allocMatrix(REALSXP, (int)k, 2));
  choose_knots(REAL_RO(sites), n, k, REAL(knots), new_doubles(n + 3 * k));
  UNPROTECT(1);
  return knots;
}

static const double *optional_matrix(SEXP inputs, const char *name,
                                     size_t *columns) {
  SEXP matrix = list_get(inputs, name);
  if (Rf_isNull(matrix)) {
    return NULL;
  }
  *columns = (size_t)Rf_ncols(matrix);
  return REAL_RO(matrix);
}

SEXP noniid_spatial_pass(SEXP kind, SEXP inputs, SEXP control) {
  const run_control run = as_run_control(control);
  spatial_pass pass = {0};
  pass.kind = (pass_kind)Rf_asInteger(kind);
  pass.simd = run.simd;
  pass.sites = REAL_RO(list_get(inputs, "sites"));
  pass.n = (size_t)Rf_nrows(list_get(inputs, "sites"));
  pass.knots = REAL_RO(list_get(inputs, "knots"));
  pass.knot_count = (size_t)Rf_nrows(list_get(inputs, "knots"));
  pass.plain = optional_matrix(inputs, "plain", &pass.plain_count);
  pass.columns = pass.knot_count + pass.plain_count;
  pass.transform = optional_matrix(inputs, "transform", &pass.columns);
  pass.other = optional_matrix(inputs, "other", &pass.others);
  pass.segment_rows = larger(SEGMENT_ROWS, pass.n / MOST_SEGMENTS + 1);
  const size_t segments =
      round_up(pass.n, pass.segment_rows) / pass.segment_rows;

  const size_t size = spatial_sum_size(&pass);
  const size_t rows = size > 0 ? pass.columns : pass.n;
  const size_t columns = size > 0                    ? size / rows
                         : pass.kind == PASS_SQUARES ? pass.others
                                                     : pass.columns;
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, (int)rows, (int)columns));
  memset(REAL(result), 0, rows * columns * sizeof(double));
  pass.result = size > 0 ? new_doubles(size * segments) : REAL(result);
  memset(pass.result, 0, size * segments * sizeof(double));
  const size_t per_site =
      pass.knot_count * (2 + (pass.transform ? pass.columns / 8 : 0));
  const batch_plan plan = {spatial_pass_task,
                           &pass,
                           segments,
                           1,
                           (double)(per_site * pass.segment_rows),
                           spatial_pass_scratch(&pass)};
  run_batches(&plan, &run);
  for (size_t segment = 0; segment < segments; segment++) {
    add_scaled(REAL(result), 1, pass.result + segment * size, size);
  }
  UNPROTECT(1);
  return result;
}
