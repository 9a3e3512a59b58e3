from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.segment import segment_text

with training_job(snakemake) as batch:
    segment_text(batch)
