"""Whether nucleotide sequences are one family, by a quick alignment of a few of them."""

import numpy as np

from syntagma.corpus import Corpus
from syntagma.grammar.markov import markov_bits
from syntagma.induce.family.sampling import LONGEST, representatives
from syntagma.induce.family.search import Family, Fit, chain_search

SAMPLE = 40
LOOKS = ((2, 6), (6, 12))  # starts and rounds; the second look is for a near miss
NEAR_MISS = -3.0  # bits
SHORTEST = 15  # bases in the median sequence
# Bits a sequence that a family must save. The search for rules suits short sequences, and not long.
SHORT, GAIN_IF_SHORT, GAIN_IF_LONG = 60, 6.0, 3.0
MOST_LENGTH_BITS = 6.0


def spare_bits(fit: Fit) -> float:
    """What a profile of the others saves on the median sequence, beyond what a family must.

    Its rival is a Markov chain, which also pays for the lengths of long sequences.
    """
    corpus = fit.alignment.corpus
    by_history = markov_bits(corpus)
    gain = float(np.median(fit.bits) - (by_history[0] - min(by_history)) / len(corpus))
    if np.median(corpus.lengths) < SHORT:
        return gain - GAIN_IF_SHORT
    choices = corpus.lengths.std() * np.sqrt(2 * np.pi * np.e)
    return gain + min(float(np.log2(max(choices, 1))), MOST_LENGTH_BITS) - GAIN_IF_LONG


def why_no_family(corpus: Corpus) -> str:
    """In words; empty if they are a family."""
    corpus = corpus.take((corpus.lengths > 0) & (corpus.lengths <= LONGEST)).distinct()
    if len(corpus) < 2 or np.median(corpus.lengths) < SHORTEST:
        return "too few sequences of a family's length"
    family = Family(corpus.take(representatives(corpus, 0, SAMPLE)))
    for starts, rounds in LOOKS:
        spare = spare_bits(chain_search(family, 0, starts, rounds)[0])
        if not NEAR_MISS < spare < 0:
            break
    return "" if spare >= 0 else "the sequences do not line up as one family"
