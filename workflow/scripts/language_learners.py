from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.language import language_learner
from syntagma.experiments.stages.training.learners import run_learners

with training_job(snakemake) as batch:
    run_learners(batch, language_learner)
