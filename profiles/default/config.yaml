# Snakemake reads this by itself. After a crash or a kill, the same command finishes the run.
rerun-incomplete: true
# The workflow takes a lock of its own, which the system releases however the process ends.
nolock: true
scheduler: greedy
cores: all
