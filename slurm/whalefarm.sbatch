#!/bin/bash
# Runs a job until it is complete, through as many time limits as that takes.
#
#   sbatch [SBATCH_OPTION...] whalefarm.sbatch JOB.toml [RESULTS.h5] [RUN_OPTION...]
#
# Give the size with --ntasks, or with --nodes and --ntasks-per-node: a default here would overrule
# those two. Other options on the command line, such as --time, win over those below. The
# environment may set:
#   WHALEFARM           the program; default: build/bin/whalefarm here, or else on the PATH
#   WHALEFARM_LAUNCHER  srun or mpirun; default: srun, if a tiny job works under it
#
#SBATCH --job-name=whalefarm
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -uo pipefail

# Slurm warns this shell alone, and would kill it if there were no trap.
warned=false
trap 'warned=true' USR1

readonly stopped_early=75 most_stalls=3

say() { echo "whalefarm.sbatch: $*" >&2; }

if (($# < 1)); then
  say "usage: sbatch whalefarm.sbatch JOB.toml [RESULTS.h5] [RUN_OPTION...]"
  exit 2
fi
job=$1 results=results.h5 options=()
shift
if (($# > 0)) && [[ $1 != -* ]]; then results=$1 && shift; fi
while (($# > 0)); do
  case $1 in
    -o | --output) results=${2:?"$1 needs a file"} && shift ;;
    --output=*) results=${1#*=} ;;
    *) options+=("$1") ;;
  esac
  shift
done

if [[ -z ${WHALEFARM:-} && -x build/bin/whalefarm ]]; then WHALEFARM=$PWD/build/bin/whalefarm; fi
if ! whalefarm=$(command -v "${WHALEFARM:-whalefarm}"); then
  say "cannot find ${WHALEFARM:-whalefarm}; put it on the PATH, or set WHALEFARM"
  exit 2
fi

slurm_job=${SLURM_JOB_ID:?"submit this script with sbatch"}
if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then
  shards=${WHALEFARM_SHARDS:-$SLURM_ARRAY_TASK_MAX}
  options+=(--shard "$SLURM_ARRAY_TASK_ID/$shards")
  results=${results%.h5}-$SLURM_ARRAY_TASK_ID-of-$shards.h5
  # The plain id of the last task would stand for the whole array.
  slurm_job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
fi

# A job that was submitted from inside a step, such as the shell of srun --pty, inherits its variables.
forget_submitting_step() {
  local name
  if [[ -z ${SLURM_STEP_ID:-} ]]; then return; fi
  for name in "${!SLURM_PTY_@}" "${!SLURM_STEP@}" "${!SLURM_CPU_BIND@}" "${!PMI_@}" "${!PMIX_@}"; do
    if [[ $name != PMIX_MCA_* ]]; then unset "$name"; fi
  done
}

# From a list such as 64(x2),32. SLURM_NTASKS is set only by some of the ways to ask for tasks.
count_tasks() {
  local part total=0 parts
  IFS=, read -ra parts <<<"${SLURM_TASKS_PER_NODE:-1}"
  for part in "${parts[@]}"; do
    if [[ $part =~ ^([0-9]+)(\(x([0-9]+)\))?$ ]]; then
      total=$((total + BASH_REMATCH[1] * ${BASH_REMATCH[3]:-1}))
    fi
  done
  echo "$total"
}

# Whether a tiny job completes under the given launcher. That srun lists a plugin does not mean that
# it can load it, or that it suits the program's MPI.
works() {
  local folder code
  mkdir -p -- "$(dirname -- "$results")" && folder=$(mktemp -d -- "$results.trial.XXXXXX") || return
  printf '%s\n' 'runs = 1' 'algorithms = "wsa"' 'problems = {name = "wsaic/F1", evaluations = 100}' \
    >"$folder/job.toml"
  timeout --kill-after=10 300 "$@" "$whalefarm" run --no-lock --output="$folder/results.h5" \
    -- "$folder/job.toml" >"$folder/log" 2>&1 </dev/null
  code=$?
  if ((code != 0)); then say "$* does not work here: $(grep -m 1 '[a-z]' -- "$folder/log")"; fi
  rm -rf -- "$folder"
  return "$code"
}

choose_srun() {
  local plugin listed
  listed=$(srun --mpi=list 2>&1)
  for plugin in pmix pmi2; do
    launcher=(srun --mpi="$plugin" --ntasks="$tasks" --kill-on-bad-exit=1)
    if [[ $listed == *"$plugin"* ]] && works "${launcher[@]}"; then return; fi
  done
  return 1
}

choose_mpirun() {
  launcher=(mpirun -n "$tasks")
  if [[ $(mpirun --version 2>&1) == *"Open MPI"* ]]; then launcher+=(--oversubscribe); fi
}

choose_launcher() {
  launcher=()
  tasks=$(count_tasks)
  if ((tasks == 1)); then
    if [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then say "one task; sbatch --ntasks=N gives more"; fi
    return
  fi
  case ${WHALEFARM_LAUNCHER:-} in
    "") choose_srun || choose_mpirun ;;
    srun) choose_srun || exit 1 ;;
    mpirun) choose_mpirun ;;
    *) say "WHALEFARM_LAUNCHER is \"$WHALEFARM_LAUNCHER\", but must be srun or mpirun" && exit 2 ;;
  esac
}

# Returns the job's exit code. A warning that comes while the ranks start is lost, so it is repeated.
run_job() {
  "${launcher[@]}" "$whalefarm" run "$job" --output "$results" "${options[@]}" &
  local pid=$! ticks=0
  while kill -0 "$pid" 2>/dev/null; do
    if $warned && ((ticks++ % 10 == 0)); then kill -USR1 "$pid" 2>/dev/null; fi
    sleep 0.5
  done
  wait "$pid"
}

# The counts of runs and of checkpointed evaluations.
progress() { "$whalefarm" status "$results" 2>/dev/null | grep -E '^  (done|remaining) '; }

is_complete() { [[ $("$whalefarm" status "$results" 2>/dev/null | head -n 1) == *": complete" ]]; }

forget_submitting_step
choose_launcher
before=$(progress)
run_job
code=$?
# The warning itself ends a launcher that is not yet ready for it.
if $warned && ((code > 128)); then code=$stopped_early; fi
# That is how the ranks end an mpirun that waits for a host that is gone.
if ((code == 128 + $(kill -l RTMAX))); then code=$stopped_early; fi
# Open MPI 5 reports success when its daemon on another host has died.
if ((code == 0)) && [[ ${launcher[0]:-} == mpirun ]] && ! is_complete; then code=$stopped_early; fi

stall_file=$results.stalls
stalls=0
if ((${SLURM_RESTART_COUNT:-0} > 0)) && [[ -f $stall_file ]]; then stalls=$(<"$stall_file"); fi
rm -f -- "$stall_file"
if ((code != stopped_early)); then exit "$code"; fi

if [[ $(progress) == "$before" ]]; then
  if ((++stalls >= most_stalls)); then
    say "no progress in $stalls attempts, so the job is not requeued; give it a longer --time"
    exit 1
  fi
  echo "$stalls" >"$stall_file" || exit 1
fi
say "requeuing job $slurm_job"
if ! scontrol requeue "$slurm_job"; then say "this cluster does not requeue; submit the job again"; fi
exit "$stopped_early"
