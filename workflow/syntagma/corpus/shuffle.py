"""Shuffled sequences, as controls."""

from dataclasses import replace

import numpy as np

from syntagma.corpus.corpus import Corpus
from syntagma.corpus.shuffle_kernel import shuffle_sequences


def dinucleotide_shuffle(corpus: Corpus, seed: int) -> Corpus:
    """Each sequence redrawn from those with its ends and pairs (Altschul & Erickson 1985)."""
    tokens = np.empty_like(corpus.tokens)
    shuffle_sequences(corpus.tokens, corpus.offsets, len(corpus.vocabulary), seed % 2**32, tokens)
    names = tuple(f"{name}_shuffled" for name in corpus.ids)
    return replace(corpus.plain(), tokens=tokens, ids=names)


def permuted(corpus: Corpus, seed: int) -> Corpus:
    """Each sequence with its tokens in random order."""
    noise = np.random.default_rng(seed).random(len(corpus.tokens))
    return replace(corpus.plain(), tokens=corpus.tokens[np.lexsort((noise, corpus.owners))])
