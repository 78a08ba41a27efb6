printf '\rpartial' >&2; sleep 1; readlink /proc/self/fd/2 /proc/$PPID/fd/2 >&2; date +%S.%N >&2
