from syntagma.experiments.report.page import write_summary
from syntagma.experiments.stages.running import job

with job(snakemake):
    write_summary(snakemake.input.sections, snakemake.output.summary)
