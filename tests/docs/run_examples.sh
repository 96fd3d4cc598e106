#!/usr/bin/env bash
# Runs every `coppice` command that the README, docs/ and --help show, page by page, in a scratch folder.
set -euo pipefail
PATH=$(dirname "$1"):$PATH

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
count=0

run_page() {
  local folder line
  folder=$(mktemp -d -p "$scratch")
  ln -s "$PWD/examples" "$folder/examples"
  while IFS= read -r line; do
    count=$((count + 1))
    if ! (cd "$folder" && bash -o pipefail -c "$line" >output.log 2>&1 </dev/null); then
      echo "$1: failed: $line"
      cat "$folder/output.log"
      exit 1
    fi
  done
}

# shellcheck disable=SC2016 # The backquotes are Markdown's.
for page in README.md docs/*.md; do
  run_page "$page" < <(sed -n '/^```sh$/,/^```$/{s|^build/release/||;/^\(coppice\|printf\) /p}' "$page")
done
run_page --help < <(for command in $(coppice --help | sed -n '/^Commands$/,/^$/s/^  \([a-z]\+\) .*/\1/p'); do
  coppice "$command" --help | sed -n '/^Examples$/,$s/^  //p'
done)
echo "$count commands ran"
((count > 10))
