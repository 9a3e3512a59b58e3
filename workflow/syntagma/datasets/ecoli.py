"""Terminators by experiment: Rend-seq 3' ends of E. coli K-12 (Lalanne et al. 2018)."""

from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.k12 import CHROMOSOME, PACKAGE, read_k12
from syntagma.datasets.records import write_lines

LALANNE = "ecoli-3prime-ends/NIHMS964513-supplement-Table_S3.xlsx"
JU = "ecoli-3prime-ends/ju2019_suplTable2_TTS.csv"
ADAMS = "ecoli-3prime-ends/elife-62438-supp1_.xlsx"
CHOE = "ecoli-3prime-ends/Supplementary Table S4.rev.xlsx"
SOURCES: tuple[str, ...] = (PACKAGE, LALANNE, JU, ADAMS, CHOE)
FILES = (
    *(f"ecoli.p{base}.{label}.fa" for base in (30, 45) for label in ("pos", "neg")),
    "ecoli.fa.gz",
    "ecoli.terminators.bed",
    "ecoli.all_3prime_ends.bed",
)


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    from syntagma.datasets import three_prime_ends as studies
    from syntagma.datasets.terminator_windows import read_through_sites, write_windows

    genome, units = read_k12(sources[PACKAGE])
    terminators = studies.lalanne(sources[LALANNE], genome)
    ends = sorted(
        {
            *(site._replace(label="Lalanne2018") for site in terminators),
            *studies.ju(sources[JU]),
            *studies.adams(sources[ADAMS]),
            *studies.choe(sources[CHOE]),
        }
    )
    write_windows("ecoli", genome, terminators, read_through_sites(units, ends), folder)
    lines = (genome[start : start + 70] for start in range(0, len(genome), 70))
    write_lines(folder / "ecoli.fa.gz", [f">{CHROMOSOME}", *lines])
    for name, sites in (("terminators", terminators), ("all_3prime_ends", ends)):
        rows = (
            f"{CHROMOSOME}\t{site.position - 1}\t{site.position}\t{site.label}\t0\t{site.sign}"
            for site in sites
        )
        write_lines(folder / f"ecoli.{name}.bed", rows)
