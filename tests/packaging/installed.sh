#!/usr/bin/env bash
# The .deb, unpacked outside the checkout, does the main job; and both examples work against it.
set -euo pipefail
build=$(dirname "$1")
source tests/harness/scripts.sh
need cpack dpkg-deb dpkg-shlibdeps file groff

cpack --config "$build/CPackConfig.cmake" -B packages >cpack.log || fail "$(cat cpack.log)"
dpkg-deb --field packages/coppice_*.deb Depends >depends
grep -q coinor-libcbc depends && grep -q libtbb depends
if grep -q mpi depends; then fail "coppice itself must not need MPI"; fi
dpkg-deb --extract packages/coppice_*.deb .
PATH=$PWD/usr/bin:$PATH

coppice --version | grep -q '^coppice [0-9]'
coppice multicast nsfnet --edge-routers 107 --random-groups 100 --report report.html | grep -q '^bst-dmpss'
grep -q 'd3js.org' report.html
coppice study light-tree-grooming --out bundled >/dev/null
groff -man -Tutf8 -ww usr/share/man/man1/coppice.1 2>warnings | grep -c -- --max-entries >/dev/null
[[ ! -s warnings ]] || fail "$(cat warnings)"

# shellcheck source=/dev/null
source usr/share/bash-completion/completions/coppice
completes() {
  COMP_WORDS=("${@:2}")
  COMP_CWORD=$(($# - 2))
  _coppice || true
  [[ ${COMPREPLY[*]} == "$1" ]] || fail "'${*:2}' completes to '${COMPREPLY[*]}'"
}
completes multicast coppice mul
completes --max-entries coppice multicast nsfnet --max-e
completes 'bst-mpss bst-dmpss' coppice multicast nsfnet --scheme bst

examples=usr/share/doc/coppice/examples
cmake -S $examples/own-scheme -B example -G Ninja -DCMAKE_PREFIX_PATH="$PWD/usr" >/dev/null
cmake --build example
example/own_scheme | grep -E '^per-source +[0-9.]+ +[0-9]+ +0$'
$examples/networkx_plan.py | grep 'passes its check'
