#!/usr/bin/env bash
# A study on three hosts, which are network namespaces joined by a bridge, gives the bytes that one process does: also
# when a rank is killed half way and the study is resumed.
set -euo pipefail
coppice=$1
PATH+=:/usr/sbin

# With mounts, a network and process ids of its own, nothing here can be reached from outside or outlive the test.
if (($$ != 1)); then
  source tests/harness/scripts.sh
  need mpirun unshare ip "$coppice-mpi"
  isolate=(unshare --mount --net --pid --uts --kill-child --mount-proc)
  "${isolate[@]}" true || need "the right to make namespaces, as root"
  cd "$root"
  "${isolate[@]}" "$0" "$coppice"
  exit
fi
source tests/harness/scripts.sh
mount --mkdir -t tmpfs hosts /run/netns
ip link set lo up
ip link add switch up type bridge
ip address add 192.0.2.100/24 dev switch
for host in 1 2 3; do
  ip netns add "192.0.2.$host"
  ip link add "port$host" up master switch type veth peer eth0 netns "192.0.2.$host"
  ip -n "192.0.2.$host" -batch - <<<"link set lo up
    link set eth0 up
    address add 192.0.2.$host/24 dev eth0"
done

# It stands in for ssh.
cat >login <<'END'
#!/bin/sh
host=$1
shift
exec ip netns exec "$host" unshare --uts sh -c "hostname host${host##*.}; $*"
END
chmod +x login
on_hosts() {
  mpirun --allow-run-as-root --host 192.0.2.1,192.0.2.2,192.0.2.3 --bind-to none --mca plm_rsh_agent "$PWD/login" \
    --mca plm_rsh_no_tree_spawn 1 --mca pml ob1 --mca btl self,tcp "$coppice-mpi" study study.toml --out "$1"
}

cat >study.toml <<'TOML'
command = "multicast"
options = { network = "nsfnet", edge-routers = 56, random-groups = 100 }
sweep = { sizes = ["uniform", "zipf"], scheme = ["nia", "iar", "bst-dmpss"], "scheme.ar" = [50, 90] }
repeat = { min = 30, max = 30 }
TOML
"$coppice" study study.toml --out one >/dev/null

on_hosts ranks >first.log 2>&1 &
study=$!
until [[ -e ranks/journal.jsonl && $(wc -l <ranks/journal.jsonl) -gt 20 ]]; do
  kill -0 "$study" || fail "$(cat first.log)"
  sleep 0.01
done
for process in $(ip netns pids 192.0.2.3); do
  [[ $(<"/proc/$process/comm") != coppice-mpi ]] || kill -9 "$process"
done
wait "$study" && fail "the study outlived a rank, or ended before one could be killed"
[[ ! -e ranks/results.csv ]] || fail "a study that was cut short wrote results"
# Its other ranks hold the journal until they too have ended.
flock ranks/journal.jsonl true

on_hosts ranks | grep -E 'Kept [0-9]+ runs'
cmp one/results.csv ranks/results.csv
