"""Child-directed speech: what the adults say in 21 North American corpora of CHILDES."""

import csv
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from syntagma.datasets.manifest import sources_in
from syntagma.datasets.records import write_lines

SOURCES: tuple[str, ...] = sources_in("childes")
FILES = ("cds.txt.gz",)
NOT_ADULTS = {"Child", "Brother", "Playmate", "Non_Human"}
UNINTELLIGIBLE = {"xxx", "yyy", "www"}
END_MARKS = {"question": "?", "imperative_emphatic": "!"}


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    write_lines(folder / FILES[0], (line for name in SOURCES for line in _said(sources[name])))


def _said(path: Path) -> Iterator[str]:
    with path.open(encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream):
            words = re.sub("[+_]", " ", row["gloss"].lower()).split()
            adult = row["collection_name"] == "Eng-NA" and row["speaker_role"] not in NOT_ADULTS
            if adult and words and UNINTELLIGIBLE.isdisjoint(words):
                yield " ".join([*words, END_MARKS.get(row["type"], ".")])
