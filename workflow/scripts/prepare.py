from syntagma.experiments.stages.preparing import prepare_dataset
from syntagma.experiments.stages.running import job, module_of

with job(snakemake):
    prepare_dataset(module_of(snakemake), snakemake.input.sources, snakemake.output.folder)
