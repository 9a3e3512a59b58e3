from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.refine import expand

with training_job(snakemake) as batch:
    expand(batch)
