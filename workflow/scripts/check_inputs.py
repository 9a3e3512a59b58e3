from syntagma.experiments.stages.checking import check_inputs
from syntagma.experiments.stages.running import job, variant_of

with job(snakemake):
    check_inputs(variant_of(snakemake), snakemake.output.record)
