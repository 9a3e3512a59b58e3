"""Terminators by annotation: the 3' ends of EcoCyc's transcription units of E. coli K-12."""

from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.k12 import PACKAGE, read_k12

SOURCES: tuple[str, ...] = (PACKAGE,)
FILES = tuple(f"ecocyc.p{base}.{label}.fa" for base in (30, 45) for label in ("pos", "neg"))
TRAILER = range(10, 201)  # bases from a unit's last gene to its end


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    from syntagma.datasets.terminator_windows import Site, read_through_sites, write_windows

    genome, units = read_k12(sources[PACKAGE])
    ends = set()
    for unit in units:
        gene = unit.genes[-1]
        if unit.last and (unit.last - gene.last) * gene.strand in TRAILER:
            ends.add(Site(unit.last, gene.strand, gene.symbol))
    positives = sorted(ends)
    write_windows("ecocyc", genome, positives, read_through_sites(units, positives), folder)
