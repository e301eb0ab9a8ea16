/* Carves a caller's buffer into arrays. It can also only measure, so
 * one function both sizes and lays out a kernel's scratch. */
#ifndef NONIID_ARENA_H
#define NONIID_ARENA_H

#include <stddef.h>

enum { CACHE_LINE = 64 };

typedef struct {
  char *base; /* aligned to CACHE_LINE */
  size_t used;
  int measuring;
} arena;

static inline arena arena_at(char *base) {
  arena memory;
  memory.base = base;
  memory.used = 0;
  memory.measuring = 0;
  return memory;
}

static inline arena arena_measure(void) {
  const arena memory = {NULL, 0, 1};
  return memory;
}

static inline size_t round_up(size_t value, size_t multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

static inline size_t smaller(size_t a, size_t b) {
  return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b) {
  return a > b ? a : b;
}

static inline void *arena_take(arena *memory, size_t count, size_t size) {
  void *const start = memory->measuring ? NULL : memory->base + memory->used;
  memory->used += round_up(count * size, CACHE_LINE);
  return start;
}

static inline double *arena_doubles(arena *memory, size_t count) {
  return (double *)arena_take(memory, count, sizeof(double));
}

static inline int *arena_ints(arena *memory, size_t count) {
  return (int *)arena_take(memory, count, sizeof(int));
}

#endif
