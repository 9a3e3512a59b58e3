"""Multiple alignments, read through Biopython."""

import io
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from syntagma.base.arrays import Ints
from syntagma.base.errors import warn
from syntagma.corpus.pairs import partners_in
from syntagma.corpus.records import Contents, Reading, Record
from syntagma.corpus.residues import looks_like_nucleotides
from syntagma.corpus.sequence_files import check_ending, gathered

STOCKHOLM = r"\s*#\s?STOCKHOLM"
_STOCKHOLM_ROW = re.compile(r"[^#]|#=GC SS_cons \S|#=GR \S+ SS \S|#=GS \S+ DE \S")


def read_stockholm(text: str, reading: Reading) -> Contents:
    """A sequence's pairs are those of its own SS line, or else those of SS_cons."""
    from Bio import AlignIO

    check_ending(text, "Stockholm", reading.source)
    consensuses = []

    @cache
    def partners(structure: str, name: str) -> Ints | None:
        try:
            return partners_in(structure)
        except ValueError as error:
            warn(f"{reading.source}, {name}: {error}, so that structure is taken as unknown.")
            return None

    def records() -> Iterator[Record]:
        for block in _stockholm_blocks(text):
            alignment = AlignIO.read(io.StringIO(block), "stockholm")
            consensus = alignment.column_annotations.get("secondary_structure", "")
            consensuses.append(consensus)
            for row in alignment:
                own = row.letter_annotations.get("secondary_structure")
                structures.append((own, f"SS of '{row.id}'") if own else (consensus, "SS_cons"))
                yield _record(row)

    structures: list[tuple[str, str]] = []
    rows = gathered(records(), "Stockholm", reading.source)
    if looks_like_nucleotides("".join(row.text for row in rows)):  # A protein's SS has no pairs.
        rows = [
            row._replace(partners=partners(*structure)) if structure[0] else row
            for row, structure in zip(rows, structures)
        ]
    is_single = len(consensuses) == 1
    return Contents(rows, "residues", is_single, consensuses[0] if is_single else "")


def _stockholm_blocks(text: str) -> Iterator[str]:
    """Each alignment with single spaces and only the annotation that is used, for Biopython."""
    lines: list[str] = []
    for line in (" ".join(line.split()) for line in text.split("\n")):
        if line == "//":
            if lines:
                yield "\n".join(["# STOCKHOLM 1.0", *lines, "//\n"])
            lines = []
        elif _STOCKHOLM_ROW.match(line):
            lines.append(line)


def _record(row: Any) -> Record:
    return Record(row.id, "" if row.description == row.id else row.description, str(row.seq))
