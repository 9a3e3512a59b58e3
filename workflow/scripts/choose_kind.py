from syntagma.experiments.stages.choosing import write_kind
from syntagma.experiments.stages.running import job

with job(snakemake):
    write_kind(snakemake.input.corpus[0], snakemake.output.kind, snakemake.params.structures)
