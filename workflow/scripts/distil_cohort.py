from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.language import distil_cohort

with training_job(snakemake) as batch:
    distil_cohort(batch, snakemake.input.learners)
