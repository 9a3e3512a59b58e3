"""Short C. elegans genes from the start codon: the first coding exon, and 500 unspliced bases."""

import tarfile
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.records import write_fasta

SOURCES: tuple[str, ...] = ("celegans/smallgenes.tar.gz",)
FILES = ("celegans_first_exons.fa", "celegans_first500_unspliced.fa")
UNSPLICED = 500


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    with tarfile.open(sources[SOURCES[0]]) as archive:
        texts = {
            member.name: stream.read().decode()
            for member in archive
            if (stream := archive.extractfile(member))
        }
    exons, unspliced = [], []
    for name in sorted(name for name in texts if name.endswith(".fa")):
        title, *lines = texts[name].splitlines()
        bases = "".join(lines)
        protein, spans = _main_protein(texts[name.removesuffix(".fa") + ".gff3"])
        header = f"{title.rpartition('Gene:')[2]} {protein} exons={len(spans)}"
        start, end = min(spans)
        exons.append((header, bases[start:end]))
        unspliced.append((header, bases[start : start + UNSPLICED]))
    write_fasta(folder / FILES[0], exons)
    write_fasta(folder / FILES[1], unspliced)


def _main_protein(gff: str) -> tuple[str, list[tuple[int, int]]]:
    """The longest coding sequence on the forward strand, to which upstream turned each gene."""
    spans = defaultdict(list)
    for fields in (line.split("\t") for line in gff.splitlines()):
        if fields[2] == "CDS" and fields[6] == "+":
            protein = fields[8].split(";")[0].removeprefix("ID=")
            spans[protein].append((int(fields[3]) - 1, int(fields[4])))
    return max(sorted(spans.items()), key=lambda item: sum(end - start for start, end in item[1]))
