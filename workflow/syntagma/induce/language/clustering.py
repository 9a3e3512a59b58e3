"""Word classes from distribution, helped for rare words by their endings (after Clark 2003)."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.special import xlogy

from syntagma.base.arrays import Ints, Longs
from syntagma.induce.language.clustering_kernels import Bigrams, Neighbours, Partition, exchange

MAX_PASSES = 10
ENDING_LETTERS = 2
ENDING_PRIOR = 1.0


def ending_numbers(words: Sequence[str]) -> Ints:
    """A number for the last letters of each word."""
    numbers: dict[str, int] = {}
    endings = (word[-ENDING_LETTERS:] for word in words)
    return np.array([numbers.setdefault(ending, len(numbers)) for ending in endings], np.int32)


def bigrams_of(first: Ints, second: Ints, endings: Ints) -> Bigrams:
    """From each token and the one before it. `endings` has an entry for every word."""
    size, differ = len(endings), first != second
    ones = np.ones(differ.sum(), dtype=np.int64)
    matrix = sparse.csr_array((ones, (first[differ], second[differ])), shape=(size, size))
    following, preceding = (
        Neighbours(side.indptr.astype(np.int64), side.indices.astype(np.int32), side.data)
        for side in (matrix, matrix.T.tocsr())
    )
    numbers = np.arange(len(second) + 1)
    return Bigrams(
        following,
        preceding,
        repeats=np.bincount(second[~differ], minlength=size),
        counts=np.bincount(second, minlength=size),
        endings=endings,
        gain=xlogy(numbers, numbers),
    )


def _cross_table(rows: Ints, columns: Ints, counts: Longs | int, shape: tuple[int, int]) -> Longs:
    table = np.zeros(shape, np.int64)
    np.add.at(table, (rows, columns), counts)
    return table


def start_partition(bigrams: Bigrams, classes: Ints, size: int) -> Partition:
    offsets, words, counts = bigrams.following
    pairs = _cross_table(np.repeat(classes, np.diff(offsets)), classes[words], counts, (size, size))
    pairs += _cross_table(classes, classes, bigrams.repeats, (size, size))
    ended = _cross_table(bigrams.endings, classes, 1, (bigrams.endings.max() + 1, size))
    return Partition(classes, pairs, pairs.T.copy(), pairs.sum(axis=0), ended)


def cluster(bigrams: Bigrams, size: int, seed: int) -> Ints:
    """Each word's class, below `size`, by the exchange algorithm from a random start."""
    classes = np.random.default_rng(seed).integers(size, size=len(bigrams.counts), dtype=np.int32)
    state = start_partition(bigrams, classes, size)
    order = np.argsort(-bigrams.counts, kind="stable")
    for _ in range(MAX_PASSES):
        if exchange(bigrams, state, order, ENDING_PRIOR) <= len(order) // 100:
            break
    return classes
