"""Where things are: under the results folder, and behind the names that a config gives files."""

import hashlib
import json
import os
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from syntagma.base.bundle import RESOURCES
from syntagma.grammar.read import grammar_path

GRAMMAR_FORMATS = ("grammar", "partial-grammar")  # A partial one may derive nothing yet.
_RESERVED = ("summary.tsv", "report.html")


def fingerprint(value: object, length: int = 12) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:length]


def folder_name(name: str) -> str:
    """The name itself if it is safe as a file name and a wildcard, or else a likeness of it."""
    name = name.replace(", ", "_")  # Snakemake cannot send a comma in a wildcard to a cluster.
    safe = re.sub(r"[^\w .=+-]+", "-", name).strip(" ._-")[:60].strip()
    return (
        name
        if safe == name and name not in ("", *_RESERVED)
        else f"{safe or 'x'}-{fingerprint(name, 6)}"
    )


def expanded(path: str) -> Path:
    """With `~` as the home folder. A name such as `~notes.txt`, which is no user's, stays.

    Reading a config composes its accents, so a file named on a Mac is also sought with them apart.
    """
    named = os.path.expanduser(path)  # noqa: PTH111 (pathlib raises for such a name)
    apart = Path(unicodedata.normalize("NFD", named))
    return apart if apart.exists() and not Path(named).exists() else Path(named)


def dataset_of(reference: str) -> str | None:
    """The NAME of "dataset:NAME/FILE"."""
    match = re.match(r"dataset:([^/]*)", reference)
    return match[1] if match else None


class ResultsLayout(NamedTuple):
    results: str

    @property
    def work(self) -> str:
        return f"{self.results}/_work"

    @property
    def logs(self) -> str:
        return f"{self.results}/_logs"

    def locate(self, reference: str, file_format: str) -> Path:
        """The file behind a path, "dataset:NAME/FILE", "bundled:FILE" or a grammar's name."""
        if dataset_of(reference) is not None:
            return Path(self.results, "_data", reference.removeprefix("dataset:"))
        if reference.startswith("bundled:"):
            return RESOURCES / "data" / reference.removeprefix("bundled:")
        path = expanded(reference)
        return grammar_path(path) if file_format in GRAMMAR_FORMATS else path
