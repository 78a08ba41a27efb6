#!/usr/bin/env bash
set -euo pipefail

usage="usage: cmake/build.sh [--tests] [CMAKE_OPTION...]
Installs the missing Debian packages, and builds the programs into build/bin.
--tests builds the tests too. CMAKE_BUILD_PARALLEL_LEVEL sets the number of compilers at work."

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=cmake/packages.sh
source "$root/cmake/packages.sh"

# One for each core, as long as each has a gigabyte.
compiler_count() {
  local cores gigabytes
  cores=$(env -u OMP_NUM_THREADS nproc)
  gigabytes=$(awk '/^MemAvailable:/ { print int($2 / 1e6) }' /proc/meminfo)
  echo $((gigabytes < 1 ? 1 : gigabytes < cores ? gigabytes : cores))
}

packages=("${build_packages[@]}")
options=()
target=programs
for argument in "$@"; do
  case $argument in
    -h | --help) echo "$usage" && exit ;;
    --tests)
      packages+=("${test_packages[@]}")
      options+=(-DWHALEFARM_BUILD_TESTS=ON)
      target=all
      ;;
    *) options+=("$argument") ;;
  esac
done

require_packages "${packages[@]}"
if has_command ninja; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
if ! cmake -S "$root" -B "$root/build" --log-level=WARNING "${options[@]}"; then
  echo "CMake could not set up the build. On Debian 12 it takes: ${packages[*]%:*}" >&2
  exit 1
fi
cmake --build "$root/build" --target "$target" \
  --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(compiler_count)}"
