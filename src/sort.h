/* Sorting that is fastest on input already nearly in order. */
#ifndef NONIID_SORT_H
#define NONIID_SORT_H

#include <stddef.h>

typedef struct {
  double key;
  size_t id;
} sort_item;

/* Increasing and stable. No key is NaN. `spare` holds n items. */
void sort_items(sort_item *items, size_t n, sort_item *spare);

#endif
