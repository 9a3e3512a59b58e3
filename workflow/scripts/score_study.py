from syntagma.experiments.stages.findings import read_findings, write_findings
from syntagma.experiments.stages.running import job, module_of

with job(snakemake):
    findings = module_of(snakemake).summarise(read_findings(*snakemake.input.parts))
    write_findings(findings, snakemake.output.scores)
