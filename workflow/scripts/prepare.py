from syntagma.experiments.preparing import prepare_dataset
from syntagma.experiments.running import job

with job(snakemake):
    prepare_dataset(snakemake.wildcards.dataset, snakemake.input.sources, snakemake.output.folder)
