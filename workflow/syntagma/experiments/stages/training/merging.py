"""One grammar for a split, from those of its units."""

from collections.abc import Sequence

from syntagma.base.files import copy
from syntagma.experiments.stages.findings import read_findings
from syntagma.experiments.stages.splits import find_file, read_written
from syntagma.grammar import mixture, write_grammar


def keep_shortest(folders: Sequence[str], split: str, grammar: str) -> None:
    runs = read_findings(*folders).tables["runs"]
    best = runs["unit"][runs["cost"][runs["split"] == split].idxmin()]
    copy(find_file(folders, f"{best}.pcfg"), grammar)


def merge_cohort(folders: Sequence[str], split: str, most: int, grammar: str) -> None:
    """A mixture, which picks one of the first `most` learners' grammars at random."""
    runs = read_findings(*folders).tables["runs"]
    units = runs["unit"][runs["split"] == split].head(most)
    learners = [read_written(find_file(folders, f"{unit}.pcfg")) for unit in units]
    write_grammar(mixture(learners), grammar)
