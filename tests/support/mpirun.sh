#!/usr/bin/env bash
# Becomes the mpirun on the PATH, of Open MPI 4 or 5, with what that needs as root and on few cores.
# It starts quickly and needs no ssh. Only Open MPI 4 can be kept on loopback.
set -euo pipefail

export OMPI_MCA_pml=ob1
if [[ $(mpirun --version) == *") "[1-4].* ]]; then
  export OMPI_MCA_btl=self,vader OMPI_MCA_plm=isolated OMPI_MCA_oob_tcp_if_include=lo
else
  export OMPI_MCA_btl=self,sm PRTE_MCA_plm_ssh_agent=false
fi
exec mpirun --allow-run-as-root --oversubscribe "$@"
