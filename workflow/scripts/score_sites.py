from syntagma.experiments.stages.findings import write_findings
from syntagma.experiments.stages.running import job, variant_of
from syntagma.experiments.stages.scoring.scan import score_sites

with job(snakemake):
    findings = score_sites(variant_of(snakemake), snakemake.input.calls)
    write_findings(findings, snakemake.output.scores)
