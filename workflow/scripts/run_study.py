from syntagma.experiments.stages.findings import joined
from syntagma.experiments.stages.running import module_of, training_job

with training_job(snakemake) as batch:
    study = module_of(snakemake)
    joined(study.run(batch.variant, unit.part) for unit in batch.units).write(batch.folder)
