#include "qap_draws.h"

#include "rng.h"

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
