"""What the reader of a format is asked, and what it gives back."""

from typing import Literal, NamedTuple

from syntagma.base.arrays import Ints


class Reading(NamedTuple):
    """`source` names the file in messages. The rest is as in `read_corpus`."""

    source: str = "the corpus"
    tokens: str = "auto"


class Record(NamedTuple):
    """`partners` has an entry for each character of `text`, gaps included, but none for spaces."""

    id: str
    description: str
    text: str
    partners: Ints | None = None
    tree: str = ""


class Contents(NamedTuple):
    """A file's records, before they are split into tokens.

    They are the "lines" of a text, "sentences" with ids of their own, or "residues" of molecules.
    They are `aligned` if they are the rows of one alignment, whose SS_cons is `consensus`.
    """

    records: list[Record]
    holds: Literal["lines", "sentences", "residues"]
    aligned: bool = False
    consensus: str = ""


def titled(title: str, text: str) -> Record:
    """A record whose id is the first word of its title."""
    name, description, *_ = [*title.split(None, 1), "", ""]
    return Record(name, description, text)


def line_number(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
