#!/usr/bin/env bash
# Stands in for the launcher named in $MOCK, and refuses what that refuses. It then lets the real
# mpirun start the ranks, and dies of the signals that not every launcher passes on.
set -euo pipefail

refuse() { echo "$MOCK: $*" >&2 && exit 213; }

case $MOCK in
  open-mpi-5)
    version="mpirun (Open MPI) 5.0.2" flags="--oversubscribe --allow-run-as-root" options=--bind-to
    ;;
  hydra) version="HYDRA build details:" flags="" options="-hosts" ;;
  intel) version="Intel(R) MPI Library for Linux* OS, Version 2021.9" flags="" options="-hosts" ;;
  *) version="another launcher 1.0" flags="" options="" ;;
esac
if [[ $1 == --version ]]; then echo "$version" && exit; fi

given=" $* "
while [[ $1 == -* ]]; do
  if [[ $1 == -n ]]; then ranks=$2 && shift; elif [[ " $options " == *" $1 "* ]]; then
    shift
  elif [[ " $flags " != *" $1 "* ]]; then
    refuse "unrecognized option $1"
  fi
  shift
done

case $MOCK in
  open-mpi-5)
    [[ ${OMPI_MCA_plm:-}${PRTE_MCA_plm:-} != *isolated* ]] || refuse "no plm component isolated"
    [[ ${OMPI_MCA_btl:-} != *vader* ]] || refuse "vader is now sm"
    [[ -n ${PRTE_MCA_plm_ssh_agent:-} ]] || refuse "ssh could not be found"
    [[ $given == *" --oversubscribe "* ]] || refuse "not enough slots"
    ((EUID != 0)) || [[ $given == *" --allow-run-as-root "* ]] || refuse "not as root"
    ;;
  hydra | intel) [[ $given == *" -hosts localhost "* ]] || refuse "would use the batch job's hosts" ;;
esac

unset "${!OMPI_MCA_@}" "${!PRTE_MCA_@}"
OMPI_MCA_odls_base_sigkill_timeout=0 OMPI_MCA_orte_tmpdir_base=$PWD OMPI_MCA_orte_execute_quiet=1 \
  "$(dirname "${BASH_SOURCE[0]}")/../support/mpirun.sh" -n "$ranks" "$@"
