from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.repair import mend_splits

with training_job(snakemake) as batch:
    mend_splits(batch)
