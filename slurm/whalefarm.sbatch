#!/bin/bash
# Runs a job until it is complete, through as many time limits as that takes.
#
#   sbatch [SBATCH_OPTION...] whalefarm.sbatch JOB.toml [RESULTS.h5] [RUN_OPTION...]
#
# Options on the command line, such as --account, --partition, --ntasks and --time, win over those
# below. The environment may set:
#   WHALEFARM           the program; default: build/bin/whalefarm here, or else on the PATH
#   WHALEFARM_LAUNCHER  srun or mpirun; default: srun if it has PMIx
#
#SBATCH --job-name=whalefarm
#SBATCH --ntasks=16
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

choose_launcher() {
  local kind=${WHALEFARM_LAUNCHER:-mpirun}
  if [[ -z ${WHALEFARM_LAUNCHER:-} && $(srun --mpi=list 2>&1) == *pmix* ]]; then kind=srun; fi
  case $kind in
    srun) launcher=(srun --mpi=pmix --kill-on-bad-exit=1) ;;
    mpirun) launcher=(mpirun --oversubscribe) ;;
    *) say "WHALEFARM_LAUNCHER is \"$kind\", but must be srun or mpirun" && exit 2 ;;
  esac
  if [[ ${SLURM_NTASKS:-} == 1 ]]; then launcher=(); fi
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

choose_launcher
before=$(progress)
run_job
code=$?
# The warning itself ends a launcher that is not yet ready for it.
if $warned && ((code > 128)); then code=$stopped_early; fi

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
