#include "rank_simulate.h"

#include "linalg.h"
#include "sort.h"

size_t rank_calibration_scratch(size_t n) {
  return round_up((n + 1) * sizeof(double), CACHE_LINE) +
         2 * n * sizeof(sort_item);
}

void rank_calibration_task(const void *job, size_t first, size_t count,
                           char *scratch) {
  const rank_calibration *const task = (const rank_calibration *)job;
  const size_t n = task->n;
  arena memory = arena_at(scratch);
  double *const errors = arena_doubles(&memory, n + 1);
  sort_item *const items =
      (sort_item *)arena_take(&memory, 2 * n, sizeof(sort_item));
  for (size_t sample = first; sample < first + count; sample++) {
    const quadnorm law = task->laws[sample / task->samples];
    rng generator = rng_stream(task->seed, sample);
    for (size_t i = 0; i < n; i += 2) {
      rng_normal_pair(&generator, errors + i);
      errors[i] = quadnorm_value(law, errors[i]);
      errors[i + 1] = quadnorm_value(law, errors[i + 1]);
    }
    for (size_t j = 0; j < task->controls; j++) {
      const double *const column = task->basis + j * n;
      add_scaled(errors, -dot(column, errors, n), column, n);
    }
    for (size_t i = 0; i < n; i++) {
      items[i].key = errors[i];
      items[i].id = i;
    }
    sort_items(items, n, items + n);
    double sum = 0;
    for (size_t k = 0; k < n; k++) {
      sum += (double)(k + 1) * task->x[items[k].id];
    }
    task->result[sample] = sum;
  }
}

void rank_bootstrap_task(const void *job, size_t first, size_t count,
                         char *scratch) {
  const rank_bootstrap *const task = (const rank_bootstrap *)job;
  arena memory = arena_at(scratch);
  double *const drawn = arena_doubles(&memory, task->n);
  for (size_t sample = first; sample < first + count; sample++) {
    rng generator = rng_stream(task->seed, sample);
    for (size_t i = 0; i < task->n; i++) {
      drawn[i] = task->residuals[rng_below(&generator, (uint32_t)task->n)];
    }
    for (size_t j = 0; j < task->columns; j++) {
      task->result[j + sample * task->columns] =
          dot(task->weights + j * task->n, drawn, task->n);
    }
  }
}

/* A shuffle whose choices are the mixed-radix digits of `number`. */
static void arrange(size_t number, int *values, size_t n) {
  for (size_t i = n; i > 1; i--) {
    const size_t j = i - 1 - number % i;
    const int kept = values[i - 1];
    values[i - 1] = values[j];
    values[j] = kept;
    number /= i;
  }
}

void rank_permute(const double *z, const double *scores, size_t n, size_t exact,
                  int enumerate, size_t draws, int *work, double *result) {
  const double rest = (double)(n - exact);
  double z_sum = 0;
  for (size_t i = exact; i < n; i++) {
    z_sum += z[i];
  }
  const double z_squares = dot(z + exact, z + exact, n - exact);
  const double all_squares = dot(scores, scores, n);
  /* A fixed stream, so that one design always has one null distribution. */
  rng generator = rng_stream(0, 0);
  for (size_t draw = 0; draw < draws; draw++) {
    for (size_t i = 0; i < n && (enumerate || draw == 0); i++) {
      work[i] = (int)i;
    }
    if (enumerate) {
      arrange(draw, work, n);
    }
    double total = 0;
    double a_sum = 0;
    double a_squares = all_squares;
    for (size_t i = 0; i < exact; i++) {
      const size_t pick =
          enumerate ? i : i + rng_below(&generator, (uint32_t)(n - i));
      const int taken = work[pick];
      work[pick] = work[i];
      work[i] = taken;
      total += z[i] * scores[taken];
      a_sum -= scores[taken];
      a_squares -= scores[taken] * scores[taken];
    }
    if (exact < n) {
      double normal[2];
      rng_normal_pair(&generator, normal);
      const double variance = (z_squares - z_sum * z_sum / rest) *
                              (a_squares - a_sum * a_sum / rest) / (rest - 1);
      total += z_sum * a_sum / rest + sqrt(fmax(variance, 0)) * normal[0];
    }
    result[draw] = total;
  }
}
