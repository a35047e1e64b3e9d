# snakemake --profile workflow/profiles/slurm
# Name your account and partition with: --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 100
local-cores: 2
retries: 2          # each retry doubles memory and run time
latency-wait: 60
# Do not add group-components: Snakemake fails when it regroups such jobs after a checkpoint.
