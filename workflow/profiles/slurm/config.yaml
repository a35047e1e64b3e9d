# snakemake --profile workflow/profiles/slurm
# Name your account and partition with: --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 100
local-cores: 2
retries: 2          # each retry doubles memory and run time
latency-wait: 60
groups: [hindcast=hindcasts]   # a few seconds each
group-components: [hindcasts=5]
