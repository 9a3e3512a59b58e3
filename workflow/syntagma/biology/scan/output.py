"""Hits as BED6, GFF3 or a table."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from urllib.parse import quote

import numpy as np

from syntagma.base.arrays import Longs
from syntagma.base.files import PathLike, writing
from syntagma.biology.scan.genome import Genome
from syntagma.biology.scan.search import Hits
from syntagma.biology.structure import canonical_structure
from syntagma.chart import viterbi
from syntagma.grammar import Grammar

UCSC_POINTS_A_BIT = 25
_BATCH = 10_000


class Row(NamedTuple):
    """A hit on its contig: `start` counts from 0 and `end` is excluded.

    Across the origin of a circular contig, `end` counts on past the contig's length.
    """

    contig: str
    start: int
    end: int
    name: str
    bits: str
    strand: str
    evalue: str
    fdr: str
    sequence: str
    structure: str


def write_hits(
    hits: Hits, genome: Genome, grammar: Grammar, file_format: str, path: PathLike | None
) -> None:
    """`file_format` is bed, ucsc (BED with scores from 0 to 1000), gff3 or tsv."""
    found = rows(hits, genome, grammar, folded=file_format in ("gff3", "tsv"))
    with writing(path) as stream:
        stream.writelines(lines(found, file_format, grammar, genome))


def lines(
    found: Iterable[Row], file_format: str, grammar: Grammar, genome: Genome | None = None
) -> Iterator[str]:
    """Across an origin of the `genome`, a hit is two lines of BED, or GFF3 on a circular region."""
    circles = {genome.names[i]: genome.length_in_file(i) for i in genome.circular} if genome else {}
    if header := {"gff3": "##gff-version 3", "tsv": "\t".join(Row._fields)}.get(file_format):
        yield header + "\n"
    marked = set()
    for row in found:
        parts, length = [row], circles.get(row.contig, row.end)
        if row.end > length and file_format in ("bed", "ucsc"):
            parts = [row._replace(end=length), row._replace(start=0, end=row.end - length)]
        elif row.end > length and file_format == "gff3" and row.contig not in marked:
            marked.add(row.contig)
            name = _escaped(row.contig)
            yield f"{name}\tsyntagma\tregion\t1\t{length}\t.\t.\t.\tID={name};Is_circular=true\n"
        for part in parts:
            yield "\t".join(map(str, _cells(part, file_format, grammar))) + "\n"


def _escaped(contig: str) -> str:
    return quote(contig, safe=".:^*$@!+_?-|").replace("~", "%7E")


def _cells(row: Row, file_format: str, grammar: Grammar) -> tuple[object, ...]:
    if file_format == "ucsc":
        return *row[:4], min(1000, max(0, round(UCSC_POINTS_A_BIT * float(row.bits)))), row.strand
    if file_format == "gff3":
        kind = "terminator" if grammar.start_symbol == "TERMINATOR" else "sequence_motif"
        attributes = ";".join(f"{key}={getattr(row, key)}" for key in Row._fields[6:])
        place = row.start + 1, row.end, row.bits, row.strand, "."
        return _escaped(row.contig), "syntagma", kind, *place, f"ID={row.name};{attributes}"
    return row[:6] if file_format == "bed" else row


def rows(hits: Hits, genome: Genome, grammar: Grammar, folded: bool) -> Iterator[Row]:
    """With `folded`, each row has its sequence and the base pairs of its best parse."""
    prefix = re.sub(r"\W", "_", grammar.start_symbol.lower()[:200], flags=re.ASCII)
    contigs = np.searchsorted(genome.offsets, hits.start, side="right") - 1
    folds = _folds(hits, contigs, genome, grammar)
    for index, contig in enumerate(contigs.tolist()):
        start, end, circle = (int(part[index]) for part in (hits.start, hits.end, hits.circle))
        lap = genome.length_in_file(contig) if circle else 0
        yield Row(
            genome.names[contig],
            genome.place_in_file(contig, start),
            genome.place_in_file(contig, end - 1 - circle) + 1 + lap,
            f"{prefix}_{index + 1}",
            f"{hits.bits[index]:z.6f}",
            "-" if hits.minus[index] else "+",
            f"{hits.evalue[index]:.3g}",
            f"{hits.fdr[index]:.3g}",
            *(next(folds) if folded else ("", "")),
        )


def _folds(
    hits: Hits, contigs: Longs, genome: Genome, grammar: Grammar
) -> Iterator[tuple[str, str]]:
    for first in range(0, len(hits.bits), _BATCH):
        batch = slice(first, first + _BATCH)
        places = zip(contigs[batch].tolist(), hits.start[batch].tolist(), hits.end[batch].tolist())
        corpus = genome.on_strands([genome.around(*place) for place in places], hits.minus[batch])
        for index, (tree, _) in enumerate(viterbi(grammar, corpus)):
            assert tree is not None  # A hit has a parse.
            yield corpus.text(index).upper(), canonical_structure(tree)
