# PBS or SGE: snakemake --profile workflow/profiles/cluster
# The command below is for PBS Pro and OpenPBS. For SGE, copy this folder and use instead:
#   qsub -terse -cwd -V -j y -o .snakemake/log -pe smp {threads} -l h_vmem={resources.mem_mb}M,h_rt=$(({resources.runtime} * 60))
executor: cluster-generic
cluster-generic-submit-cmd: >-
  qsub -V -j oe -o .snakemake/log
  -l select=1:ncpus={threads}:mem={resources.mem_mb}mb
  -l walltime=$(({resources.runtime} * 60))
cluster-generic-status-cmd: status.sh
cluster-generic-cancel-cmd: qdel
jobs: 100
local-cores: 2
retries: 2          # each retry doubles memory and run time
latency-wait: 60
# Do not add group-components: Snakemake fails when it regroups such jobs after a checkpoint.
