#!/usr/bin/env bash
# HiGHS, from conda-forge, proves the optima that CBC does, for each kind of model.
set -euo pipefail
coppice=$1
build=$(dirname "$coppice")
source tests/harness/scripts.sh

status=0
COPPICE_HIGHS=$PWD/none.so "$coppice" labels six-node --method amt --solver highs 2>error.log || status=$?
((status == 2)) || fail "a missing HiGHS gave status $status"
grep -q 'conda-forge' error.log

if [[ ! -x $build/highs/bin/highs ]]; then
  need micromamba
  micromamba create -y -p "$build/highs" -c conda-forge highs >log 2>&1 || fail "$(tail -n 40 log)"
fi
PATH+=:$build/highs/bin

agree() {
  local figure=$1 solver
  shift
  for solver in cbc highs; do
    "$coppice" "$@" --solver $solver --format json 2>/dev/null | grep -oP "\"($figure|optimal)\": [\w.]+" >$solver.txt
  done
  echo "$*: $(paste -sd' ' highs.txt)"
  grep -q '"optimal": true' highs.txt
  diff cbc.txt highs.txt
}
agree labels_total labels nsfnet --random-lsps 25 --method amt
agree labels_total labels six-node --random-demands 8 --routing exact --method merge --capacity 14
agree virtual_hops groom six-node --random-demands 6 --wavelengths 1 --ports 2 --architecture g --method exact
agree worst_loss_db lighttree six-node --random-groups 2 --node 2stc --method exact
agree wire_cost multicast abilene --random-groups 6 --max-entries 2 --scheme clustered:exact

"$build/tests/coppice_tests" --gtest_also_run_disabled_tests --gtest_filter='*InHighs*' | tee log
grep -q 'PASSED.* 1 test' log
