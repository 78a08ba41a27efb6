#!/usr/bin/env bash
# usage: private_hosts.sh COUNT COMMAND...
# Runs COMMAND as root on the host "login" of a network of its own, with no way out. mpirun reaches
# host1 to hostCOUNT there. Each is a network namespace of that name, behind a link of that name.
# All share one set of process ids, so nothing outlives COMMAND.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin
self=$(readlink -f "${BASH_SOURCE[0]}")

case $1 in
  --inside) shift ;;
  --ssh)
    # As with a real ssh, nothing that happens at this end reaches the other, or the reverse.
    # shellcheck disable=SC2016
    setsid --fork ip netns exec "$2" unshare --uts --ipc \
      sh -c 'echo "$0" >/proc/sys/kernel/hostname && eval "$*"' "${@:2}" </dev/null &>/dev/null
    exec sleep infinity
    ;;
  *) exec unshare --net --uts --ipc --mount --pid --fork --kill-child --mount-proc "$self" --inside "$@" ;;
esac
count=$1
shift

mount -t tmpfs tmpfs /run
mount -t tmpfs tmpfs /dev/shm
echo login >/proc/sys/kernel/hostname
printf '%s\n' "127.0.0.1 localhost" "10.77.0.254 login" >/run/hosts
ip link set lo up
ip link add switch up address 02:00:00:00:00:fe type bridge
ip address add 10.77.0.254/24 dev switch
for ((i = 1; i <= count; ++i)); do
  ip netns add "host$i"
  ip link add "host$i" up master switch type veth peer name eth0 netns "host$i"
  ip -n "host$i" address add "10.77.0.$i/24" dev eth0
  ip -n "host$i" link set lo up
  ip -n "host$i" link set eth0 up
  echo "10.77.0.$i host$i" >>/run/hosts
done
mount --bind /run/hosts /etc/hosts
# mpirun splits its agent at spaces, and adds options to one that is named ssh.
printf '#!/bin/bash\nexec %q --ssh "$@"\n' "$self" >/run/agent
chmod +x /run/agent

unset "${!SLURM_@}"
export TMPDIR=/run OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_plm_rsh_agent=/run/agent OMPI_MCA_plm_rsh_no_tree_spawn=1
export PRTE_MCA_plm_ssh_agent=/run/agent PRTE_MCA_plm_ssh_no_tree_spawn=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,tcp OMPI_MCA_hwloc_base_binding_policy=none
"$@"
