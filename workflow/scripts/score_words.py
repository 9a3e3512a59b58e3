from syntagma.experiments.stages.findings import write_findings
from syntagma.experiments.stages.running import job, variant_of
from syntagma.experiments.stages.scoring.segment import score_words

with job(snakemake):
    findings = score_words(variant_of(snakemake), snakemake.input.segmented[0])
    write_findings(findings, snakemake.output.scores)
