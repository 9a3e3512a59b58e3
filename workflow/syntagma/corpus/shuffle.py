"""Shuffles that keep each sequence's counts of adjacent pairs (Altschul & Erickson 1985)."""

from dataclasses import replace

import numpy as np

from syntagma.corpus.corpus import Corpus
from syntagma.corpus.shuffle_kernel import shuffle_sequences


def dinucleotide_shuffle(corpus: Corpus, seed: int) -> Corpus:
    """Each sequence redrawn uniformly from those with the same ends and the same pairs."""
    tokens = np.empty_like(corpus.tokens)
    shuffle_sequences(corpus.tokens, corpus.offsets, len(corpus.vocabulary), seed % 2**32, tokens)
    return replace(corpus, tokens=tokens, ids=tuple(f"{name}_shuffled" for name in corpus.ids))
