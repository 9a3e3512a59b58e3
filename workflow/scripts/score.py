from syntagma.experiments.running import job
from syntagma.experiments.training import score
from syntagma.experiments.variant import Variant

with job(snakemake):
    score(
        Variant.restore(snakemake.params.variant), snakemake.input.outcomes, snakemake.output.scored
    )
