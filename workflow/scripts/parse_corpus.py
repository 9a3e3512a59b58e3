from syntagma.experiments.stages.parsing import parse_corpus
from syntagma.experiments.stages.running import job, variant_of

with job(snakemake):
    parse_corpus(variant_of(snakemake), snakemake.output.corpus)
