#!/usr/bin/env bash
# Each folder under src/ includes only what the table in docs/architecture.md allows it.
set -euo pipefail

declare -A allowed
above=
while IFS='|' read -r _ folders _ includes _; do
  read -ra names <<<"${folders//[\`\/,]/}"
  [[ $includes != *"any above"* ]] || includes=$above
  for name in "${names[@]}"; do allowed[$name]=" support $name ${includes//,/} "; done
  above+=" ${names[*]}"
done < <(grep '^| `' docs/architecture.md)

status=0
while IFS=: read -r file included; do
  folder=$(cut -d/ -f2 <<<"$file")
  if [[ ${allowed[$folder]-} != *" $included "* ]]; then
    echo "$file may not include $included/"
    status=1
  fi
done < <(grep -rPo '^#include "\K\w+(?=/)' src | sort -u)
exit "$status"
