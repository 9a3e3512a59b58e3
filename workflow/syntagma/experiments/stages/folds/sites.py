"""Folds of a genome's known sites: stretches of the genome, so that neighbours stay together."""

import numpy as np

from syntagma.base.tables import write_rows
from syntagma.biology.scan.genome import open_genome
from syntagma.evaluate.sites import read_sites
from syntagma.experiments.variant import Variant


def split(variant: Variant, table: str) -> None:
    """A site's id is its contig, the position of its 3' end from 1, and its strand."""
    with open_genome(variant.path("genome")) as genome:
        sites = read_sites(variant.path("sites"), genome)
        contigs = np.searchsorted(genome.offsets, sites.position, side="right") - 1
        names = [genome.names[contig] for contig in contigs]
        positions = [genome.place_in_file(*site) + 1 for site in zip(contigs, sites.position)]
    strands = np.where(sites.minus, "-", "+")
    ids = [f"{name}:{end}({strand})" for name, end, strand in zip(names, positions, strands)]
    stretches = np.array_split(np.arange(len(ids)), variant["folds"])
    rows = (("sites", fold, ids[site]) for fold, part in enumerate(stretches, 1) for site in part)
    write_rows(("set", "fold", "id"), rows, table)
