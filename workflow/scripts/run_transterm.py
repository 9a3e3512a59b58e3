from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.scan import run_transterm

with training_job(snakemake) as batch:
    run_transterm(batch)
