"""A profile without its pairs, as a hidden Markov model: quick to align with, and to filter by."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.chart.profile.chain_kernels import DELETE, INSERT, MATCH

# [from, to] over match, insert and delete: imaginary moves at an ordinary gap.
_PRIOR = np.array([[3.8, 0.1, 0.1], [1.0, 0.9, 0.1], [1.0, 0.1, 1.2]])
_FLANK = np.array([[1.0, 0.5, 0.2], [1.0, 10.0, 0.3], [1.0, 0.3, 1.2]])


class Chain(NamedTuple):
    moves: Floats  # [gap, from, to]
    odds: Floats  # [column, base], against inserted bases

    def locally(self, ending: float) -> "Chain":
        """To find the family anywhere: bases before it have odds of 1, and after it `ending`."""
        moves = self.moves.copy()
        moves[0, INSERT] = moves[0, MATCH]
        moves[-1, :, INSERT] = 1.0
        moves[-1, INSERT, INSERT], moves[-1, INSERT, DELETE] = ending, 0.0
        moves[0, :DELETE, INSERT] = 1.0
        moves[-1, :, MATCH] = 1.0
        return self._replace(moves=moves)


def estimate_moves(sizes: Longs, weights: Floats, strength: float = 1.0) -> Floats:
    """The moves of an alignment whose rows have `sizes[row, slot]` bases in each slot."""
    inserted, gaps = sizes[:, ::2], sizes.shape[1] // 2 + 1
    states = np.pad(np.where(sizes[:, 1::2] > 0, MATCH, DELETE), ((0, 0), (1, 1)))
    before, after, places = states[:, :-1], states[:, 1:], 9 * np.arange(gaps)
    share = np.broadcast_to(weights[:, None], inserted.shape)
    moves = [  # Each is numbered 3 × from + to.
        (3 * before + np.where(inserted > 0, INSERT, after), share),
        (3 * INSERT + after, np.where(inserted > 0, share, 0.0)),
        (np.full_like(after, 3 * INSERT + INSERT), share * np.maximum(inserted - 1, 0)),
    ]
    counts = sum(np.bincount((places + m).ravel(), w.ravel(), 9 * gaps) for m, w in moves)
    priors = np.tile(strength * _PRIOR, (gaps, 1, 1))
    priors[[0, -1]] = _FLANK
    priors[-1, :, DELETE] = 0
    smoothed = np.reshape(counts, (gaps, 3, 3)) + priors
    return smoothed / smoothed.sum(axis=2, keepdims=True)
