"""A genome of 67% GC, Caulobacter crescentus NA1000, and its terminators (Lalanne et al. 2018)."""

from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.records import write_lines

GENOME = "caulobacter/CP001340.1-ref.fasta"
SITES = "caulobacter/CaulobacterCrescentus_NA1000_CP001340.1.bed"
SOURCES: tuple[str, ...] = (GENOME, SITES)
PARTS = ("caulobacter", "caulobacter.first-half", "caulobacter.second-half")
FILES = tuple(f"{part}.{ending}" for part in PARTS for ending in ("fa.gz", "terminators.bed"))


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    """Each half is a contig of its own, named for its range, with its own coordinates."""
    header, *lines = sources[GENOME].read_text(encoding="ascii").splitlines()
    name, bases = header[1:].split()[0], "".join(lines)
    sites = [line.split("\t") for line in sources[SITES].read_text(encoding="ascii").splitlines()]
    middle = len(bases) // 2
    for part, (low, high) in zip(PARTS, [(0, len(bases)), (0, middle), (middle, len(bases))]):
        contig = name if high - low == len(bases) else f"{name}_{low + 1}-{high}"
        wrapped = (bases[start : min(start + 70, high)] for start in range(low, high, 70))
        write_lines(folder / f"{part}.fa.gz", [f">{contig}", *wrapped])
        rows = (
            f"{contig}\t{int(start) - low}\t{int(end) - low}\t{gene}\t0\t{strand}"
            for _, start, end, gene, _, strand in sites
            if low <= int(start) < high
        )
        write_lines(folder / f"{part}.terminators.bed", rows)
