from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.scoring.hypotheses import rank_hypotheses

with training_job(snakemake) as batch:
    rank_hypotheses(batch.variant).write(batch.folder)
