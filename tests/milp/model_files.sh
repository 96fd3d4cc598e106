#!/usr/bin/env bash
# The cbc program, given a model file, finds the optimum that coppice reports.
set -euo pipefail
if ! command -v cbc >/dev/null; then
  echo "needs coinor-cbc"
  [[ -n ${COPPICE_NO_SKIPS-} ]] || exit 77
  exit 1
fi
coppice=$1
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

agree() {
  local figure=$1 ours theirs
  shift
  for file in model.lp model.mps; do
    ours=$("$coppice" "$@" --write-model $file --format json | grep -oP "\"$figure\": \K\d+")
    theirs=$(cbc $file solve | grep -oP '^Objective value: +\K\d+')
    echo "$* ($file): coppice $ours, cbc $theirs"
    [[ $ours == "$theirs" ]]
  done
}
agree labels_total labels nsfnet --random-lsps 25 --method amt
agree labels_total labels six-node --random-demands 8 --routing exact --method merge --capacity 14
