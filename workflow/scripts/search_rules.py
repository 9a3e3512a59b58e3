from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.learners import run_rivals
from syntagma.experiments.stages.training.search import search_rules

with training_job(snakemake) as batch:
    run_rivals(batch, search_rules)
