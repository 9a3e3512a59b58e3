"""The whole matrix of one search path (Solan 2006, eq. 3.5 and Figure 4.11)."""

from typing import NamedTuple

import numpy as np

from syntagma.adios.loading import unweighted
from syntagma.base.arrays import Floats, Longs
from syntagma.corpus import Corpus


class PathMatrix(NamedTuple):
    """For i >= j, `counts[i, j]` is l(e_j; e_i), and `branches[i, j]` the number of ways onward.

    `counts` is symmetric. `probabilities` is M: P_R below the diagonal and P_L above it.
    """

    words: tuple[str, ...]
    counts: Longs
    probabilities: Floats
    branches: Longs

    @property
    def ratios(self) -> Floats:
        """The decrease ratios D_R below the diagonal and D_L above it; 1 on it."""
        m, ratios = self.probabilities, np.ones_like(self.probabilities)
        below = np.tri(len(m), k=-1, dtype=bool)
        ratios[below] = (m / np.roll(m, 1, axis=0))[below]
        ratios[below.T] = (m / np.roll(m, -1, axis=0))[below.T]
        return ratios


def path_matrix(corpus: Corpus, index: int, length: int = 300) -> PathMatrix:
    """The matrix of the first `length` tokens of sequence `index`, with no limit on the context."""
    path, words = corpus[index][:length], corpus.sentence(index)[:length]
    corpus = unweighted(corpus)
    text = np.insert(corpus.tokens, corpus.offsets[1:], -1)  # -1 ends each sequence
    size = len(path)
    counts, branches = np.ones((size, size), np.int64), np.tri(size, dtype=np.int64)
    for start in range(size):
        ahead = np.flatnonzero(text == path[start]) + 1
        for end in range(start, size):
            onward = text[ahead]
            counts[start, end] = counts[end, start] = len(ahead)
            branches[end, start] = len(np.unique(onward))
            if len(ahead) == 1 or end + 1 == size:
                break
            ahead = ahead[onward == path[end + 1]] + 1
    right = counts / np.roll(counts, 1, axis=0)  # eq. 3.1
    left = counts / np.roll(counts, -1, axis=0)  # eq. 3.2
    single = counts.diagonal() / (len(corpus.tokens) + 2 * len(corpus))  # eq. 3.3
    return PathMatrix(
        words, counts, np.tril(right, -1) + np.triu(left, 1) + np.diag(single), branches
    )
