from syntagma.experiments.method import Job
from syntagma.experiments.running import job
from syntagma.experiments.training import train
from syntagma.experiments.variant import Variant

with job(snakemake):
    train(
        Variant.restore(snakemake.params.variant),
        Job(*snakemake.params.job),
        snakemake.params.code,
        snakemake.output.outcome,
    )
