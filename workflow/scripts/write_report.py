from syntagma.experiments.report import write_report
from syntagma.experiments.running import job

with job(snakemake):
    write_report(snakemake.input.pages, snakemake.input.template, snakemake.output.html)
