# Threads, vector instructions, seeds, progress and the memory limit.

machine <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  list2env(.Call(C_capabilities), machine)
  machine$process <- Sys.getpid()
  machine$memory <- physical_memory()
}

physical_memory <- function() {
  lines <- if (file.access("/proc/meminfo", 4) == 0) readLines("/proc/meminfo")
  total <- grep("^MemTotal:", lines, value = TRUE)
  if (length(total) == 1) 1024 * as.numeric(gsub("\\D", "", total)) else 16e9
}

num_threads <- function(threads) {
  threads <- check_count(threads)
  # OpenMP's threads do not survive a fork, and waiting for them would hang.
  if (Sys.getpid() != machine$process) 1L else min(threads, machine$max_threads)
}

simd_level <- function() {
  levels <- c(auto = 2L, avx2 = 1L, portable = 0L)
  asked <- check_choice(getOption("noniid.simd"), names(levels), "noniid.simd")
  min(levels[[asked]], machine$simd)
}

# The seed of the C streams: 64 bits from R's generator.
draw_seed <- function() {
  floor(stats::runif(2) * 2^32)
}

shows_progress <- function() {
  at_prompt <- interactive() && !isTRUE(getOption("knitr.in.progress"))
  isTRUE(getOption("noniid.progress", at_prompt))
}

# Returns a function that advances a progress bar, if one is wanted.
# The bar closes when the frame `envir` exits.
progress_tick <- function(name, total, envir = parent.frame()) {
  if (shows_progress()) {
    bar <- cli::cli_progress_bar(
      name,
      total = total, auto_terminate = FALSE, .envir = envir
    )
    due <- proc.time()[["elapsed"]] + getOption("cli.progress_show_after", 2)
    function(done) {
      late <- proc.time()[["elapsed"]] >= due
      cli::cli_progress_update(
        done,
        id = bar, force = late, .envir = envir
      )
    }
  } else {
    function(done) NULL
  }
}

# What a C routine needs to know about how to run.
run_control <- function(threads = 1, tick = NULL) {
  list(threads = num_threads(threads), simd = simd_level(), tick = tick)
}

check_memory <- function(bytes, job, remedy) {
  limit <- getOption("noniid.max_memory", machine$memory)
  if (!is_number(limit) || limit <= 0) {
    expected("noniid.max_memory", "a positive number of bytes", limit)
  }
  if (bytes > limit) {
    abort(
      "{job} needs about {format_bytes(bytes)} of memory; the limit is
       {format_bytes(limit)}.",
      "{remedy}, or raise {.code options(noniid.max_memory = )}."
    )
  }
}

# R collects garbage lazily, which would double the peak of a large job.
release_memory <- function(cells) {
  if (cells > 4e6) {
    gc(verbose = FALSE)
  }
}

# Puts R's generator, and its kind, back when the caller returns.
local_generator <- function(envir = parent.frame()) {
  if (!exists(".Random.seed", globalenv())) {
    stats::runif(1)
  }
  restore <- call(
    "assign", ".Random.seed", get(".Random.seed", globalenv()), globalenv()
  )
  do.call(on.exit, list(restore, add = TRUE), envir = envir)
}

local_seed <- function(seed, envir = parent.frame()) {
  local_generator(envir)
  set.seed(seed)
}
