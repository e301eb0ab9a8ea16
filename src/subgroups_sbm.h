/* Search for the stochastic blockmodel with the highest integrated
 * classification likelihood (ICL). A run starts from too many random groups,
 * moves actors until none gains, merges the best two groups, and so on down. */
#ifndef NONIID_SUBGROUPS_SBM_H
#define NONIID_SUBGROUPS_SBM_H

#include "rng.h"
#include "subgroups_prior.h"

/* One term of a block's statistics; ties at the first level have none. */
typedef struct {
  int other;
  int slot; /* plus `slots` when the tie is received */
  double value;
} sbm_entry;

/* Two-mode data are one network whose ties go from the first `rows` actors to
 * the others. */
typedef struct {
  size_t n, rows;
  size_t relation_count, slots;
  const sbm_relation *relations;
  const size_t *starts; /* per actor, into `entries` */
  const sbm_entry *entries;
  size_t fewest, most; /* groups in each mode */
  const int *allowed;  /* per number of groups, up to `most` */
  size_t capacity;     /* groups in all at the start */
} sbm_problem;

typedef struct {
  const sbm_problem *problem;
  rng generator;
  int *group;     /* per actor */
  int *mode;      /* per group */
  double *sizes;  /* per group; 0 once merged away */
  double *sums;   /* slots x groups x groups */
  double *scores; /* priors x groups x groups */
  double total[SBM_MODELS];
  double *tally, *work; /* scratch */
  int sweeps;           /* at this number of groups */
  int warm_sweeps;      /* of those, how many sample instead of climbing */
  int finished, unsettled;
  /* The result at each total number of groups: its ICL (-Inf if none), and the
   * actors' groups. */
  double *best;
  int *partitions;
} sbm_run;

/* The groups that a mode of `actors` actors starts with. */
static inline size_t sbm_initial_groups(size_t actors, size_t most) {
  return smaller(actors, most + 2);
}

void sbm_lay_out(sbm_run *run, const sbm_problem *problem, arena *memory);
void sbm_start(sbm_run *run, rng generator);

/* One sweep over the actors, then a merge if they have settled. */
void sbm_advance(sbm_run *run);

/* Writes the entries of one actor, or only counts them when `entries` is NULL.
 * `ties` is rows x columns x relations, with levels from 0 and NaN gaps. */
size_t sbm_entries(const sbm_problem *problem, const double *ties, size_t actor,
                   sbm_entry *entries);

#endif
