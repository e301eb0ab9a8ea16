#include "glue.h"

#include <string.h>

typedef struct {
  product whole;
  int symmetric;
  simd_level simd;
  size_t down; /* blocks of the result in one column of blocks */
} blocked_product;

static void block_task(const void *job, size_t first, size_t count,
                       char *scratch) {
  const blocked_product *const blocked = (const blocked_product *)job;
  arena memory = arena_at(scratch);
  double *const panels = arena_doubles(&memory, PRODUCT_SCRATCH);
  for (size_t block = first; block < first + count; block++) {
    const size_t i = block % blocked->down * PRODUCT_COLUMNS;
    const size_t j = block / blocked->down * PRODUCT_COLUMNS;
    product part = blocked->whole;
    part.rows = smaller(PRODUCT_COLUMNS, part.rows - i);
    part.columns = smaller(PRODUCT_COLUMNS, part.columns - j);
    part.a.values += i * part.a.down;
    part.b.values += j * part.b.across;
    part.c += i + j * part.c_stride;
    if (!blocked->symmetric || i <= j) {
      product_add(&part, blocked->symmetric && i == j, blocked->simd, panels);
    }
  }
}

void threaded_product(product job, int symmetric, const run_control *control) {
  const void *const mark = vmaxget();
  for (size_t j = 0; j < job.columns; j++) {
    memset(job.c + j * job.c_stride, 0, job.rows * sizeof(double));
  }
  const size_t side = PRODUCT_COLUMNS;
  const blocked_product blocked = {job, symmetric, control->simd,
                                   round_up(job.rows, side) / side};
  const size_t cost =
      smaller(job.rows, side) * smaller(job.columns, side) * job.inner;
  const batch_plan plan = {block_task,
                           &blocked,
                           blocked.down * round_up(job.columns, side) / side,
                           1,
                           (double)cost / 10,
                           PRODUCT_SCRATCH * sizeof(double)};
  run_batches(&plan, control);
  for (size_t j = 0; symmetric && j < job.columns; j++) {
    for (size_t i = 0; i < j; i++) {
      job.c[j + i * job.c_stride] = job.c[i + j * job.c_stride];
    }
  }
  vmaxset(mark);
}

/* a b, each transposed as `transposed` says; a NULL b is a itself. */
SEXP noniid_product(SEXP a, SEXP b, SEXP transposed, SEXP control) {
  const run_control run = as_run_control(control);
  const int symmetric = Rf_isNull(b);
  SEXP right = symmetric ? a : b;
  const int *const flip = LOGICAL(transposed);
  const int rows = flip[0] ? Rf_ncols(a) : Rf_nrows(a);
  const int columns = flip[1] ? Rf_nrows(right) : Rf_ncols(right);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, rows, columns));
  const product job = {
      (size_t)rows,
      (size_t)(flip[0] ? Rf_nrows(a) : Rf_ncols(a)),
      (size_t)columns,
      view_of(REAL_RO(a), (size_t)Rf_nrows(a), flip[0]),
      view_of(REAL_RO(right), (size_t)Rf_nrows(right), flip[1]),
      REAL(result),
      (size_t)rows};
  threaded_product(job, symmetric, &run);
  UNPROTECT(1);
  return result;
}
