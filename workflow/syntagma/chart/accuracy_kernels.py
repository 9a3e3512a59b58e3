"""The nested spans, or the nested pairs, with the highest total gain."""

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints
from syntagma.base.jit import kernel


@kernel
def best_brackets(gains: Floats) -> Bools:
    """[start, end]: the spans of the best binary tree (Goodman 1996). Ties branch to the right."""
    length = len(gains) - 1
    best, splits = gains.copy(), np.zeros(gains.shape, np.int32)
    for width in range(2, length + 1):
        for start in range(length - width + 1):
            end, most = start + width, -np.inf
            for split in range(start + 1, end):
                if best[start, split] + best[split, end] > most + 1e-12:
                    most, splits[start, end] = best[start, split] + best[split, end], split
            best[start, end] += most
    chosen = np.zeros(gains.shape, np.bool_)
    chosen[0, length] = True
    for width in range(length, 1, -1):
        for start in range(length - width + 1):
            if chosen[start, start + width]:
                split = splits[start, start + width]
                chosen[start, split] = chosen[split, start + width] = True
    return chosen


@kernel
def best_pairs(gains: Floats, shortest_loop: int) -> Ints:
    """Each position's partner, or -1. Only pairs of positive gain are tried, so few are."""
    length = len(gains)
    best = np.zeros((length + 1, length + 1))  # [first, stop]
    for i in range(length - 1, -1, -1):
        best[i] = best[i + 1]
        for j in range(i + shortest_loop + 1, length):
            if gains[i, j] > 0:
                closed = gains[i, j] + best[i + 1, j]
                for stop in range(j + 1, length + 1):
                    best[i, stop] = max(best[i, stop], closed + best[j + 1, stop])
    partners = np.full(length, -1, np.int32)
    stops, depth = np.full(length + 1, length), 0
    for i in range(length):
        stop = stops[depth]
        if i == stop:
            depth -= 1
        elif best[i, stop] > best[i + 1, stop]:
            for j in range(i + shortest_loop + 1, stop):
                total = gains[i, j] + best[i + 1, j] + best[j + 1, stop]
                if gains[i, j] > 0 and total == best[i, stop]:
                    partners[i], partners[j] = j, i
                    depth += 1
                    stops[depth] = j
                    break
    return partners
