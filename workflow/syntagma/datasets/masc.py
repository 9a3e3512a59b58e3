"""The treebank of MASC 1: written and spoken American English (Ide et al. 2010)."""

from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.manifest import sources_in
from syntagma.datasets.treebanks import files_of, write_treebank

SOURCES: tuple[str, ...] = sources_in("masc")
FILES = files_of("masc")


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    write_treebank("masc", (sources[name] for name in SOURCES), folder)
