/* Random streams derived from (seed, stream number), so that a draw does not
 * depend on which thread or batch computes it. */
#ifndef NONIID_RNG_H
#define NONIID_RNG_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint64_t state;
} rng;

/* The SplitMix64 output function (Steele, Lea and Flood 2014). */
static inline uint64_t rng_mix(uint64_t z) {
  z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
  z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
  return z ^ (z >> 31);
}

/* Mixing twice scatters the streams' starting points over the whole period. */
static inline rng rng_stream(uint64_t seed, uint64_t stream) {
  const rng result = {rng_mix(rng_mix(seed) + stream)};
  return result;
}

static inline uint64_t rng_next(rng *generator) {
  generator->state += UINT64_C(0x9e3779b97f4a7c15);
  return rng_mix(generator->state);
}

/* Uniform on (0, 1), never at either end. */
static inline double rng_uniform(rng *generator) {
  return ((double)(rng_next(generator) >> 12) + 0.5) / 4503599627370496.0;
}

/* Uniform on 0 .. bound - 1; rejection removes the bias (Lemire 2019). */
static inline uint32_t rng_below(rng *generator, uint32_t bound) {
  uint64_t scaled = (rng_next(generator) >> 32) * bound;
  if ((uint32_t)scaled < bound) {
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): bound is above 0 here */
    const uint32_t threshold = (0U - bound) % bound;
    while ((uint32_t)scaled < threshold) {
      scaled = (rng_next(generator) >> 32) * bound;
    }
  }
  return (uint32_t)(scaled >> 32);
}

static inline void rng_shuffle(rng *generator, int *values, size_t n) {
  for (size_t i = n; i > 1; i--) {
    const size_t j = rng_below(generator, (uint32_t)i);
    const int kept = values[i - 1];
    values[i - 1] = values[j];
    values[j] = kept;
  }
}

/* Two standard normals, by Marsaglia's polar method. */
static inline void rng_normal_pair(rng *generator, double *pair) {
  double squared = 0;
  do {
    pair[0] = 2 * rng_uniform(generator) - 1;
    pair[1] = 2 * rng_uniform(generator) - 1;
    squared = pair[0] * pair[0] + pair[1] * pair[1];
  } while (squared >= 1);
  const double factor = sqrt(-2 * log(squared) / squared);
  pair[0] *= factor;
  pair[1] *= factor;
}

#endif
