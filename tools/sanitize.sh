#!/usr/bin/env bash
# Runs the tests on a build with GCC's address and undefined-behaviour
# sanitizers, installed in the folder $1. $2 filters the test files.
set -euo pipefail
mkdir -p "$1"
cat >"$1/Makevars" <<'FLAGS'
CFLAGS = -g -O1 -fsanitize=address,undefined,float-cast-overflow \
  -fno-sanitize-recover=all
FLAGS
R_MAKEVARS_USER="$1/Makevars" \
  R CMD INSTALL --preclean --clean --no-test-load --library="$1" . >/dev/null
# R itself never frees its heap at exit, so leak reports would be noise.
R_LIBS="$1:${R_LIBS:-}" ASAN_OPTIONS=detect_leaks=0 \
  LD_PRELOAD="$(gcc -print-file-name=libasan.so)" Rscript tools/test.R "${@:2}"
