#!/usr/bin/env bash
# Starts a one-node SLURM on the loopback interface, runs the example and a study of three populations
# through it, and checks that the tables are those of a local run.
# Needs root and Debian's slurmctld, slurmd, slurm-client and munge.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
conf=/etc/slurm/slurm.conf  # the executor plugin drops SLURM_CONF inside jobs, so it must be here

refuse() { echo "$1" >&2; exit 2; }
if [ -e "$conf" ] || [ -e /etc/slurm-llnl/slurm.conf ] || [ -n "${SLURM_CONF:-}${SLURM_CONF_SERVER:-}" ] \
  || [ -e /run/slurm/conf ] || pgrep -x -r D,R,S 'slurmctld|slurmd|slurmdbd' >/dev/null; then
  refuse "This machine already has a SLURM set-up, which this test will not touch."
fi
for program in slurmctld slurmd sbatch munged; do
  command -v "$program" >/dev/null || refuse "Install slurmctld, slurmd, slurm-client and munge first."
done
[ "$(id -u)" = 0 ] || refuse "Run this as root, on a machine that you can throw away."

work=$(mktemp -d)
chmod 755 "$work"
daemons=()
clean_up() {
  scancel --user root 2>/dev/null || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$conf" "$work"
}
mkdir -p "$(dirname "$conf")" "$work"/{state,spool,cluster,local}
node=$(hostname -s)
(set -o noclobber; cat >"$conf") <<END
ClusterName=broodline
SlurmctldHost=$node(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=$node NodeAddr=127.0.0.1 CPUs=8 RealMemory=64000
PartitionName=main Nodes=$node Default=YES State=UP
END
trap clean_up EXIT

(umask 077; head -c 128 /dev/urandom >"$work/munge.key")
munged --foreground --key-file "$work/munge.key" --socket "$work/munge.socket" \
  --pid-file "$work/munged.pid" --seed-file "$work/munge.seed" 2>"$work/munged.log" &
daemons+=($!)
sleep 1
slurmctld -D 2>"$work/slurmctld.log" &
daemons+=($!)
slurmd -D 2>"$work/slurmd.log" &
daemons+=($!)
for _ in $(seq 30); do
  [ "$(sinfo -h -o %T 2>/dev/null)" = idle ] && break
  sleep 1
done
[ "$(sinfo -h -o %T)" = idle ] || { tail "$work"/*.log >&2; exit 1; }

export PATH="$root/.venv/bin:$PATH"
(cd "$root/tests" && python -c "from support import populations_table as table; table(3).to_csv('$work/fish.csv', index=False)")
echo "{fish: $work/fish.csv, simulated: true, hindcast_years: 2}" >"$work/basin.yaml"
example=(--snakefile "$root/Snakefile" --config "studies=[example,$work/basin.yaml]" engine=embedded offline=true)
cd "$work/cluster"
snakemake --profile "$root/workflow/profiles/slurm" --slurm-status-command squeue \
  --slurm-init-seconds-before-status-checks 5 --slurm-no-account "${example[@]}"
completed=$(squeue -h -t COMPLETED | wc -l)
cd "$work/local"
snakemake --quiet rules --cores all "${example[@]}"

for tables in results/*/tables results/basin/populations/*/tables; do
  diff -r "$work/cluster/$tables" "$tables"
done
[ "$completed" -ge 33 ]
echo "SLURM completed $completed jobs, and every table is identical to the local run's."
