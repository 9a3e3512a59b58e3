"""Known sites in a genome, and how soon a ranked list of calls finds them."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.base.errors import InputError, suggestion
from syntagma.base.files import PathLike, read_text
from syntagma.biology.scan.genome import COMPLEMENT, Genome
from syntagma.biology.scan.search import Hits
from syntagma.corpus import Corpus

TOLERANCE = 15
NEIGHBOURHOOD = 100
SHARED_RUN = 20
_DIRECTIVES = ("track", "browser")  # of the UCSC browser


class Ends(NamedTuple):
    """3' ends, on the plus strand of the contigs laid end to end."""

    position: Longs
    minus: Bools

    def take(self, which: Longs) -> "Ends":
        return Ends(self.position[which], self.minus[which])


def read_sites(path: PathLike, genome: Genome) -> Ends:
    """The last base of each interval of a BED6 file, along its strand, in the genome's order."""
    contigs, sites = {name: index for index, name in enumerate(genome.names)}, []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        cells, place = _bed_fields(line), f"{path}, line {number}"
        if not cells or line.startswith("#") or (cells[0] in _DIRECTIVES and not _is_bed6(cells)):
            continue
        if not _is_bed6(cells):
            raise InputError(
                f"{place}: this is not BED6. Give contig, start, end, name, score and + or -."
            )
        if cells[0] not in contigs:
            hint = suggestion(cells[0], contigs) or " Use the names in its headers."
            raise InputError(f"{place}: {genome.source} has no contig '{cells[0]}'.{hint}")
        length = genome.length_in_file(contigs[cells[0]])
        start, end, minus = int(cells[1]), int(cells[2]), cells[5] == "-"
        base = start if minus else end - 1
        if not (start <= end <= length and 0 <= base < length):
            raise InputError(
                f"{place}: {start} to {end} is not within the {length:,} bases of "
                f"'{cells[0]}'. Check that the sites are for this assembly."
            )
        sites.append((genome.position(contigs[cells[0]], base), minus))
    if not sites:
        raise InputError(f"{path} has no sites. Give a line of BED6 for each.")
    positions, strands = zip(*sorted(sites))
    return Ends(np.array(positions, np.int64), np.array(strands, bool))


def _bed_fields(line: str) -> list[str]:
    """Any run of spaces and tabs separates fields. Between single tabs, a name may hold spaces."""
    by_tabs = [cell.strip() for cell in line.split("\t")]
    return by_tabs if _is_bed6(by_tabs) else line.split()


def _is_bed6(cells: list[str]) -> bool:
    return len(cells) >= 6 and cells[5] in ("+", "-") and all(map(str.isdecimal, cells[1:3]))


def ranked_ends(hits: Hits) -> Ends:
    ends = Ends(np.where(hits.minus, hits.start, hits.end - 1 - hits.circle), hits.minus)
    return ends.take(np.argsort(-hits.bits, kind="stable"))


def first_ranks(sites: Ends, calls: Ends) -> Floats:
    """How many of the ranked calls it takes to find each site; inf if none does."""
    order = np.argsort(calls.position)
    lows, highs = (
        np.searchsorted(calls.position[order], sites.position + shift)
        for shift in (-TOLERANCE, TOLERANCE + 1)
    )
    ranks = np.full(len(lows), np.inf)
    for site, (low, high) in enumerate(zip(lows, highs)):
        near = order[low:high]
        if len(found := near[calls.minus[near] == sites.minus[site]]):
            ranks[site] = found.min() + 1
    return ranks


def unrelated(corpus: Corpus, sites: Ends, genome: Genome) -> Corpus:
    """The sequences that share no 20 bases with a site's neighbourhood, on either strand."""

    def runs(bases: np.ndarray) -> set[bytes]:
        text = bases.astype(np.uint8).tobytes()
        return {text[start : start + SHARED_RUN] for start in range(len(text) - SHARED_RUN + 1)}

    near: set[bytes] = set()
    for position in sites.position.tolist():
        bases = genome.bases(max(0, position - NEIGHBOURHOOD), position + NEIGHBOURHOOD)
        near |= runs(bases) | runs(COMPLEMENT[bases[::-1]])
    return corpus.take([near.isdisjoint(runs(corpus[index])) for index in range(len(corpus))])
