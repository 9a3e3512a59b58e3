from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.scan import refine_for_scan

with training_job(snakemake) as batch:
    refine_for_scan(batch)
