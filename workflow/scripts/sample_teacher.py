from syntagma.experiments.stages.running import job, variant_of
from syntagma.experiments.stages.sampling import sample_teacher

with job(snakemake):
    sample_teacher(variant_of(snakemake), snakemake.output.sample)
