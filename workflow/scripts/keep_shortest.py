from syntagma.experiments.stages.running import job
from syntagma.experiments.stages.training.merging import keep_shortest

with job(snakemake):
    keep_shortest(snakemake.input.searches, snakemake.wildcards.job, snakemake.output.grammar)
