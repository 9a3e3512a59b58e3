from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.classify import classify

with training_job(snakemake) as batch:
    classify(batch)
