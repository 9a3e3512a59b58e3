from pathlib import Path

from syntagma.experiments.running import job
from syntagma.files import copy

with job(snakemake):
    copy(Path(snakemake.input.scored) / "grammar.pcfg", snakemake.output.grammar)
