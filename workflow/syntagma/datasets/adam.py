"""Speech to one child, Adam (Brown 1973), in the trees of Pearl and Sprouse (2013)."""

from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.manifest import sources_in
from syntagma.datasets.treebanks import files_of, write_treebank

SOURCES: tuple[str, ...] = sources_in("adam")
FILES = files_of("adam")


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    write_treebank("adam", (sources[name] for name in SOURCES), folder)
