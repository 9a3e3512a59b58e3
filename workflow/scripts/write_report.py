from syntagma.experiments.report.page import write_report
from syntagma.experiments.stages.running import job

with job(snakemake):
    inputs = snakemake.input
    write_report(inputs.sections, inputs.grammars, inputs.template, snakemake.output.html)
