from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.family import align_family
from syntagma.experiments.stages.training.learners import run_learners

with training_job(snakemake) as batch:
    run_learners(batch, align_family)
