#!/usr/bin/env bash
# FetchContent builds the last commit from a file:// URL; the example and the program then work.
set -euo pipefail
source tests/harness/scripts.sh
need git
git -C "$root" rev-parse HEAD >/dev/null || exit 77

# With no build type there is no optimisation, which is the quickest build.
cmake -S "$root/examples/own-scheme" -B build -G Ninja -DCOPPICE_GIT_URL="file://$root" >build.log 2>&1 ||
  fail "$(tail -n 40 build.log)"
cmake --build build --parallel "$(getconf _NPROCESSORS_ONLN)" >>build.log 2>&1 || fail "$(tail -n 40 build.log)"
build/own_scheme | grep -E '^per-source +[0-9.]+ +[0-9]+ +0$'
build/_deps/coppice-build/coppice multicast nsfnet --edge-routers 107 --random-groups 50 --report report.html |
  grep '^bst-dmpss'
grep -q 'd3js.org' report.html
