#!/usr/bin/env bash
set -euo pipefail

usage="usage: tests/run.sh [CTEST_OPTION...]
Installs the missing Debian packages, builds, and runs the tests. For example, -R Formula picks
tests by name, and -L user by folder."
if [[ ${1:-} == -h || ${1:-} == --help ]]; then echo "$usage" && exit; fi

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
"$root/cmake/build.sh" --tests
exec ctest --test-dir "$root/build" --output-on-failure --no-tests=error --parallel "$(nproc)" "$@"
