from syntagma.experiments.report import write_summary
from syntagma.experiments.running import job

with job(snakemake):
    write_summary(snakemake.input.pages, snakemake.output.summary)
