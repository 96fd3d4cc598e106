#!/usr/bin/env bash
# results.csv is the same with one thread, two threads and three MPI ranks, and after a kill or a full disk.
set -euo pipefail
coppice=$1
source tests/harness/scripts.sh
need mpirun unshare ip "$coppice-mpi"

cat >study.toml <<'TOML'
command = "multicast"
options = { network = "nsfnet", edge-routers = 56, random-groups = 100 }
sweep = { sizes = ["uniform", "zipf"], scheme = ["nia", "iar", "bst-dmpss"], "scheme.ar" = [50, 90] }
repeat = { min = 5, max = 100, precision = 0.01 }
TOML
"$coppice" study study.toml --out one --threads 1 >/dev/null
"$coppice" study study.toml --out two --threads 2 >/dev/null

"$coppice" study study.toml --out killed >/dev/null &
study=$!
until [[ -e killed/journal.jsonl && $(wc -l <killed/journal.jsonl) -gt 20 ]]; do sleep 0.01; done
kill -9 "$study"
wait "$study" && fail "the study ended before it could be killed"
"$coppice" study study.toml --out killed | grep -E 'Kept [0-9]+ runs'

# A limit on file size cuts a line short, just as a full disk does.
status=0
(ulimit -f 40 && "$coppice" study study.toml --out full >/dev/null 2>error.log) || status=$?
((status == 2)) || fail "a full disk gave status $status"
grep -q 'cannot write' error.log
"$coppice" study study.toml --out full | grep -E 'Kept [0-9]+ runs'

# mpirun listens on every address, so it runs where loopback is the only one.
# shellcheck disable=SC2016 # The inner shell expands its argument.
loopback_only sh -c 'mpirun --allow-run-as-root -np 3 --oversubscribe --bind-to none --mca pml ob1 \
  --mca btl self,vader --mca oob_tcp_if_include lo "$0" study study.toml --out ranks >/dev/null' "$coppice-mpi"

for other in two killed full ranks; do cmp one/results.csv "$other/results.csv"; done
