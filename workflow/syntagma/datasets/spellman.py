"""Yeast cell-cycle expression (Spellman et al. 1998): log ratios, a gene a row."""

from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.records import write_lines

SOURCES: tuple[str, ...] = ("spellman/spellman.txt",)
FILES = ("spellman.tsv",)


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    header, *rows = sources[SOURCES[0]].read_text(encoding="utf-8").splitlines()
    write_lines(folder / FILES[0], [header.replace("row.names", "gene"), *rows])
