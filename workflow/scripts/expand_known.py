from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.known import expand_known
from syntagma.experiments.stages.training.learners import run_learners

with training_job(snakemake) as batch:
    run_learners(batch, expand_known)
