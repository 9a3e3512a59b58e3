"""Rows of unequal length, stored as one flat array and the offsets of the rows."""

import numpy as np
from numpy.typing import ArrayLike

from syntagma.base.arrays import Longs


def offsets_of(lengths: ArrayLike) -> Longs:
    """Where each row starts, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(np.asarray(lengths, np.int64))]).astype(np.int64)


def positions(starts: Longs, ends: Longs) -> Longs:
    """The concatenation of range(start, end) for each pair."""
    offsets = offsets_of(ends - starts)
    return np.repeat(starts - offsets[:-1], ends - starts) + np.arange(offsets[-1])
