from syntagma.experiments.report.page import write_report
from syntagma.experiments.stages.running import job

with job(snakemake):
    write_report(snakemake.input.sections, snakemake.input.template, snakemake.output.html)
