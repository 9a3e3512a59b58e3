from syntagma.experiments.stages.findings import write_findings
from syntagma.experiments.stages.running import job
from syntagma.experiments.stages.scoring.classify import score_classes

with job(snakemake):
    findings = score_classes(snakemake.input.predictions)
    write_findings(findings, snakemake.output.scores)
