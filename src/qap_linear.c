#include "qap_linear.h"

#include <math.h>

#include "linalg.h"

/* Sums of squares are differences of numbers near 1. Below this, fewer than
 * eleven digits are left. */
static const double SMALLEST_RELIABLE = 1e-4;

typedef struct {
  qap_order orders[QAP_CHUNK];
  double *sums;
  double *moving_gram, *moving_sums;
  double *fixed_gram, *fixed_sums;
  double *cross; /* fixed x moving */
  double *work, *vector;
  double *test; /* cross-products of the controls, v and u */
} workspace;

static workspace lay_out(const qap_linear *job, arena *memory) {
  const size_t m = job->moving.side.count;
  const size_t f = job->fixed.side.count;
  const size_t stride = larger(job->moving.stride, job->fixed.stride);
  workspace w;
  for (size_t d = 0; d < QAP_CHUNK; d++) {
    w.orders[d].forward = arena_ints(memory, qap_order_length(job->cross.grid));
    w.orders[d].inverse = arena_ints(memory, qap_order_length(job->cross.grid));
  }
  w.sums = arena_doubles(memory, QAP_CHUNK * qap_cross_size(&job->cross));
  w.moving_gram = arena_doubles(memory, m * m);
  w.moving_sums = arena_doubles(memory, m);
  w.fixed_gram = arena_doubles(memory, f * f);
  w.fixed_sums = arena_doubles(memory, f);
  w.cross = arena_doubles(memory, f * m);
  w.work = arena_doubles(memory, stride * stride);
  w.vector = arena_doubles(memory, stride);
  w.test = arena_doubles(memory, (job->controls + 2) * (job->controls + 2));
  return w;
}

size_t qap_linear_scratch(const qap_linear *job) {
  arena measure = arena_measure();
  lay_out(job, &measure);
  return measure.used;
}

static int has_gaps(const qap_linear *job) {
  return job->moving.count > 0 || job->fixed.count > 0;
}

double qap_linear_cost(const qap_linear *job) {
  const size_t f = job->fixed.side.count;
  const size_t per_test = f * f * (has_gaps(job) ? job->controls + 2 : 1);
  const size_t hidden = (job->moving.count + job->fixed.count) * (f + 4);
  const size_t products =
      qap_cell_count(job->cross.grid) * (qap_cross_size(&job->cross) + 4);
  return (double)products / 10 + (double)(hidden + job->tests * per_test) +
         10 * (double)job->cross.grid.n;
}

static void multiply(const double *matrix, size_t rows, size_t columns,
                     const double *vector, double *result) {
  for (size_t i = 0; i < rows; i++) {
    double sum = 0;
    for (size_t j = 0; j < columns; j++) {
      sum += matrix[i + j * rows] * vector[j];
    }
    result[i] = sum;
  }
}

/* Eliminates the controls from the upper triangle of a size x size matrix.
 * Returns 0 when one of them has (nearly) vanished from the visible cells. */
static int eliminate(double *products, size_t size, size_t controls) {
  for (size_t k = 0; k < controls; k++) {
    const double pivot = products[k + k * size];
    if (!(pivot > SMALLEST_RELIABLE)) {
      return 0;
    }
    for (size_t b = k + 1; b < size; b++) {
      const double factor = products[k + b * size] / pivot;
      for (size_t a = k + 1; a <= b; a++) {
        products[a + b * size] -= factor * products[k + a * size];
      }
    }
  }
  return 1;
}

static void run_test(const qap_linear *job, const workspace *w, size_t test,
                     size_t draw) {
  const size_t m = job->moving.side.count;
  const size_t f = job->fixed.side.count;
  const size_t v = job->controls;
  const size_t size = v + 2;
  const double *const u = job->u + test * m;
  const double *const given = job->given + test * f * (v + 1);
  double *const with_u = w->test + (v + 1) * size;

  multiply(w->cross, f, m, u, w->vector);
  for (size_t a = 0; a <= v; a++) {
    with_u[a] = dot(given + a * f, w->vector, f);
  }
  double uu = 1 - dot(with_u, with_u, v);
  double vv = 1;
  int reliable = 1;
  if (has_gaps(job)) {
    multiply(w->moving_gram, m, m, u, w->vector);
    with_u[v + 1] = dot(u, w->vector, m);
    for (size_t b = 0; b <= v; b++) {
      multiply(w->fixed_gram, f, f, given + b * f, w->vector);
      for (size_t a = 0; a <= b; a++) {
        w->test[a + b * size] = dot(given + a * f, w->vector, f);
      }
    }
    reliable = eliminate(w->test, size, v);
    uu = with_u[v + 1];
    vv = w->test[v + v * size];
  }
  const double uv = with_u[v];
  const size_t at = draw + test * job->draws.count;
  reliable = reliable && uu > 0 && vv > 0 &&
             uu * vv - uv * uv > SMALLEST_RELIABLE * fmax(uu, vv);
  job->uv[at] = reliable ? uv : NAN;
  job->uu[at] = uu;
  job->vv[at] = vv;
}

static void finish_draw(const qap_linear *job, const workspace *w,
                        qap_order order, const double *sums, size_t draw) {
  const size_t f = job->fixed.side.count;
  double cells = (double)job->fixed.observed;
  if (has_gaps(job)) {
    qap_visible_moments(&job->moving, order.forward, w->moving_gram,
                        w->moving_sums, w->work);
    cells = qap_visible_moments(&job->fixed, order.inverse, w->fixed_gram,
                                w->fixed_sums, w->work);
  }
  for (size_t b = 0; b < job->moving.side.count; b++) {
    for (size_t a = 0; a < f; a++) {
      w->cross[a + b * f] =
          qap_cross_at(&job->cross, sums, b, a) -
          (has_gaps(job) ? w->fixed_sums[a] * w->moving_sums[b] / cells : 0);
    }
  }
  job->cells[draw] = cells;
  for (size_t test = 0; test < job->tests; test++) {
    run_test(job, w, test, draw);
  }
}

void qap_linear_task(const void *job, size_t first, size_t count,
                     char *scratch) {
  const qap_linear *const linear = (const qap_linear *)job;
  arena memory = arena_at(scratch);
  const workspace w = lay_out(linear, &memory);
  for (size_t d = 0; d < count; d++) {
    qap_draw(&linear->draws, first + d, w.orders[d].forward);
    qap_complete_order(linear->cross.grid, w.orders[d]);
  }
  qap_cross_sums(&linear->cross, w.orders, count, w.sums);
  for (size_t d = 0; d < count; d++) {
    finish_draw(linear, &w, w.orders[d],
                w.sums + d * qap_cross_size(&linear->cross), first + d);
  }
}
