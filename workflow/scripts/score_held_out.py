from syntagma.experiments.stages.findings import write_findings
from syntagma.experiments.stages.running import job, variant_of
from syntagma.experiments.stages.scoring.held_out import score_held_out

with job(snakemake):
    findings = score_held_out(
        variant_of(snakemake), snakemake.input.learned, snakemake.input.kept[0]
    )
    write_findings(findings, snakemake.output.scores)
