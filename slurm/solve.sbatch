#!/bin/bash
# Runs a search until it is complete, through as many time limits as that takes.
#
#   sbatch --ntasks=N [SBATCH_OPTION...] solve.sbatch CALLS.h5 SOLVE_ARGUMENT...
#
# One task leads, and the others make the calls. The environment may set:
#   WHALEFARM           the program; default: build/bin/whalefarm here, or else on the PATH
#   WHALEFARM_LAUNCHER  srun or mpirun; default: srun, if a tiny search works under it
#   WHALEFARM_GRACE     the seconds that calls under way get after Slurm's warning; default: 60.
#                       For long calls raise it, and the warning's lead with --signal=B:USR1@SECONDS
#
#SBATCH --job-name=whalefarm-solve
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --open-mode=append
set -uo pipefail

warned_at=
trap 'warned_at=${warned_at:-$SECONDS}' USR1

say() { echo "solve.sbatch: $*" >&2; }
refuse() { say "$@" && exit 2; }

if (($# < 2)) || [[ $1 == -* || $1 == *.toml ]]; then
  refuse "usage: sbatch --ntasks=N solve.sbatch CALLS.h5 SOLVE_ARGUMENT..."
fi
readonly calls=$1 grace=${WHALEFARM_GRACE:-60} stopped_early=75 most_stalls=3
shift
[[ $grace =~ ^[0-9]+$ ]] || refuse "WHALEFARM_GRACE is \"$grace\", but must be a number of seconds"
[[ -n ${SLURM_JOB_ID:-} ]] || refuse "submit this script with sbatch"
whalefarm=$(command -v "${WHALEFARM:-build/bin/whalefarm}" || command -v "${WHALEFARM:-whalefarm}") ||
  refuse "cannot find ${WHALEFARM:-whalefarm}; put it on the PATH, or set WHALEFARM"

# These would be those of the step from which the job was submitted.
unset "${!SLURM_PTY_@}" "${!SLURM_STEP@}" "${!SLURM_CPU_BIND@}" "${!PMI_@}" PMIX_RANK

# The list is such as 64(x2),32, which becomes the sum 64*2+32.
tasks=$(($(sed -E 's/\(x([0-9]+)\)/*\1/g; s/,/+/g' <<<"${SLURM_TASKS_PER_NODE:-1}")))

find_srun() {
  local plugin
  for plugin in pmix pmi2; do
    launcher=(srun --mpi="$plugin" --ntasks="$tasks" --kill-on-bad-exit=1)
    if timeout --kill-after=10 300 "${launcher[@]}" "$whalefarm" solve --expression='x1^2' \
      --bounds=-1:1 --evaluations=1000 </dev/null &>/dev/null; then return; fi
  done
  say "srun works here with neither --mpi=pmix nor --mpi=pmi2"
  return 1
}

find_mpirun() {
  launcher=(mpirun -n "$tasks")
  if mpirun --version 2>&1 | grep -q "Open MPI"; then launcher+=(--oversubscribe --bind-to none); fi
}

count_calls() { "$whalefarm" status "$calls" 2>/dev/null | awk '$1 == "calls" { print $2 }'; }
is_complete() { [[ $("$whalefarm" status "$calls" 2>/dev/null | head -n 1) == *": complete" ]]; }

case $tasks:${WHALEFARM_LAUNCHER:-} in
  1:*) launcher=() ;;
  *:) find_srun || find_mpirun ;;
  *:srun) find_srun || exit 1 ;;
  *:mpirun) find_mpirun ;;
  *) refuse "WHALEFARM_LAUNCHER is \"$WHALEFARM_LAUNCHER\", but must be srun or mpirun" ;;
esac

before=$(count_calls)
"${launcher[@]}" "$whalefarm" solve --output="$calls" "$@" &
search=$!
# USR1 lets the calls under way end, and USR2 gives them up. Ranks that are starting miss either.
for ((tick = 0; ; ++tick)); do
  sleep 0.5
  kill -0 "$search" 2>/dev/null || break
  if [[ -z $warned_at ]] || ((tick % 6 != 5)); then continue; fi
  if ((SECONDS - warned_at < grace)); then signal=USR1; else signal=USR2; fi
  kill -s "$signal" "$search" 2>/dev/null
done
wait "$search"
code=$?
# The warning ends a launcher that is not ready for it, and RTMAX one that waits for a lost host.
if [[ -n $warned_at && $code -gt 128 ]] || ((code == 128 + $(kill -l RTMAX))); then
  code=$stopped_early
fi
# Open MPI 5 reports success when its daemon on another host has died.
if ((code == 0)) && [[ ${launcher[0]:-} == mpirun ]] && ! is_complete; then code=$stopped_early; fi

stalls=0
if [[ $(count_calls) == "$before" ]]; then
  if ((${SLURM_RESTART_COUNT:-0} > 0)) && [[ -s $calls.stalls ]]; then stalls=$(<"$calls.stalls"); fi
  ((++stalls))
fi
rm -f -- "$calls.stalls"
((code == stopped_early)) || exit "$code"
if ((stalls >= most_stalls)); then
  say "no call ended in $stalls attempts, so the job is not requeued; give it a longer --time"
  exit 1
fi
echo "$stalls" >"$calls.stalls"
say "requeuing job $SLURM_JOB_ID"
scontrol requeue "$SLURM_JOB_ID" || say "this cluster does not requeue; submit the job again"
exit "$stopped_early"
