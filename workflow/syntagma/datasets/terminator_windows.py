"""Positive and negative 50-base windows around 3' ends, in folds that share no sequence."""

import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from Bio.Seq import reverse_complement
from scipy.cluster.hierarchy import DisjointSet

from syntagma.datasets.k12 import CHROMOSOME, Unit
from syntagma.datasets.records import write_fasta

WIDTH = 50
SITE_BASES = (30, 45)  # where in a window the last transcribed base lies
PAST_GENE = 45
NEAR = 100
SHARED_WORD = 20
FOLDS = 5
SEED = 0


class Site(NamedTuple):
    """`position` is the 1-based last transcribed base; `label` names the gene or the study."""

    position: int
    strand: int
    label: str

    @property
    def sign(self) -> str:
        return "+" if self.strand > 0 else "-"


def window(genome: str, site: Site, site_base: int, width: int = WIDTH) -> str:
    """`width` bases of the transcribed strand, with the site as base number `site_base`."""
    if site.strand > 0:
        start = site.position - site_base
        return genome[start : start + width]
    end = site.position + site_base - 1
    return str(reverse_complement(genome[end - width : end]))


def read_through_sites(units: Sequence[Unit], ends: Sequence[Site]) -> list[Site]:
    """Sites just past the genes that never end a unit, far from every known 3' end."""
    inner = {gene for unit in units for gene in unit.genes[:-1]}
    inner -= {unit.genes[-1] for unit in units}
    known = np.array([end.position for end in ends])
    sites = {Site(g.last + g.strand * PAST_GENE, g.strand, g.symbol) for g in inner}
    return sorted(site for site in sites if np.abs(known - site.position).min() > NEAR)


def assign_folds(genome: str, sites: Sequence[Site]) -> list[int]:
    """Sites that are near each other, or share a long word on either strand, share a fold."""
    related = DisjointSet(range(len(sites)))
    for i, j in itertools.pairwise(sorted(range(len(sites)), key=sites.__getitem__)):
        if sites[j].position - sites[i].position <= NEAR:
            related.merge(i, j)
    first_with: dict[str, int] = {}
    for i, site in enumerate(sites):
        bases = window(genome, site, max(SITE_BASES), WIDTH + max(SITE_BASES) - min(SITE_BASES))
        for start in range(len(bases) - SHARED_WORD + 1):
            word = bases[start : start + SHARED_WORD]
            related.merge(i, first_with.setdefault(min(word, reverse_complement(word)), i))
    groups = sorted(sorted(group) for group in related.subsets())
    shuffled = [groups[i] for i in np.random.RandomState(SEED).permutation(len(groups))]
    folds, sizes = [0] * len(sites), [0] * FOLDS
    for group in sorted(shuffled, key=len, reverse=True):
        smallest = sizes.index(min(sizes))
        sizes[smallest] += len(group)
        for i in group:
            folds[i] = smallest
    return folds


def _distinct(genome: str, sites: Sequence[Site]) -> list[Site]:
    """The first of the sites that have one and the same window."""
    return sorted({window(genome, site, max(SITE_BASES)): site for site in sites[::-1]}.values())


def write_windows(
    name: str, genome: str, positives: Sequence[Site], candidates: Sequence[Site], folder: Path
) -> None:
    """Write the positives and as many of the candidate negatives, at each alignment."""
    positives, candidates = _distinct(genome, positives), _distinct(genome, candidates)
    # RandomState, unlike Generator, promises the same stream in every NumPy version.
    drawn = np.random.RandomState(SEED).permutation(len(candidates))[: len(positives)]
    negatives = [candidates[i] for i in sorted(drawn)]
    sites = [*positives, *negatives]
    folds = dict(zip(sites, assign_folds(genome, sites), strict=True))
    for site_base in SITE_BASES:
        for label, group in (("pos", positives), ("neg", negatives)):
            records = [
                (
                    f"{name}_{label}_{number:04d} site={CHROMOSOME}:{site.position}:{site.sign} "
                    f"site_base={site_base} gene={site.label} fold={folds[site]}",
                    window(genome, site, site_base),
                )
                for number, site in enumerate(group, 1)
            ]
            write_fasta(folder / f"{name}.p{site_base}.{label}.fa", records)
