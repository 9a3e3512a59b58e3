"""Two corrections to the scores of a grammar of terminators, which asks for them in its extras."""

import numpy as np

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.biology.scan import background
from syntagma.biology.scan.genome import Genome
from syntagma.grammar import Grammar

FADING = (0.5, 0.6)  # the GC contents between which the genome's own background gives way


def asks_for_corrections(grammar: Grammar) -> bool:
    return grammar.extras.get("scan") == "terminator"


def faded_background(genome: Genome) -> Floats:
    """The genome's Markov chain, or at high GC an even chance for each base.

    Against a GC-rich chain a stem of G-C pairs earns little and any run of A and U earns much,
    although the stem is what stops the polymerase.
    """
    triplets = background.count_triplets(genome)
    evenness = np.interp(background.frequencies(triplets)[1:3].sum(), FADING, (0, 1))
    own, even = (background.markov_background(counts) for counts in (triplets, 0 * triplets))
    return (1 - evenness) * own + evenness * even


def less_mirrors(start: Longs, end: Longs, bits: Floats, minus: Bools, offsets: Longs) -> Floats:
    """Each hit's bits, less the lead of a better hit over its middle on the other strand.

    Read backwards, a terminator is a hairpin after an A-tract, and so half a terminator. One that
    works in both directions scores alike in both, and loses little. `offsets` are the contigs'.
    """
    contig = np.searchsorted(offsets, start, side="right") - 1
    first, last = offsets[contig], offsets[contig + 1]
    middle = first + ((start + end - minus) // 2 - first) % (last - first)
    # A hit across an origin is two pieces. Those of one strand do not overlap.
    crossing = np.flatnonzero(end > last)
    owner = np.append(np.arange(len(bits)), crossing)
    low = np.append(start, first[crossing])
    high = np.append(np.minimum(end, last), (end - last + first)[crossing])
    corrected = bits.copy()
    for strand in (False, True):
        pieces, hits = np.flatnonzero(minus[owner] != strand), np.flatnonzero(minus == strand)
        if len(pieces):
            pieces = pieces[np.argsort(low[pieces])]
            piece = pieces[np.searchsorted(low[pieces], middle[hits], side="right") - 1]
            covers = (low[piece] <= middle[hits]) & (middle[hits] < high[piece])
            corrected[hits] -= np.where(covers, np.maximum(bits[owner[piece]] - bits[hits], 0), 0)
    return corrected
