"""The manifest of downloads: every public file that a data set reads, pinned by its hash."""

import csv
import functools
from typing import NamedTuple

from syntagma.base.bundle import RESOURCES


class Source(NamedTuple):
    """`address` is a Python project if `kind` is "python", and otherwise a URL."""

    name: str
    kind: str
    address: str
    sha256: str


@functools.cache
def manifest() -> dict[str, Source]:
    with (RESOURCES / "downloads.tsv").open(encoding="utf-8", newline="") as stream:
        return {row["name"]: Source(**row) for row in csv.DictReader(stream, delimiter="\t")}


def sources_in(folder: str) -> tuple[str, ...]:
    """The manifest's names under one folder, in its order."""
    return tuple(name for name in manifest() if name.startswith(f"{folder}/"))
