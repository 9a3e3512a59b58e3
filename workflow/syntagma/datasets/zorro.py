"""Zorro's minimal pairs: a grammatical sentence beside an ungrammatical one, in 23 paradigms."""

from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.manifest import sources_in
from syntagma.datasets.records import write_lines

SOURCES: tuple[str, ...] = sources_in("zorro")
FILES = ("zorro.tsv.gz",)


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    rows = ["paradigm\tgood\tbad"]
    for name in SOURCES:
        lines = sources[name].read_text(encoding="utf-8").lower().splitlines()
        for bad, good in zip(lines[::2], lines[1::2], strict=True):
            rows.append(f"{Path(name).stem}\t{good}\t{bad}")
    write_lines(folder / FILES[0], rows)
