"""Word classes from distribution, helped for rare words by their endings (after Clark 2003)."""

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import xlogy

from syntagma.base.arrays import Ints, Longs
from syntagma.language_model.clustering_kernels import Bigrams, Neighbours, Partition, exchange
from syntagma.language_model.text import Text, Vocabulary

MAX_PASSES = 10
ENDING_LETTERS = 2
ENDING_PRIOR = 1.0


def endings(vocabulary: Vocabulary) -> Ints:
    """A number for the last letters of each word, of the end and of the unknown word."""
    letters = [word[-ENDING_LETTERS:] for word in vocabulary.words] + ["", ""]
    return pd.factorize(np.array(letters, dtype=object))[0].astype(np.int32)


def count_bigrams(text: Text) -> Bigrams:
    """The bigrams of a text, in which the end and the unknown word are words like the others."""
    size = text.vocabulary.unknown + 1
    first, second = text.before(1), text.words
    differ = first != second
    ones = np.ones(differ.sum(), dtype=np.int64)
    matrix = sparse.csr_array((ones, (first[differ], second[differ])), shape=(size, size))
    following, preceding = (
        Neighbours(side.indptr.astype(np.int64), side.indices.astype(np.int32), side.data)
        for side in (matrix, matrix.T.tocsr())
    )
    numbers = np.arange(len(text.words) + 1)
    return Bigrams(
        following,
        preceding,
        repeats=np.bincount(second[~differ], minlength=size),
        counts=np.bincount(second, minlength=size),
        endings=endings(text.vocabulary),
        gain=xlogy(numbers, numbers),
    )


def cross_table(rows: Ints, columns: Ints, shape: tuple[int, int]) -> Longs:
    cells = rows.astype(np.int64) * shape[1] + columns
    return np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)


def start_partition(text: Text, bigrams: Bigrams, classes: Ints, size: int) -> Partition:
    pairs = cross_table(classes[text.before(1)], classes[text.words], (size, size))
    ended = cross_table(bigrams.endings, classes, (bigrams.endings.max() + 1, size))
    return Partition(classes, pairs, pairs.T.copy(), pairs.sum(axis=0), ended)


def cluster_words(text: Text, size: int, seed: int) -> Ints:
    """The class of each word, of the end and of the unknown word, numbered without gaps.

    Words fall in at most `size` classes, and the end is alone in one more. The unknown word joins
    the class that holds most of the rarest words.
    """
    bigrams = count_bigrams(text)
    random = np.random.default_rng(seed)
    classes = random.integers(size, size=len(bigrams.counts), dtype=np.int32)
    state = start_partition(text, bigrams, classes, size)
    order = np.argsort(-bigrams.counts, kind="stable")
    for _ in range(MAX_PASSES):
        if exchange(bigrams, state, order, ENDING_PRIOR) <= len(order) // 100:
            break
    end = text.vocabulary.end
    classes = pd.factorize(np.append(classes[:end], size))[0]
    rarest = bigrams.counts[:end] == bigrams.counts[:end].min()
    return np.append(classes, np.bincount(classes[:end][rarest]).argmax()).astype(np.int32)
