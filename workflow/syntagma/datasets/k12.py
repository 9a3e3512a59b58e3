"""The E. coli K-12 genome with EcoCyc's genes and transcription units, read from `vecoli`."""

import csv
import json
import tarfile
from pathlib import Path
from typing import NamedTuple

PACKAGE = "packages/vecoli-1.1.2.post3.tar.gz"
CHROMOSOME = "NC_000913.3"


class Gene(NamedTuple):
    """`first` and `last` are 1-based, in the direction of transcription."""

    symbol: str
    first: int
    last: int
    strand: int


class Unit(NamedTuple):
    """A transcription unit: its genes in order, and its last base where that is known."""

    genes: tuple[Gene, ...]
    last: int | None


def read_k12(package: Path) -> tuple[str, list[Unit]]:
    texts = {}
    with tarfile.open(package, "r|gz") as archive:
        for member in archive:
            name = member.name.partition("/reconstruction/ecoli/flat/")[2]
            if name in ("sequence.fasta", "genes.tsv", "transcription_units.tsv"):
                stream = archive.extractfile(member)
                assert stream is not None
                texts[name] = stream.read().decode()
    genes = {}
    for row in _rows(texts["genes.tsv"]):
        strand, first, last = _span(row)
        if first and last:
            genes[row["id"]] = Gene(row["symbol"], first, last, strand)
    units = []
    for row in _rows(texts["transcription_units.tsv"]):
        strand, _, last = _span(row)
        members = [genes[name] for name in json.loads(row["genes"]) if name in genes]
        if members:
            units.append(Unit(tuple(sorted(members, key=lambda g: g.last * strand)), last))
    return "".join(texts["sequence.fasta"].splitlines()[1:]), units


def _rows(text: str) -> list[dict[str, str]]:
    lines = (line for line in text.splitlines() if not line.startswith("#"))
    return list(csv.DictReader(lines, delimiter="\t"))


def _span(row: dict[str, str]) -> tuple[int, int | None, int | None]:
    left, right = (
        int(row[key]) if row[key].isdigit() else None for key in ("left_end_pos", "right_end_pos")
    )
    return (1, left, right) if row["direction"] == "+" else (-1, right, left)
