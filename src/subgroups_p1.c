#include "subgroups_p1.h"

#include <math.h>
#include <string.h>

#include "linalg.h"

void p1_lay_out(p1_model *model, arena *memory) {
  model->gradient = arena_doubles(memory, model->size);
  model->curvature = arena_doubles(memory, model->size);
  model->step = arena_doubles(memory, model->size);
  model->residual = arena_doubles(memory, model->size);
  model->direction = arena_doubles(memory, model->size);
  model->image = arena_doubles(memory, model->size);
  model->cells = arena_doubles(memory, model->levels * model->levels);
}

/* Where one dyad's parameters start, each less 1 so that a level indexes it. */
typedef struct {
  size_t levels, alpha_i, alpha_j, beta_i, beta_j, rho;
} dyad;

static dyad dyad_of(const p1_model *model, size_t i, size_t j) {
  const size_t k = model->levels - 1;
  const size_t alpha_i = k - 1 + k * (size_t)model->group[i];
  const size_t alpha_j = k - 1 + k * (size_t)model->group[j];
  const size_t shift = k * model->groups;
  const dyad result = {model->levels,   alpha_i,         alpha_j,
                       alpha_i + shift, alpha_j + shift, k - 1 + 2 * shift};
  return result;
}

static size_t rho_at(dyad d, size_t k, size_t m) {
  return d.rho + larger(k, m) * (larger(k, m) - 1) / 2 + smaller(k, m);
}

/* The linear predictor of each cell under the parameters v. */
static void predict(dyad d, const double *v, double *cells) {
  const size_t c = d.levels;
  cells[0] = 0;
  for (size_t k = 1; k < c; k++) {
    cells[k] = v[k - 1] + v[d.alpha_i + k] + v[d.beta_j + k];
    cells[k * c] = v[k - 1] + v[d.alpha_j + k] + v[d.beta_i + k];
  }
  for (size_t m = 1; m < c; m++) {
    for (size_t k = 1; k < c; k++) {
      cells[k + m * c] = cells[k] + cells[m * c] + v[rho_at(d, k, m)];
    }
  }
}

/* Adds each cell's weight to the parameters that the cell involves; with
 * `variance`, adds p (1 - p) for each total p instead. */
static void spread(dyad d, const double *cells, int variance, double *sums) {
  const size_t c = d.levels;
  for (size_t k = 1; k < c; k++) {
    double from_i = cells[k];
    double from_j = cells[k * c];
    for (size_t m = 1; m < c; m++) {
      const double weight = cells[k + m * c];
      from_i += weight;
      from_j += cells[m + k * c];
      sums[rho_at(d, k, m)] += variance ? weight * (1 - weight) : weight;
    }
    from_i *= variance ? 1 - from_i : 1;
    from_j *= variance ? 1 - from_j : 1;
    sums[k - 1] += from_i + from_j;
    sums[d.alpha_i + k] += from_i;
    sums[d.beta_j + k] += from_i;
    sums[d.alpha_j + k] += from_j;
    sums[d.beta_i + k] += from_j;
  }
}

/* The observed cell of a dyad, or -1 when either tie is missing. */
static int observed_cell(const p1_model *model, size_t i, size_t j) {
  const int sent = model->ties[i + j * model->n];
  const int returned = model->ties[j + i * model->n];
  return sent < 0 || returned < 0 ? -1 : sent + returned * (int)model->levels;
}

/* Returns the log of the normalising sum. */
static double softmax(const double *cells, size_t count, double *p) {
  double top = cells[0];
  for (size_t c = 1; c < count; c++) {
    top = cells[c] > top ? cells[c] : top;
  }
  double sum = 0;
  for (size_t c = 0; c < count; c++) {
    sum += p[c] = exp(cells[c] - top);
  }
  scale_by(p, 1 / sum, count);
  return top + log(sum);
}

void p1_evaluate(p1_model *model) {
  const size_t count = model->levels * model->levels;
  double *const cells = model->cells;
  double *p = model->probabilities;
  memset(model->gradient, 0, model->size * sizeof(double));
  memset(model->curvature, 0, model->size * sizeof(double));
  model->log_likelihood = 0;
  for (size_t j = 1; j < model->n; j++) {
    for (size_t i = 0; i < j; i++, p += count) {
      const dyad d = dyad_of(model, i, j);
      const int observed = observed_cell(model, i, j);
      predict(d, model->parameters, cells);
      const double total = softmax(cells, count, p);
      if (observed >= 0) {
        model->log_likelihood += cells[observed] - total;
        for (size_t c = 0; c < count; c++) {
          cells[c] = (c == (size_t)observed) - p[c];
        }
        spread(d, cells, 0, model->gradient);
        spread(d, p, 1, model->curvature);
      }
    }
  }
  const double *const v = model->parameters;
  model->objective =
      model->log_likelihood - model->ridge / 2 * dot(v, v, model->size);
  for (size_t k = 0; k < model->size; k++) {
    model->gradient[k] =
        model->free[k] * (model->gradient[k] - model->ridge * v[k]);
    model->curvature[k] = fabs(model->curvature[k]) + model->ridge;
  }
}

/* image = (information + ridge) direction */
static void apply_information(const p1_model *model) {
  const size_t count = model->levels * model->levels;
  double *const cells = model->cells;
  const double *p = model->probabilities;
  memset(model->image, 0, model->size * sizeof(double));
  for (size_t j = 1; j < model->n; j++) {
    for (size_t i = 0; i < j; i++, p += count) {
      if (observed_cell(model, i, j) < 0) {
        continue;
      }
      const dyad d = dyad_of(model, i, j);
      predict(d, model->direction, cells);
      double mean = 0;
      for (size_t c = 1; c < count; c++) {
        mean += p[c] * cells[c];
      }
      for (size_t c = 1; c < count; c++) {
        cells[c] = p[c] * (cells[c] - mean);
      }
      spread(d, cells, 0, model->image);
    }
  }
  for (size_t k = 0; k < model->size; k++) {
    model->image[k] =
        model->free[k] * (model->image[k] + model->ridge * model->direction[k]);
  }
}

void p1_refine_step(const p1_model *model, double *size) {
  const size_t bytes = model->size * sizeof(double);
  if (*size < 0) {
    memset(model->step, 0, bytes);
    memset(model->direction, 0, bytes);
    memcpy(model->residual, model->gradient, bytes);
  } else {
    apply_information(model);
    const double bend = dot(model->direction, model->image, model->size);
    if (!(bend > 0)) {
      *size = 0;
      return;
    }
    add_scaled(model->step, *size / bend, model->direction, model->size);
    add_scaled(model->residual, -*size / bend, model->image, model->size);
  }
  double left = 0;
  for (size_t k = 0; k < model->size; k++) {
    left += model->residual[k] * model->residual[k] / model->curvature[k];
  }
  for (size_t k = 0; k < model->size; k++) {
    model->direction[k] = model->residual[k] / model->curvature[k] +
                          left / *size * model->direction[k];
  }
  *size = left;
}

double p1_take_step(p1_model *model) {
  const double promised = dot(model->gradient, model->step, model->size);
  const double least = model->objective - 1e-12 * (1 + fabs(model->objective));
  double longest = 5;
  for (size_t k = 0; k < model->size; k++) {
    longest = fmax(longest, fabs(model->step[k]));
  }
  double share = 5 / longest;
  add_scaled(model->parameters, share, model->step, model->size);
  p1_evaluate(model);
  for (int halving = 0; halving < 12 && !(model->objective >= least);
       halving++) {
    share /= 2;
    add_scaled(model->parameters, -share, model->step, model->size);
    p1_evaluate(model);
  }
  return promised;
}
