"""Whether nucleotide sequences are one family, by a quick alignment of a few of them."""

import numpy as np

from syntagma.corpus import Corpus
from syntagma.grammar.markov import markov_bits
from syntagma.induce.family.sampling import LONGEST, representatives
from syntagma.induce.family.search import Family, Fit, chain_search

SAMPLE, STARTS, ROUNDS = 40, 2, 6
SHORTEST = 15  # bases in the median sequence
LEAST_GAIN = 3.0  # bits a sequence


def gain_over_markov(fit: Fit) -> float:
    """The bits that a profile of the others saves on the median sequence, beside a Markov chain."""
    by_history = markov_bits(fit.alignment.corpus)
    return float(np.median(fit.bits) - (by_history[0] - min(by_history)) / len(fit.bits))


def why_no_family(corpus: Corpus) -> str:
    """In words; empty if they are a family."""
    corpus = corpus.take((corpus.lengths > 0) & (corpus.lengths <= LONGEST)).distinct()
    if len(corpus) < 2 or np.median(corpus.lengths) < SHORTEST:
        return "too few sequences of a family's length"
    sample = corpus.take(representatives(corpus, 0, SAMPLE))
    if gain_over_markov(chain_search(Family(sample), 0, STARTS, ROUNDS)[0]) < LEAST_GAIN:
        return "the sequences do not line up as one family"
    return ""
