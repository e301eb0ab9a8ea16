#include "qap_rank.h"

#include <math.h>
#include <string.h>

typedef struct {
  int *order;
  int *permuted; /* ranks of the first variable; 0 where any is missing */
  int *x, *y;    /* ranks in the usable cells, by increasing y */
  int *counts;
  double *midranks;
} workspace;

static workspace lay_out(const qap_rank *job, arena *memory) {
  const size_t cells = job->layout.cells;
  workspace w;
  w.order = arena_ints(memory, job->layout.nodes);
  w.permuted = arena_ints(memory, cells);
  w.x = arena_ints(memory, cells);
  w.y = arena_ints(memory, cells);
  w.counts = arena_ints(memory, job->levels + 1);
  w.midranks = arena_doubles(memory, job->levels + 1);
  return w;
}

size_t qap_rank_scratch(const qap_rank *job) {
  arena measure = arena_measure();
  lay_out(job, &measure);
  return measure.used;
}

static void permute(const qap_rank *job, const workspace *w) {
  const size_t cells = job->layout.cells;
  qap_source_cells(&job->layout, w->order, w->permuted);
  for (size_t cell = 0; cell < cells; cell++) {
    w->permuted[cell] = job->ranks[w->permuted[cell]];
  }
  for (size_t k = 1; k < job->variables; k++) {
    for (size_t cell = 0; cell < cells; cell++) {
      w->permuted[cell] *= job->ranks[cell + k * cells] > 0;
    }
  }
}

static size_t run_end(const int *values, size_t start, size_t n) {
  size_t end = start + 1;
  while (end < n && values[end] == values[start]) {
    end++;
  }
  return end;
}

static void count_levels(const workspace *w, size_t n, size_t levels) {
  memset(w->counts, 0, (levels + 1) * sizeof(int));
  for (size_t i = 0; i < n; i++) {
    w->counts[w->x[i]]++;
  }
}

static double spearman(const workspace *w, size_t n, size_t levels) {
  count_levels(w, n, levels);
  double xx = 0;
  double below = 0;
  for (size_t level = 1; level <= levels; level++) {
    const double tied = w->counts[level];
    w->midranks[level] = below + (tied - (double)n) / 2;
    xx += tied * w->midranks[level] * w->midranks[level];
    below += tied;
  }
  double xy = 0;
  double yy = 0;
  for (size_t start = 0; start < n;) {
    const size_t end = run_end(w->y, start, n);
    const double midrank = ((double)(start + end) - (double)n) / 2;
    yy += (double)(end - start) * midrank * midrank;
    for (; start < end; start++) {
      xy += midrank * w->midranks[w->x[start]];
    }
  }
  return xy / sqrt(xx * yy);
}

/* Among the cells entered in a Fenwick tree, those of rank up to `level`. */
static double entered_up_to(const int *tree, size_t level) {
  int sum = 0;
  for (; level > 0; level &= level - 1) {
    sum += tree[level];
  }
  return sum;
}

static double kendall(const workspace *w, size_t n, size_t levels) {
  count_levels(w, n, levels);
  double untied_x = (double)n * (double)n;
  double untied_y = untied_x;
  for (size_t level = 1; level <= levels; level++) {
    untied_x -= (double)w->counts[level] * w->counts[level];
  }
  int *const tree = w->counts;
  memset(tree, 0, (levels + 1) * sizeof(int));
  double score = 0;
  for (size_t start = 0; start < n;) {
    const size_t end = run_end(w->y, start, n);
    untied_y -= (double)(end - start) * (double)(end - start);
    for (size_t i = start; i < end; i++) {
      const size_t level = (size_t)w->x[i];
      score += entered_up_to(tree, level - 1) + entered_up_to(tree, level) -
               (double)start;
    }
    for (; start < end; start++) {
      for (size_t at = (size_t)w->x[start]; at <= levels; at += at & (0 - at)) {
        tree[at]++;
      }
    }
  }
  return 2 * score / sqrt(untied_x * untied_y);
}

static double correlate(const qap_rank *job, const workspace *w, size_t a,
                        size_t b) {
  const size_t cells = job->layout.cells;
  const int *const x = a == 0 ? w->permuted : job->ranks + a * cells;
  size_t n = 0;
  for (size_t i = 0; i < cells; i++) {
    const size_t cell = (size_t)job->sorted[i + b * cells] - 1;
    w->x[n] = x[cell];
    w->y[n] = job->ranks[cell + b * cells];
    n += w->permuted[cell] > 0;
  }
  return job->kendall ? kendall(w, n, job->levels)
                      : spearman(w, n, job->levels);
}

void qap_rank_task(const void *job, size_t first, size_t count, char *scratch) {
  const qap_rank *const rank = (const qap_rank *)job;
  arena memory = arena_at(scratch);
  const workspace w = lay_out(rank, &memory);
  for (size_t draw = first; draw < first + count; draw++) {
    qap_draw(&rank->draws, draw, w.order);
    permute(rank, &w);
    for (size_t a = 0; a < rank->rows; a++) {
      for (size_t b = a + 1; b < rank->variables; b++) {
        rank->result[draw + (a + b * rank->variables) * rank->draws.count] =
            correlate(rank, &w, a, b);
      }
    }
  }
}
