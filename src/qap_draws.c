#include "qap_draws.h"

#include "rng.h"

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

void qap_draw(const qap_draws *draws, size_t draw, int *order) {
  for (size_t i = 0; i < draws->nodes; i++) {
    order[i] =
        draws->given ? draws->given[draw + i * draws->count] - 1 : (int)i;
  }
  if (draws->exact) {
    arrange(draw, order, draws->nodes);
  } else if (!draws->given) {
    rng generator = rng_stream(draws->seed, draw);
    rng_shuffle(&generator, order, draws->nodes);
  }
}
