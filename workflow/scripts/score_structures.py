from syntagma.experiments.stages.findings import write_findings
from syntagma.experiments.stages.running import job, variant_of
from syntagma.experiments.stages.scoring.structures import score_structures

with job(snakemake):
    findings = score_structures(variant_of(snakemake), snakemake.input.learned)
    write_findings(findings, snakemake.output.scores)
