#!/usr/bin/env bash
# usage: slurm_scenario.sh SCRIPTS JOB.toml
# Submits the scripts in the folder SCRIPTS in every way, and waits until the queue is empty. The
# job's objective must dawdle while its folder holds a file named "slow". $WHALEFARM is the program.
set -euo pipefail
scripts=$1 job=$2

# The script's own warning is then due at once, and comes with Slurm's next look at the clock.
submit() { sbatch --ntasks=3 --time=2 --output="$1.log" "$scripts/whalefarm.sbatch" "$job" "$1.h5"; }

# A requeued job would otherwise wait for two minutes. Slurm revokes the credential of one that
# restarts within the second in which it was requeued. So each wait is cut short only once: a second
# time might come just after the job's next requeue.
declare -A hurried
hurry_requeued_jobs() {
  local id restarts reason waiting=()
  while read -r id restarts reason; do
    if [[ $reason != BeginTime || ${hurried[$id]:-} == "$restarts" ]]; then continue; fi
    hurried[$id]=$restarts
    waiting+=("$id")
  done < <(squeue --noheader --array --states=PENDING --Format=JobArrayID,RestartCnt,Reason)
  if ((${#waiting[@]} > 0)); then sleep 2; fi
  for id in "${waiting[@]}"; do scontrol update JobId="$id" StartTime=now || true; done
}

printf '#!/bin/sh\nexit 75\n' >never_gets_anywhere
chmod +x never_gets_anywhere
touch slow
submit srun
WHALEFARM_LAUNCHER=mpirun submit mpirun
WHALEFARM=$PWD/never_gets_anywhere submit stalled
"$scripts/array.sh" "$job" 2 array --time=2
srun --ntasks=3 --mpi=none "$WHALEFARM" run "$job" -o lone.h5 2>lone.log || echo "exit $?" >>lone.log

while [[ -n $(squeue --noheader) ]]; do
  if ((SECONDS > 400)); then squeue && exit 1; fi
  requeued=$(grep -sl requeuing srun.log mpirun.log array/shard-{1,2}.log | wc -l) || true
  if ((requeued == 4)); then rm -f slow; fi
  hurry_requeued_jobs
  sleep 0.5
done
scontrol --oneliner show jobs | sed -nE 's|.* (Restarts=[0-9]+) .* (ExitCode=[0-9:]+) .* StdOut=[^ ]*/([^ /]+).*|\3 \2 \1|p'
