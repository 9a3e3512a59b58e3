"""The CRAFT treebank of biomedical articles (Verspoor et al. 2012)."""

from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.manifest import sources_in
from syntagma.datasets.treebanks import article_files_of, files_of, write_articles, write_treebank

SOURCES: tuple[str, ...] = sources_in("craft")
FILES = files_of("craft") + article_files_of("craft")


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    write_treebank("craft", (sources[name] for name in SOURCES), folder)
    write_articles("craft", [sources[name] for name in sorted(SOURCES)], folder)
