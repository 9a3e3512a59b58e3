from syntagma.experiments.running import job
from syntagma.experiments.splitting import split_folds
from syntagma.experiments.variant import Variant

with job(snakemake):
    split_folds(Variant.restore(snakemake.params.variant), snakemake.output.folds)
