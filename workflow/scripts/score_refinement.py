from syntagma.experiments.stages.findings import write_findings
from syntagma.experiments.stages.running import job, variant_of
from syntagma.experiments.stages.scoring.refine import score_refinement

with job(snakemake):
    findings = score_refinement(variant_of(snakemake), snakemake.input.kept[0])
    write_findings(findings, snakemake.output.scores)
