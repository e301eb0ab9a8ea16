#include "sort.h"

#include <float.h>
#include <stdint.h>
#include <string.h>

#include "arena.h"

enum {
  SHORT_RUN = 32,
  RADIX_FROM = 400,
  RADIX_BITS = 11,
  RADIX = 1 << RADIX_BITS
};

/* Gives up, returning 0, once the items prove far from sorted. */
static int insertion_sort(sort_item *items, size_t n) {
  size_t moves = 0;
  for (size_t i = 1; i < n; i++) {
    const sort_item item = items[i];
    size_t j = i;
    for (; j > 0 && items[j - 1].key > item.key; j--) {
      items[j] = items[j - 1];
    }
    items[j] = item;
    moves += i - j;
    if (moves > 3 * i + (size_t)SHORT_RUN * SHORT_RUN / 2) {
      return 0;
    }
  }
  return 1;
}

static void merge_sort(sort_item *items, size_t n, sort_item *spare) {
  for (size_t start = 0; start < n; start += SHORT_RUN) {
    insertion_sort(items + start, smaller(SHORT_RUN, n - start));
  }
  for (size_t width = SHORT_RUN; width < n; width *= 2) {
    for (size_t middle = width; middle < n; middle += 2 * width) {
      if (items[middle - 1].key <= items[middle].key) {
        continue;
      }
      const size_t end = smaller(middle + width, n);
      memcpy(spare, items + middle - width, width * sizeof(sort_item));
      size_t right = middle;
      for (size_t left = 0, out = middle - width; left < width; out++) {
        const int take_right =
            right < end && items[right].key < spare[left].key;
        items[out] = take_right ? items[right++] : spare[left++];
      }
    }
  }
}

/* The key in single precision, as bits that sort the same way. */
static uint32_t coarse(double key) {
  const double bounded = key > FLT_MAX    ? FLT_MAX
                         : key < -FLT_MAX ? -FLT_MAX
                                          : key;
  const float rounded = (float)bounded + 0.0F;
  uint32_t bits = 0;
  memcpy(&bits, &rounded, sizeof(bits));
  return bits ^ ((0U - (bits >> 31)) | 0x80000000U);
}

static void radix_sort(sort_item *items, size_t n, sort_item *spare) {
  uint32_t next[3][RADIX] = {{0}};
  for (size_t i = 0; i < n; i++) {
    const uint32_t bits = coarse(items[i].key);
    next[0][bits % RADIX]++;
    next[1][(bits >> RADIX_BITS) % RADIX]++;
    next[2][bits >> 2 * RADIX_BITS]++;
    spare[i] = items[i];
  }
  for (unsigned pass = 0; pass < 3; pass++) {
    uint32_t start = 0;
    for (size_t digit = 0; digit < RADIX; digit++) {
      const uint32_t count = next[pass][digit];
      next[pass][digit] = start;
      start += count;
    }
    const sort_item *const from = pass == 1 ? items : spare;
    sort_item *const to = pass == 1 ? spare : items;
    for (size_t i = 0; i < n; i++) {
      to[next[pass][(coarse(from[i].key) >> pass * RADIX_BITS) % RADIX]++] =
          from[i];
    }
  }
}

void sort_items(sort_item *items, size_t n, sort_item *spare) {
  if (insertion_sort(items, n)) {
    return;
  }
  if (n >= RADIX_FROM) {
    radix_sort(items, n, spare);
  }
  merge_sort(items, n, spare);
}
