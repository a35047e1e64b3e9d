# Snakemake applies this to every run; it looks for it beside the Snakefile.
keep-going: true        # one failing study does not stop the others
rerun-incomplete: true  # after an interruption, redo the jobs that were cut off
scheduler: greedy       # jobs are alike, so the optimising scheduler only costs time
