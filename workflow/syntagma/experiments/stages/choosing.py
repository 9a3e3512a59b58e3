"""The checkpoint `choose_kind`, after which Snakemake plans a `learn` experiment's jobs."""

from pathlib import Path

from syntagma.base.files import writing
from syntagma.experiments.parsed import read_parsed
from syntagma.induce.kinds import choose_kind


def write_kind(corpus: str, path: str, structures: bool) -> None:
    """The kind on one line, and the reason on the next."""
    parsed = read_parsed(Path(corpus))
    kind, reason = choose_kind(parsed if structures else parsed.plain(), None, structures)
    with writing(path) as stream:
        stream.write(f"{kind}\n{reason}\n")
