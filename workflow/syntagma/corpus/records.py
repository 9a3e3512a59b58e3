"""What the reader of a format is asked, and what it gives back."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from syntagma.base.arrays import Ints


class Reading(NamedTuple):
    """How to read a file, as in `read_corpus`. `source` names it in messages.

    `tokens` may also be "text": words, in whatever format holds them. `terminals` are those of
    the grammar that will see the corpus. A file that `follows` another, as a test set does, need
    not have the `column` or be the `prose` that the first was.
    """

    tokens: str = "auto"
    prose: bool = False
    column: str | None = None
    source: str = "the corpus"
    terminals: Sequence[str] = ()
    follows: bool = False


class Record(NamedTuple):
    """`partners` has an entry for each character of `text`, gaps included, but none for spaces."""

    id: str
    description: str
    text: str
    partners: Ints | None = None
    tree: str = ""
    is_circular: bool = False


class Contents(NamedTuple):
    """A file's records, before they are split into tokens.

    They are the "lines" of a text, the "cells" of a column, "sentences" whose words are settled,
    "phones" that are already split, or "residues" of molecules. They are `aligned` if they are
    the rows of one alignment, whose SS_cons is `consensus`.
    """

    records: list[Record]
    holds: Literal["lines", "cells", "sentences", "phones", "residues"]
    aligned: bool = False
    consensus: str = ""


def titled(title: str, text: str) -> Record:
    """A record whose id is the first word of its title."""
    name, description, *_ = [*title.split(None, 1), "", ""]
    return Record(name, description, text)


def line_number(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
