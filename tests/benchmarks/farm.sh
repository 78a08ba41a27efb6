#!/usr/bin/env bash
set -euo pipefail

usage="usage: tests/benchmarks/farm.sh [BIN_FOLDER]
Measures the farm in a few minutes: scaling, the idle master, jobs of 100,000 tasks and of 100,000
cells, and the accuracy of plan. It needs two idle cores, and writes 500 MB under \$TMPDIR."
if [[ ${1:-} == -h || ${1:-} == --help ]]; then echo "$usage" && exit; fi

root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../..
PATH=$(readlink -f "${1:-$root/build/bin}"):$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export LC_ALL=C

# Writes NAME.toml from the runs, algorithms, problems and evaluations that follow.
job() {
  printf 'runs = %s\nalgorithms = %s\n[[problems]]\nname = %s\nevaluations = %s\n' "${@:2}" >"$1.toml"
}
calculate() { awk "BEGIN { printf \"$1\", $2 }"; }
show() { printf '%-52s %s\n' "$1" "$2"; }

# Prints a command's wall time. It leaves the MB of its largest process in the file "peak", and its
# processor time in "cpu".
timed() {
  /usr/bin/python3 -c '
import resource, subprocess, sys, time
start = time.monotonic()
done = subprocess.run(sys.argv[1:], capture_output=True, text=True)
print(f"{time.monotonic() - start:.2f}")
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_maxrss // 1000, file=open("peak", "w"))
print(f"{usage.ru_utime + usage.ru_stime:.2f}", file=open("cpu", "w"))
sys.exit(0 if done.returncode in (0, 75) else done.stderr)' "$@"
}

scaling() {
  job scaling 200 '"wsa-ic"' '["wsaic/F3", "wsaic/F6"]' 2e6
  local one two apart
  one=$(timed whalefarm run scaling.toml -o one.h5 -j 1)
  two=$(timed whalefarm run scaling.toml -o two.h5 -j 2)
  show "2 workers against 1, 400 runs, start-up included" "$(calculate %.2f "$one / $two")x ($one s, $two s)"
  apart=$(timed sh -c 'whalefarm run scaling.toml --shard 1/2 & whalefarm run scaling.toml --shard 2/2; wait')
  show "  what the cores allow: two halves without MPI" "$(calculate %.2f "$one / $apart")x ($apart s)"
}

idle_master() {
  job long 2 '"wsa-ic"' '"wsaic/F3"' 1e11
  whalefarm run long.toml -o long.h5 -j 2 --time-limit 13s &>/dev/null &
  sleep 3
  local master before after
  master=$(whalefarm status long.h5 | grep -oP 'process \K\d+')
  nanoseconds() { cat "/proc/$master"/task/*/schedstat | awk '{ sum += $1 } END { printf "%.0f", sum }'; }
  before=$(nanoseconds) && sleep 8 && after=$(nanoseconds)
  show "idle master" "$(calculate %.2f "($after - $before) / 8e7") % of a core"
  wait $! || true
}

many_tasks() {
  job tiny 50000 '["wsa-ic", "wsa"]' '"wsaic/F1"' 100
  local seconds
  seconds=$(timed whalefarm run tiny.toml -o tiny.h5 -j 2 --time-limit 0.001)
  show "100,000 tasks: start, and stop at once" "$seconds s"
  rm -r tiny.h5*
  seconds=$(timed whalefarm run tiny.toml -o tiny.h5 -j 2)
  show "100,000 tasks of 100 evaluations, stored" \
    "$seconds s, $(calculate %.0f "1e5 / $seconds") a second, master $(<peak) MB"
  seconds=$(timed whalefarm run tiny.toml -o tiny.h5 -j 2)
  show "  resume with nothing to do" "$seconds s, master $(<peak) MB"
  sed -i 's/50000/50001/' tiny.toml
  seconds=$(timed whalefarm run tiny.toml -o tiny.h5 -j 2)
  show "  resume, add 2 runs and rewrite $(($(stat -c %s tiny.h5) / 1000000)) MB" "$seconds s, master $(<peak) MB"
  seconds=$(timed whalefarm status tiny.h5)
  show "  status" "$seconds s"
  seconds=$(timed whalefarm-report tiny.h5 -o report)
  show "  report, with every file" "$seconds s, $(<peak) MB"
}

many_cells() {
  job cells 1 "[{name = \"wsa-ic\", stability_factor = [$(seq -s , 5000)]}]" '"wsaic"' 500
  local seconds
  seconds=$(timed whalefarm run cells.toml -o cells.h5 -j 2)
  show "100,000 cells of one run, stored" "$seconds s, master $(<peak) MB"
  seconds=$(timed whalefarm run cells.toml -o cells.h5 -j 2)
  show "  resume with nothing to do" "$seconds s, master $(<peak) MB"
}

plan_accuracy() {
  job mixed 2 '["wsa-ic", "lips", "ncde"]' '["wsaic/F3", "wsaic/F6", "wsaic/F13", "wsaic/F19"]' 5e6
  local hours seconds
  hours=$(whalefarm plan mixed.toml 2>/dev/null | awk '/core-hours/ { print $1 }')
  timed whalefarm run mixed.toml -o mixed.h5 >/dev/null
  seconds=$(<cpu)
  show "plan against the truth, 3 algorithms x 4 problems" \
    "$(calculate %.2f "$hours * 3600 / $seconds")x (truth $seconds s of CPU)"
}

scaling
idle_master
many_tasks
many_cells
plan_accuracy
