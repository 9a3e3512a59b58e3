from syntagma.experiments.stages.findings import write_findings
from syntagma.experiments.stages.running import job, variant_of
from syntagma.experiments.stages.scoring.repair import score_coverage

with job(snakemake):
    findings = score_coverage(
        variant_of(snakemake), snakemake.input.repairs, snakemake.input.grammars
    )
    write_findings(findings, snakemake.output.scores)
