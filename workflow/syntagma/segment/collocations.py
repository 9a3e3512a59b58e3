"""Splitting collocations. The larger a text, the more of them a bigram model takes for words."""

from itertools import accumulate

import numpy as np
from scipy import sparse

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.corpus import Corpus
from syntagma.corpus.read import split_letters
from syntagma.segment.words import to_words

STRENGTH = 10.0


def likeness(neighbours: sparse.csr_array, wholes: Longs, parts: Longs) -> Floats:
    """Mean log odds of a whole's neighbours, as those of its part against the text at large."""
    counts, spare = neighbours.sum(axis=1), STRENGTH + np.diff(neighbours.indptr)
    odds = neighbours.tocoo(copy=True)
    odds.data = np.log1p(odds.data / spare[odds.row] * counts.sum() / counts[odds.col])
    seen = neighbours[wholes].multiply(odds.tocsr()[parts]).sum(axis=1)
    return seen / counts[wholes] + np.log(spare / (spare + counts))[parts]


def split_collocations(letters: Corpus, starts: Bools) -> Bools:
    """Split a word into two others if it is preceded like the first and followed like the last."""
    words = to_words(letters, starts)
    index = {word: number for number, word in enumerate(words.vocabulary)}
    splits = [
        (whole, place, index[head], index[word[len(head) :]])
        for word, whole in index.items()
        for place, head in enumerate(accumulate(split_letters(word)[:-1]), 1)
        if head in index and word[len(head) :] in index
    ]
    if not splits:
        return starts
    wholes, places, heads, tails = np.array(splits).T
    stream = np.insert(words.tokens, words.offsets, len(index))
    following = sparse.csr_array((np.ones(len(stream) - 1), (stream[:-1], stream[1:])))
    scores = np.minimum(
        likeness(following.T.tocsr(), wholes, heads), likeness(following, wholes, tails)
    )
    best = np.zeros(len(index))
    np.maximum.at(best, wholes, scores)
    chosen, cut = (scores > 0) & (scores == best[wholes]), np.zeros(len(index), dtype=np.int64)
    np.maximum.at(cut, wholes[chosen], places[chosen])
    finer = starts.copy()
    finer[np.flatnonzero(starts) + cut[words.tokens]] = True
    return finer
