#!/usr/bin/env bash
# pip makes a wheel of the checkout, and builds the last commit from a file:// URL. Each goes into a new environment,
# where the module and the command run the demo's comparison.
set -euo pipefail
program=$1
build=$(dirname "$program")
source tests/harness/scripts.sh
need git micromamba
git -C "$root" rev-parse HEAD >/dev/null || exit 77
cached() { sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt"; }
quietly() { "$@" >log 2>&1 || fail "$(tail -n 40 log)"; }

# Debian 12 has no scikit-build-core. It is pure Python, so the system's interpreter can use conda-forge's.
version=$(/usr/bin/python3 -c 'import sys; print("%d.%d" % sys.version_info[:2])')
backend=$build/pip-backend/lib/python$version/site-packages
[[ -d $backend/scikit_build_core ]] ||
  quietly micromamba create -y -p "$build/pip-backend" -c conda-forge "python=$version" scikit-build-core

# With this build's settings, ccache already has every object.
type=$(cached CMAKE_BUILD_TYPE)
export SKBUILD_CMAKE_BUILD_TYPE=$type
for name in CMAKE_CXX_COMPILER CMAKE_CXX_FLAGS "CMAKE_CXX_FLAGS_${type^^}" COPPICE_JOIN COPPICE_WERROR; do
  value=$(cached "$name")
  [[ -z $value ]] || export SKBUILD_CMAKE_DEFINE+="${SKBUILD_CMAKE_DEFINE:+;}$name=$value"
done

demo=(multicast nsfnet --edge-routers 107 --random-groups 1000 --format json)
"$program" "${demo[@]}" >expected.json
check() {
  "$1/bin/coppice" "${demo[@]}" | cmp - expected.json
  "$1/bin/python" -I - <<'END'
import json, pathlib, sys
import coppice
home = pathlib.Path(coppice.__file__).parent
assert home.is_relative_to(sys.prefix) and (home / "__init__.pyi").exists() and (home / "py.typed").exists()
result = coppice.multicast("nsfnet", edge_routers=107, random_groups=1000)
assert result.rows == json.load(open("expected.json"))["results"]
END
  "$1/bin/coppice" study light-tree-grooming --out "$1/study" >/dev/null
}

unset PYTHONPATH
/usr/bin/python3 -m venv from-wheel
PYTHONPATH=$backend quietly from-wheel/bin/python -m pip wheel --no-index --no-build-isolation -w wheels "$root"
quietly from-wheel/bin/python -m pip install --no-index wheels/coppice_net-*.whl
check from-wheel

/usr/bin/python3 -m venv from-git
PYTHONPATH=$backend quietly from-git/bin/python -m pip install --no-index --no-build-isolation "git+file://$root"
check from-git
