from pathlib import Path

from syntagma.base.files import copy
from syntagma.experiments.running import job

with job(snakemake):
    copy(Path(snakemake.input.scored) / "grammar.pcfg", snakemake.output.grammar)
