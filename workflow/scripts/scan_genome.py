from syntagma.experiments.stages.running import training_job
from syntagma.experiments.stages.training.scan import scan_genome

with training_job(snakemake) as batch:
    scan_genome(batch)
