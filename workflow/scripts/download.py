from pathlib import Path

from syntagma.datasets.download import fetch
from syntagma.experiments.stages.running import job

with job(snakemake):
    fetch(snakemake.wildcards.source, Path(snakemake.output.file))
