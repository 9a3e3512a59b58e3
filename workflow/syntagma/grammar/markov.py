"""The bits in which a Markov chain writes a corpus: what a grammar must beat to have found more."""

import numpy as np

from syntagma.base.arrays import Longs
from syntagma.corpus import Corpus

MOST_TOKENS = 200_000
_STRENGTHS = 2.0 ** np.arange(-4, 14)  # of the shorter history, in imaginary uses


def _earlier(keys: Longs) -> Longs:
    """How often each key has come before."""
    order, counts = np.argsort(keys, kind="stable"), np.empty(len(keys), np.int64)
    counts[order] = np.arange(len(keys)) - np.searchsorted(keys[order], keys[order])
    return counts


def markov_bits(corpus: Corpus, longest_history: int = 2) -> list[float]:
    """For each length of history from 0, the bits of the tokens and the ends of the sequences.

    The chain learns as it goes, so its tables are paid for. Weights are ignored, and of a large
    corpus only the beginning is written.
    """
    kept = np.insert(corpus.tokens + 1, corpus.offsets[1:], 0)[:MOST_TOKENS]
    tokens = np.unique(kept, return_inverse=True)[1].astype(np.int64)
    size, histories, bits = tokens.max() + 1, np.zeros_like(tokens), []
    probabilities = np.full(len(tokens), 1 / size)
    for _ in range(longest_history + 1):
        events = np.unique(histories * size + tokens, return_inverse=True)[1]
        seen, chances = _earlier(events), _earlier(histories)
        options = ((seen + k * probabilities) / (chances + k) for k in _STRENGTHS)
        probabilities = max(options, key=lambda option: np.log2(option).sum())
        bits.append(float(-np.log2(probabilities).sum()))
        histories = np.roll(np.where(kept == 0, -1, events), 1) + 1
    return bits
