from syntagma.experiments.checking import check_inputs
from syntagma.experiments.running import job
from syntagma.experiments.variant import Variant

with job(snakemake):
    check_inputs(Variant.restore(snakemake.params.variant), snakemake.output.record)
