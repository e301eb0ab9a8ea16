#include "subgroups_sbm.h"

#include <math.h>
#include <string.h>

#include "linalg.h"

enum { FIRST_WARM_SWEEPS = 12, WARM_SWEEPS = 2, MOST_SWEEPS = 100 };

static int is_two_mode(const sbm_problem *problem) {
  return problem->rows < problem->n;
}

static size_t add_entries(const sbm_relation *relation, double tie,
                          size_t other, size_t slot, sbm_entry *entries,
                          size_t count) {
  const int by_level = relation->family == SBM_CATEGORICAL;
  const size_t terms = tie == 0                                            ? 0
                       : !isnan(tie) && relation->family == SBM_CONTINUOUS ? 2
                                                                           : 1;
  for (size_t term = 0; entries && term < terms; term++) {
    sbm_entry *const entry = entries + count + term;
    entry->other = (int)other;
    entry->slot = (int)(slot + term) + (isnan(tie) ? 0
                                        : by_level ? (int)tie
                                                   : 1);
    entry->value = isnan(tie) || by_level ? 1 : term ? tie * tie : tie;
  }
  return count + terms;
}

size_t sbm_entries(const sbm_problem *problem, const double *ties, size_t actor,
                   sbm_entry *entries) {
  const size_t rows = problem->rows;
  const size_t shift = is_two_mode(problem) ? rows : 0;
  const size_t columns = problem->n - shift;
  size_t count = 0;
  size_t slot = 0;
  for (size_t r = 0; r < problem->relation_count; r++) {
    const sbm_relation *const relation = problem->relations + r;
    const double *const slice = ties + r * rows * columns;
    for (size_t j = 0; actor < rows && j < columns; j++) {
      if (j + shift != actor) {
        count = add_entries(relation, slice[actor + j * rows], j + shift, slot,
                            entries, count);
      }
    }
    for (size_t i = 0; actor >= shift && i < rows; i++) {
      if (i != actor) {
        count = add_entries(relation, slice[i + (actor - shift) * rows], i,
                            slot + problem->slots, entries, count);
      }
    }
    slot += relation->slots;
  }
  return count;
}

void sbm_lay_out(sbm_run *run, const sbm_problem *problem, arena *memory) {
  const size_t k = problem->capacity;
  run->problem = problem;
  run->group = arena_ints(memory, problem->n);
  run->mode = arena_ints(memory, k);
  run->sizes = arena_doubles(memory, k);
  run->sums = arena_doubles(memory, k * k * problem->slots);
  run->scores = arena_doubles(memory, k * k * SBM_MODELS);
  run->tally = arena_doubles(memory, (2 * k + 1) * problem->slots);
  run->work = arena_doubles(memory, problem->slots);
  run->best = arena_doubles(memory, k + 1);
  run->partitions = arena_ints(memory, (k + 1) * problem->n);
}

static size_t block(const sbm_run *run, size_t g, size_t h) {
  return g + h * run->problem->capacity;
}

static double *block_sums(const sbm_run *run, size_t g, size_t h) {
  return run->sums + block(run, g, h) * run->problem->slots;
}

static int holds_ties(const sbm_run *run, size_t g, size_t h) {
  return !is_two_mode(run->problem) || run->mode[g] < run->mode[h];
}

/* Adds the score of the statistics in `work`. They count an undirected tie in
 * both directions: twice inside a group, and in two blocks between groups. */
static void score_work(const sbm_run *run, double pairs, int inside,
                       double *scores) {
  double *sums = run->work;
  for (size_t r = 0; r < run->problem->relation_count; r++) {
    const sbm_relation *const relation = run->problem->relations + r;
    const int halve = inside && !relation->directed;
    if (halve) {
      scale_by(sums, 0.5, relation->slots);
    }
    sbm_add_score(relation, sums, halve ? pairs / 2 : pairs,
                  relation->weight * (relation->directed || inside ? 1 : 0.5),
                  scores);
    sums += relation->slots;
  }
}

/* Adds to `total` the change if block (g, h) gained `extra` (which may be NULL)
 * and had groups of these sizes. Writes its new scores to `scores`. */
static void rescore(const sbm_run *run, size_t g, size_t h, const double *extra,
                    double size_g, double size_h, double *scores,
                    double *total) {
  if (!holds_ties(run, g, h)) {
    return;
  }
  const double *const sums = block_sums(run, g, h);
  for (size_t s = 0; s < run->problem->slots; s++) {
    run->work[s] = sums[s] + (extra ? extra[s] : 0);
  }
  double fresh[SBM_MODELS] = {0};
  score_work(run, size_g * (size_h - (g == h)), g == h, fresh);
  const double *const old = run->scores + block(run, g, h) * SBM_MODELS;
  for (size_t p = 0; p < SBM_MODELS; p++) {
    total[p] += fresh[p] - old[p];
  }
  if (scores) {
    memcpy(scores + block(run, g, h) * SBM_MODELS, fresh, sizeof(fresh));
  }
}

static void refresh(sbm_run *run, size_t g) {
  const double *const sizes = run->sizes;
  for (size_t h = 0; h < run->problem->capacity; h++) {
    rescore(run, g, h, NULL, sizes[g], sizes[h], run->scores, run->total);
    if (h != g) {
      rescore(run, h, g, NULL, sizes[h], sizes[g], run->scores, run->total);
    }
  }
}

static double log_mean_exp(const double *values) {
  double top = values[0];
  for (size_t p = 1; p < SBM_MODELS; p++) {
    top = values[p] > top ? values[p] : top;
  }
  double sum = 0;
  for (size_t p = 0; p < SBM_MODELS; p++) {
    sum += exp(values[p] - top);
  }
  return top + log(sum / SBM_MODELS);
}

/* For each group: what the actor sends to it, then what it receives. */
static void tally_ties(const sbm_run *run, size_t actor) {
  const sbm_problem *const problem = run->problem;
  const size_t width = 2 * problem->slots;
  memset(run->tally, 0, problem->capacity * width * sizeof(double));
  for (size_t e = problem->starts[actor]; e < problem->starts[actor + 1]; e++) {
    const sbm_entry entry = problem->entries[e];
    run->tally[(size_t)run->group[entry.other] * width + (size_t)entry.slot] +=
        entry.value;
  }
}

static void place(sbm_run *run, size_t g, double sign) {
  const size_t slots = run->problem->slots;
  for (size_t h = 0; h < run->problem->capacity; h++) {
    add_scaled(block_sums(run, g, h), sign, run->tally + 2 * h * slots, slots);
    add_scaled(block_sums(run, h, g), sign, run->tally + (2 * h + 1) * slots,
               slots);
  }
  run->sizes[g] += sign;
  refresh(run, g);
}

/* The likelihood if g took in `size` actors, whose ties are in the tally. */
static void try_joining(const sbm_run *run, size_t g, double size,
                        double *total) {
  const size_t slots = run->problem->slots;
  const double grown = run->sizes[g] + size;
  for (size_t h = 0; h < run->problem->capacity; h++) {
    const double *const sent = run->tally + 2 * h * slots;
    if (h != g && run->sizes[h] > 0) {
      rescore(run, g, h, sent, grown, run->sizes[h], NULL, total);
      rescore(run, h, g, sent + slots, run->sizes[h], grown, NULL, total);
    }
  }
  double *const inside = run->tally + 2 * run->problem->capacity * slots;
  memcpy(inside, run->tally + 2 * g * slots, slots * sizeof(double));
  add_scaled(inside, 1, run->tally + (2 * g + 1) * slots, slots);
  rescore(run, g, g, inside, grown, grown, NULL, total);
}

/* Puts an actor in its best group or, when `warm`, in one drawn from the
 * posterior. No group is emptied. Returns whether the actor moved. */
static int move_actor(sbm_run *run, size_t actor, int warm) {
  const size_t from = (size_t)run->group[actor];
  if (run->sizes[from] < 2) {
    return 0;
  }
  tally_ties(run, actor);
  place(run, from, -1);
  size_t to = from;
  double best = -INFINITY;
  for (size_t g = 0; g < run->problem->capacity; g++) {
    if (run->sizes[g] > 0 && run->mode[g] == run->mode[from]) {
      double total[SBM_MODELS];
      memcpy(total, run->total, sizeof(total));
      try_joining(run, g, 1, total);
      /* Staying wins ties, and rounding error, so that climbing ends. */
      double value = log_mean_exp(total) + log(run->sizes[g] + 1);
      value += g == from ? 1e-8 + 1e-13 * fabs(value) : 0;
      value -= warm ? log(-log(rng_uniform(&run->generator))) : 0;
      if (value > best) {
        best = value;
        to = g;
      }
    }
  }
  place(run, to, 1);
  run->group[actor] = (int)to;
  return to != from;
}

/* Recomputes everything from the groups, which also clears rounding error. */
static void recount(sbm_run *run) {
  const sbm_problem *const problem = run->problem;
  const size_t k = problem->capacity;
  memset(run->sizes, 0, k * sizeof(double));
  memset(run->sums, 0, k * k * problem->slots * sizeof(double));
  memset(run->scores, 0, k * k * SBM_MODELS * sizeof(double));
  memset(run->total, 0, sizeof(run->total));
  for (size_t actor = 0; actor < problem->n; actor++) {
    const size_t g = (size_t)run->group[actor];
    run->sizes[g]++;
    tally_ties(run, actor);
    for (size_t h = 0; h < k; h++) {
      add_scaled(block_sums(run, g, h), 1, run->tally + 2 * h * problem->slots,
                 problem->slots);
    }
  }
  for (size_t g = 0; g < k; g++) {
    refresh(run, g);
  }
}

static size_t groups_in(const sbm_run *run, int mode) {
  size_t count = 0;
  for (size_t g = 0; g < run->problem->capacity; g++) {
    count += run->sizes[g] > 0 && run->mode[g] == mode;
  }
  return count;
}

/* The groups' shares have a uniform prior in each mode, and a partition has the
 * weight of all its k! labellings. */
static void record(sbm_run *run) {
  const sbm_problem *const problem = run->problem;
  double icl = log_mean_exp(run->total);
  size_t groups = 0;
  for (int mode = 0; mode <= is_two_mode(problem); mode++) {
    const size_t k = groups_in(run, mode);
    if (k > problem->most || !problem->allowed[k - 1]) {
      return;
    }
    const size_t actors = mode ? problem->n - problem->rows : problem->rows;
    icl += log_gamma((double)k) - log_gamma((double)(actors + k)) +
           log_gamma((double)k + 1);
    groups += k;
  }
  for (size_t g = 0; g < problem->capacity; g++) {
    icl += log_gamma(run->sizes[g] + 1);
  }
  run->best[groups] = icl;
  memcpy(run->partitions + groups * problem->n, run->group,
         problem->n * sizeof(int));
}

/* The change in ICL, up to a constant of the mode, if g absorbed h. */
static double try_merging(sbm_run *run, size_t g, size_t h) {
  const size_t slots = run->problem->slots;
  double total[SBM_MODELS];
  memcpy(total, run->total, sizeof(total));
  for (size_t l = 0; l < run->problem->capacity; l++) {
    memcpy(run->tally + 2 * l * slots, block_sums(run, h, l),
           slots * sizeof(double));
    memcpy(run->tally + (2 * l + 1) * slots, block_sums(run, l, h),
           slots * sizeof(double));
    add_scaled(total, -1, run->scores + block(run, h, l) * SBM_MODELS,
               SBM_MODELS);
    add_scaled(total, -(l != h), run->scores + block(run, l, h) * SBM_MODELS,
               SBM_MODELS);
  }
  add_scaled(run->tally + 2 * g * slots, 1, block_sums(run, h, h), slots);
  const double size = run->sizes[h];
  run->sizes[h] = 0;
  try_joining(run, g, size, total);
  run->sizes[h] = size;
  return log_mean_exp(total) + log_gamma(run->sizes[g] + size + 1) -
         log_gamma(run->sizes[g] + 1) - log_gamma(size + 1);
}

/* Returns 0 when no mode may lose a group. */
static int merge_best(sbm_run *run) {
  const sbm_problem *const problem = run->problem;
  const size_t counts[2] = {groups_in(run, 0), groups_in(run, 1)};
  /* A mode with too many groups goes first. */
  const size_t least = larger(counts[0], counts[1]) > problem->most
                           ? problem->most
                           : problem->fewest;
  double best = -INFINITY;
  int kept = -1;
  int gone = -1;
  for (size_t h = 0; h < problem->capacity; h++) {
    for (size_t g = 0; g < h; g++) {
      if (run->sizes[g] > 0 && run->sizes[h] > 0 &&
          run->mode[g] == run->mode[h] && counts[run->mode[g]] > least) {
        const double value = try_merging(run, g, h);
        if (value > best) {
          best = value;
          kept = (int)g;
          gone = (int)h;
        }
      }
    }
  }
  for (size_t actor = 0; actor < problem->n; actor++) {
    run->group[actor] = run->group[actor] == gone ? kept : run->group[actor];
  }
  return kept >= 0;
}

void sbm_start(sbm_run *run, rng generator) {
  const sbm_problem *const problem = run->problem;
  const size_t rows = problem->rows;
  const size_t first = sbm_initial_groups(rows, problem->most);
  for (size_t g = 0; g < problem->capacity; g++) {
    run->mode[g] = g >= first;
    run->best[g + 1] = -INFINITY;
  }
  for (size_t actor = 0; actor < problem->n; actor++) {
    run->group[actor] =
        (int)(actor < rows
                  ? actor * first / rows
                  : first + (actor - rows) * (problem->capacity - first) /
                                (problem->n - rows));
  }
  run->generator = generator;
  rng_shuffle(&run->generator, run->group, rows);
  rng_shuffle(&run->generator, run->group + rows, problem->n - rows);
  run->sweeps = run->finished = run->unsettled = 0;
  run->warm_sweeps = FIRST_WARM_SWEEPS;
}

void sbm_advance(sbm_run *run) {
  if (run->sweeps == 0) {
    recount(run);
  }
  const int warm = run->sweeps++ < run->warm_sweeps;
  int moved = warm;
  for (size_t actor = 0; actor < run->problem->n; actor++) {
    moved |= move_actor(run, actor, warm);
  }
  if (!moved || run->sweeps == MOST_SWEEPS) {
    run->unsettled |= moved;
    record(run);
    run->finished = !merge_best(run);
    run->sweeps = 0;
    run->warm_sweeps = WARM_SWEEPS;
  }
}
