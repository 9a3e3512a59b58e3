"""What a genome looks like by chance: a Markov background, and shuffles that keep its triplets."""

from dataclasses import replace

import numpy as np

from syntagma.base.arrays import Floats, Ints
from syntagma.biology.scan.genome import BASES, Genome
from syntagma.chart.background import Background, named_background, token_odds
from syntagma.chart.encoding import encode
from syntagma.corpus import Corpus
from syntagma.corpus.alphabets import IUPAC
from syntagma.corpus.shuffle import dinucleotide_shuffle
from syntagma.grammar import Grammar

UNKNOWN = 4  # as a context: an ambiguous base, or the edge of a contig
# Imaginary bases that draw each context toward the base frequencies, and those toward uniform.
CONTEXT_PRIOR = 1000
FREQUENCY_PRIOR = 100
WINDOW = 2000
_BLOCK = 1 << 18
_STANDS_FOR = np.array([[base in IUPAC[code] for code in BASES] for base in "acgt"], float)


def count_triplets(genome: Genome) -> Floats:
    """[second last base, last base, base], over both strands, with UNKNOWN as a fifth value."""
    counts = np.zeros(125)
    for start in range(0, len(genome), _BLOCK):
        for minus in (False, True):
            piece = genome.piece(start, min(start + _BLOCK, len(genome)), minus)
            codes = 5 * _contexts(piece) + np.minimum(piece.tokens, UNKNOWN)
            counts += np.bincount(codes, minlength=125)
    return counts.reshape(5, 5, 5)


def frequencies(triplets: Floats) -> Floats:
    counts = triplets.sum(axis=(0, 1))[:4] + FREQUENCY_PRIOR / 4
    return counts / counts.sum()


def markov_background(triplets: Floats) -> Floats:
    """[context, code]: the chance of each base, or ambiguity code, after the two before it."""
    counts = triplets[..., :4].copy()
    counts[UNKNOWN] = counts[:, UNKNOWN] = 0
    counts += CONTEXT_PRIOR * frequencies(triplets)
    return (counts / counts.sum(axis=2, keepdims=True)).reshape(25, 4) @ _STANDS_FOR


def fit_background(grammar: Grammar, genome: Genome, name: str | None) -> Floats:
    """The Markov table, or the same table for any background that `score --local` takes."""
    if name in (None, "markov"):
        return markov_background(count_triplets(genome))
    codes = genome.as_corpus(np.arange(len(BASES), dtype=np.int32), np.array([0, len(BASES)]))
    if name == "input":
        named: Background = dict(zip("acgt", frequencies(count_triplets(genome)).tolist()))
    else:
        named = named_background(name, grammar, codes)
    return np.tile(1 / token_odds(grammar, encode(grammar, codes), named), (25, 1))


def probabilities(background: Floats, piece: Corpus) -> Floats:
    return background.ravel()[len(BASES) * _contexts(piece) + piece.tokens]


def _contexts(piece: Corpus) -> Ints:
    last, second_last = np.full((2, len(piece.tokens) + 1), UNKNOWN, np.int32)
    last[1:] = np.minimum(piece.tokens, UNKNOWN)
    last[piece.offsets] = UNKNOWN
    second_last[1:] = last[:-1]
    second_last[piece.offsets] = UNKNOWN
    return (5 * second_last + last)[:-1]


def shuffled_sample(genome: Genome, windows: int, seed: int) -> Corpus:
    """Evenly spread windows, on alternate strands, each shuffled with its triplets kept.

    A genome shorter than a window is repeated to fill one.
    """
    width = min(WINDOW, len(genome))
    starts = np.linspace(0, len(genome) - width, windows).astype(np.int64)
    sample = genome.stretches(starts, starts + width, np.arange(windows) % 2 == 1)
    bases = sample.tokens.reshape(windows, width)[:, np.arange(WINDOW + 1) % width]
    # Overlapping pairs as tokens: keeping adjacent pairs of them keeps the triplets.
    pairs = (len(BASES) * bases[:, :-1] + bases[:, 1:]).ravel()
    sample = genome.as_corpus(pairs, WINDOW * np.arange(windows + 1))
    names = tuple(first + second for first in BASES for second in BASES)
    shuffled = dinucleotide_shuffle(replace(sample, vocabulary=names), seed)
    return replace(sample, tokens=shuffled.tokens % len(BASES))
