"""Part of the Keyaki treebank of Japanese (Butler et al. 2018)."""

from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.manifest import sources_in
from syntagma.datasets.treebanks import files_of, write_treebank

SOURCES: tuple[str, ...] = sources_in("keyaki")
FILES = files_of("keyaki")


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    write_treebank("keyaki", (sources[name] for name in SOURCES), folder)
