"""Kernels for checking motifs against known matrices and against expression."""

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.base.jit import kernel
from syntagma.biology.motifs.index_kernel import Bytes


@kernel
def matrix_scores(text: Bytes, copied: Bools, odds: Floats) -> Floats:
    """The sum of `odds[column, letter]` from each position; -inf in a copy or past the end."""
    scores = np.full(len(text), -np.inf)
    for start in range(len(text) - len(odds) + 1):
        if not copied[start]:
            total = 0.0
            for column in range(len(odds)):
                total += odds[column, text[start + column]]
            scores[start] = total
    return scores


@kernel
def sampled_pair_sums(closeness: Bytes, size: int, samples: int, seed: int) -> NDArray[np.int32]:
    """[n, sample]: the sum of `closeness` over the pairs in a random set of n, for n up to size."""
    np.random.seed(seed)
    members = np.arange(len(closeness))
    sums = np.zeros((size + 1, samples), np.int32)
    for sample in range(samples):
        total = 0
        for n in range(size):
            drawn = np.random.randint(n, len(members))
            members[n], members[drawn] = members[drawn], members[n]
            row = closeness[members[n]]
            for earlier in range(n):
                total += row[members[earlier]]
            sums[n + 1, sample] = total
    return sums


@kernel
def pair_sum(closeness: Bytes, members: Longs) -> int:
    total = 0
    for n in range(len(members)):
        for earlier in range(n):
            total += closeness[members[n], members[earlier]]
    return total
