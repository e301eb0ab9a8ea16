/* The one parallel loop of the package, with its interrupts and progress. */
#include "glue.h"

#ifdef _OPENMP
#include <omp.h>
#endif

/* Between checkpoints, well inside the second that Ctrl-C may take. */
static const double BATCH_NANOSECONDS = 1e8;
/* Waking a thread does not pay for less work than this. */
static const double THREAD_NANOSECONDS = 2e5;

SEXP noniid_capabilities(void) {
  const char *names[] = {"simd", "max_threads", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  size_t threads = 1;
#ifdef _OPENMP
  threads =
      smaller((size_t)omp_get_thread_limit(), (size_t)omp_get_num_procs());
#endif
  *set_ints(result, 0, 1) = (int)simd_supported();
  *set_ints(result, 1, 1) = (int)threads;
  UNPROTECT(1);
  return result;
}

run_control as_run_control(SEXP control) {
  const run_control result = {list_size(control, "threads"),
                              (simd_level)list_size(control, "simd"),
                              list_get(control, "tick")};
  return result;
}

void checkpoint(const run_control *control, size_t done) {
  R_CheckUserInterrupt();
  if (!Rf_isNull(control->tick)) {
    SEXP count = PROTECT(Rf_ScalarReal((double)done));
    SEXP call = PROTECT(Rf_lang2(control->tick, count));
    Rf_eval(call, R_BaseEnv);
    UNPROTECT(2);
  }
}

static size_t thread_number(void) {
#ifdef _OPENMP
  return (size_t)omp_get_thread_num();
#else
  return 0;
#endif
}

void run_batches(const batch_plan *plan, const run_control *control) {
  const double cost = plan->nanoseconds + 1;
  const size_t worthwhile =
      (size_t)(cost * (double)plan->items / THREAD_NANOSECONDS);
  const size_t threads = larger(1, smaller(control->threads, worthwhile));
  const size_t per_thread = larger(1, (size_t)(BATCH_NANOSECONDS / cost));
  const size_t chunk = larger(1, smaller(plan->chunk, per_thread));
  const size_t batch = per_thread / chunk * chunk * threads;
  const size_t bytes = round_up(plan->scratch_bytes, CACHE_LINE);
  const arena scratch = new_arena(bytes * threads);

  for (size_t start = 0; start < plan->items; start += batch) {
    const size_t end = smaller(start + batch, plan->items);
#ifdef _OPENMP
#pragma omp parallel for num_threads((int)threads) schedule(dynamic)
#endif
    for (size_t first = start; first < end; first += chunk) {
      char *const own = scratch.base + bytes * thread_number();
      plan->task(plan->job, first, smaller(chunk, end - first), own);
    }
    checkpoint(control, end - start);
  }
}
