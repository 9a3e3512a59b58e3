from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.refine import fit_em

with training_job(snakemake) as batch:
    fit_em(batch)
