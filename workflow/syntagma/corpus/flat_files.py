"""GenBank, EMBL and Swiss-Prot, in the layouts of the databases and of annotation programs.

Programs bend the first line and the features in many ways, so each entry is cut down to its names
and its sequence, in the standard layout, before Biopython reads it.
"""

import io
import re
from collections.abc import Callable, Iterator
from typing import Any

from syntagma.base.errors import warn
from syntagma.corpus.records import Contents, Reading, Record
from syntagma.corpus.sequence_files import check_ending, gathered, record_of

GENBANK = (
    r"\s*LOCUS  |(?:.*\n){0,30}?LOCUS[ \t].*\d\s*(?:bp|aa)\b"
    r"(?:.*\n){1,3}?\s*(?:DEFINITION|ACCESSION|FEATURES|ORIGIN)"
)
EMBL = r"\s*ID(?:   \S+;|[ \t].*\d\s*(?:BP|AA|SQ)\b|   .*\n\s*(?:XX|AC|DE|FH|FT|SQ)\b)"
_END = re.compile(r"^[ \t]*//[ \t]*$", re.MULTILINE)
_NO_NAME = re.compile(r"\W*(?:unknown.*|none|XXX(?:\..*)?)?", re.IGNORECASE)


def read_genbank(text: str, reading: Reading) -> Contents:
    return _entries(text, "GenBank", _genbank, reading.source)


def read_embl(text: str, reading: Reading) -> Contents:
    """Swiss-Prot has the same lines."""
    return _entries(text, "EMBL", _embl, reading.source)


def _entries(
    text: str, kind: str, read: Callable[[str], tuple[Record, int]], source: str
) -> Contents:
    check_ending(text, kind, source)
    stated: list[int] = []

    def records() -> Iterator[Record]:
        for entry in filter(str.strip, _END.split(text)):
            record, length = read(entry)
            stated.append(length)
            yield record

    found = gathered(records(), kind, source)
    for record, length in zip(found, stated):
        if length not in (0, len(record.text)):
            warn(
                f"{source}, record '{record.id}': its first line says {length:,} residues, and it "
                f"has {len(record.text):,}. Check that it was copied whole."
            )
    return Contents(found, "residues")


def _parts(entry: str, first: str, last: str) -> tuple[str, str, str]:
    """The rest of the line that starts with `first`, the lines below, and the bare sequence."""
    heads = re.findall(rf"^ ?{first}[ \t](.*)", entry, re.MULTILINE)
    if len(heads) != 1:
        raise ValueError(f"it needs one {first} line, and then a line '//'")
    header, *sequence = re.split(rf"^ ?{last}\b.*", entry, maxsplit=1, flags=re.MULTILINE)
    if not sequence:
        raise ValueError(f"it has no {last} line")
    return heads[0].strip(), header, re.sub(r"[\s\d]+", "", sequence[0])


def _lines(header: str, pattern: str) -> list[str]:
    return re.findall(rf"^(?:{pattern})", header, re.MULTILINE)


def _parsed(lines: list[str], dialect: str) -> Any:
    from Bio import SeqIO

    return SeqIO.read(io.StringIO("\n".join([*lines, "//\n"])), dialect)


def _genbank(entry: str) -> tuple[Record, int]:
    """The record, under its accession or else its LOCUS name, and its stated length or 0."""
    locus, header, letters = _parts(entry, "LOCUS", "ORIGIN")
    name, length = [*locus.split(), "1"][0], 0
    if sized := re.match(r"(\S.*?)\s+(\d{1,12})\s*(?:bp|aa)\b", locus):
        name, length = "_".join(sized[1].split()), int(sized[2])
    elif joined := re.match(rf"(\S+){len(letters)}\s*(?:bp|aa)\b", locus):
        name = joined[1]  # A long name leaves no room for a space before the length.
    names = _lines(header, r"(?:DEFINITION  |ACCESSION   |VERSION     ).*\S.*(?:\n {12}.*)*")
    lines = ["LOCUS       .", *names, "ORIGIN", f"        1 {letters}"]
    record = record_of(_parsed(lines, "genbank"))
    is_circular = bool(re.search(r"\scircular\b", locus, re.IGNORECASE))
    name = name if _NO_NAME.fullmatch(record.id) else record.id
    return record._replace(id=name, is_circular=is_circular), length


def _embl(entry: str) -> tuple[Record, int]:
    first, header, letters = _parts(entry, "ID", "SQ")
    name = re.split(r"[\s;]", first)[0]
    version = re.search(r";\s*(SV \d+);", first)
    sized = re.search(r"(\d{1,12})\s*(?:BP|AA)\b", first)
    lines = [
        f"ID   {name}; {version[1] if version else ''}; linear; DNA; STD; UNC; {len(letters)} BP.",
        *_lines(header, r"(?:AC|SV|DE)   .*\w.*"),
        "SQ   Sequence",
        f"     {letters} {len(letters)}",
    ]
    record = record_of(_parsed(lines, "embl"))
    if re.search(r"\d AA\b", first) and (accessions := _lines(header, r"AC   (\w+)")):
        # Swiss-Prot's ID line has a name that may change.
        record = record._replace(id=accessions[0])
    elif _NO_NAME.fullmatch(record.id):
        # As in a submission, whose contig is named on a line `AC *`.
        name = next(iter(re.findall(r"^AC \* _?(\S+)", header, re.MULTILINE)), name)
        record = record._replace(id=name)
    is_circular = bool(re.search(r"[\s;]circular\b", first))
    return record._replace(is_circular=is_circular), int(sized[1]) if sized else 0
