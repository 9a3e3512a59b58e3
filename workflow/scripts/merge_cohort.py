from syntagma.experiments.stages.running import job, variant_of
from syntagma.experiments.stages.training.merging import merge_cohort

with job(snakemake):
    split, most = snakemake.wildcards.job, variant_of(snakemake)["saved"]
    merge_cohort(snakemake.input.learners, split, most, snakemake.output.grammar)
