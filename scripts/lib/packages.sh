# shellcheck shell=bash disable=SC2034
# The Debian packages that each job needs, and the set-up that the scripts share.

build_packages=(g++ cmake ninja-build pkg-config libcli11-dev libfmt-dev libpugixml-dev libtbb-dev
  libarchive-dev libbz2-dev liblzma-dev zlib1g-dev
  libgraphviz-dev libyaml-cpp-dev pybind11-dev python3-dev
  coinor-libcbc-dev libutf8proc-dev nlohmann-json3-dev robin-map-dev libtomlplusplus-dev libxml2-dev node-d3)
test_packages=(ccache coinor-cbc glpk-utils libgtest-dev python3-igraph python3-networkx python3-openpyxl
  python3-pandas python3-matplotlib python3-nbclient python3-ipykernel python3-venv mypy
  chromium chromium-driver python3-selenium libopenmpi-dev openmpi-bin iproute2
  tshark openvswitch-switch frr dpkg-dev file git groff-base)
lint_packages=(clang-format clang-tidy-19 eslint flake8 libbenchmark-dev mypy shellcheck)
bench_packages=(coinor-cbc libbenchmark-dev ns2 python3-igraph python3-networkx python3-pandas time)
coverage_packages=(gcovr)
sanitizer_packages=(clang-19 libclang-rt-19-dev)

# Installs those of the given packages that are missing. Where it cannot, it names them.
need_packages() {
  local package missing=() as_root=()
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This is not Debian, so nothing is installed. This needs what Debian calls: $*" >&2
    return 0
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 || echo "Going on with the package lists as they are." >&2
  if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2; then
    echo "Could not install: ${missing[*]}" >&2
    return 1
  fi
}

# build PRESET TARGET [CMAKE FLAGS...]. Standard output is left for results.
build() {
  local preset=$1 target=$2
  shift 2
  cmake --preset "$preset" --log-level=WARNING "$@" >/dev/null
  cmake --build --preset "$preset" --target "$target" --parallel "$(getconf _NPROCESSORS_ONLN)" >&2
}
