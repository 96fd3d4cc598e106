# shellcheck shell=bash
# What the tests that are shell scripts share. Sourcing it moves to a scratch folder; $root is the project's.
# shellcheck disable=SC2034
root=$PWD
scratch=$(mktemp -d)
clean_up() { :; }
trap 'clean_up; rm -rf "$scratch"' EXIT
cd "$scratch" || exit 1

fail() {
  echo "$*" >&2
  exit 1
}

# Skips the test unless these programs exist, or fails it if COPPICE_NO_SKIPS is set.
need() {
  local program
  for program in "$@"; do
    command -v "$program" >/dev/null && continue
    echo "This test needs $program." >&2
    [[ -z ${COPPICE_NO_SKIPS-} ]] || exit 1
    exit 77
  done
}

# Runs a command in a network namespace of its own, which has nothing but loopback.
loopback_only() {
  local flags=(--net)
  ((EUID == 0)) || flags+=(--map-root-user)
  # shellcheck disable=SC2016 # The inner shell expands its arguments.
  unshare "${flags[@]}" sh -c 'ip link set lo up && exec "$@"' sh "$@"
}
