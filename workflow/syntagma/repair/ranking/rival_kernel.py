"""Which hypotheses compete for the same words of a sentence."""

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import kernel


@kernel
def meet_rivals(first: Longs, last: Longs, gain: Floats, words: int) -> tuple[Ints, Floats]:
    """Claims on the words `first:last`, in turn.

    For each: the most earlier claims on any one of its words, and its gain's shortfall from theirs.
    """
    claims, highest = np.zeros(words, np.int32), np.full(words, -np.inf)
    rivals, shortfall = np.zeros(len(gain), np.int32), np.zeros(len(gain))
    for claim in range(len(gain)):
        for word in range(first[claim], last[claim]):
            rivals[claim] = max(rivals[claim], claims[word])
            shortfall[claim] = max(shortfall[claim], highest[word] - gain[claim])
            claims[word] += 1
            highest[word] = max(highest[word], gain[claim])
    return rivals, shortfall
