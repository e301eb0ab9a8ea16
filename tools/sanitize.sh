#!/usr/bin/env bash
# Runs the tests on a build with GCC's address and undefined-behaviour
# sanitizers, installed in the folder $1. $2 filters the test files.
set -euo pipefail
mkdir -p "$1"
cat >"$1/Makevars" <<'FLAGS'
CFLAGS = -g -O1 -fsanitize=address,undefined,float-cast-overflow \
  -fno-sanitize-recover=all
LDFLAGS += -fsanitize=address,undefined
FLAGS
# R itself never frees its heap at exit, so leak reports would be noise.
export ASAN_OPTIONS=detect_leaks=0
LD_PRELOAD="$(gcc -print-file-name=libasan.so)"
export LD_PRELOAD
R_MAKEVARS_USER="$1/Makevars" \
  R CMD INSTALL --preclean --clean --library="$1" . >/dev/null
R_LIBS="$1:${R_LIBS:-}" Rscript tools/test.R "${@:2}"
