#include "subgroups_pairs.h"

#include <stdint.h>
#include <string.h>

static double pairs_within(labelling x, size_t n, int *sizes) {
  memset(sizes, 0, x.span * sizeof(int));
  for (size_t i = 0; i < n; i++) {
    sizes[x.labels[i] - x.lowest]++;
  }
  int64_t pairs = 0;
  for (size_t g = 0; g < x.span; g++) {
    pairs += (int64_t)sizes[g] * (sizes[g] - 1) / 2;
  }
  return (double)pairs;
}

void count_pairs(labelling a, labelling b, size_t n, int *work, double *pairs) {
  int *const next = work + n;
  int *const seen = next + a.span;
  pairs[0] = pairs_within(a, n, next);
  pairs[1] = pairs_within(b, n, seen);

  /* A counting sort of b's labels by a's. */
  int start = 0;
  for (size_t g = 0; g < a.span; g++) {
    const int size = next[g];
    next[g] = start;
    start += size;
  }
  for (size_t i = 0; i < n; i++) {
    work[next[a.labels[i] - a.lowest]++] = b.labels[i] - b.lowest;
  }

  memset(seen, 0, b.span * sizeof(int));
  int64_t both = 0;
  start = 0;
  for (size_t g = 0; g < a.span; g++) {
    for (int i = start; i < next[g]; i++) {
      both += seen[work[i]]++;
    }
    for (; start < next[g]; start++) {
      seen[work[start]] = 0;
    }
  }
  pairs[2] = (double)both;
}
