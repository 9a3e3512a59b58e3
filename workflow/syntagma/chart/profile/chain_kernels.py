"""Forward, backward and traceback for a profile without its pairs: a hidden Markov model.

At gap g the chain has just matched column g - 1, inserted a base, or deleted that column. Moving
to MATCH from the last gap ends it. Tables are [bases read, gap, state], and each row is scaled.
"""

import math

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import inline_kernel, kernel

MATCH, INSERT, DELETE = range(3)


@inline_kernel
def _arriving(moves: Floats, gap: int, to: int, m: float, i: float, d: float) -> float:
    """What moves to one state from a gap's match, insert and delete values."""
    return m * moves[gap, MATCH, to] + i * moves[gap, INSERT, to] + d * moves[gap, DELETE, to]


@inline_kernel
def _read_base(moves: Floats, odds: Floats, above: Floats, share: float, row: Floats) -> None:
    """Fill a row's matches and inserts from the row `above`, scaled by `share`."""
    for gap in range(len(row)):
        m, i, d = above[gap, MATCH] * share, above[gap, INSERT] * share, above[gap, DELETE] * share
        row[gap, INSERT] = _arriving(moves, gap, INSERT, m, i, d)
        if gap < len(odds):
            row[gap + 1, MATCH] = _arriving(moves, gap, MATCH, m, i, d) * odds[gap]


@kernel(fastmath={"contract"})
def forward(moves: Floats, odds: Floats) -> tuple[Floats, Floats, float]:
    """`moves` is [gap, from, to], and `odds` [position, column]; an inserted base has odds of 1.

    Returns the table, each row's divisor, and the log2 odds of the whole sequence.
    """
    length, size = odds.shape
    table, divisors, bits = np.zeros((length + 1, size + 1, 3)), np.ones(length + 1), 0.0
    table[0, 0, MATCH] = 1.0
    for read in range(length + 1):
        row = table[read]
        if read:
            _read_base(moves, odds[read - 1], table[read - 1], 1 / divisors[read], row)
        deleted, total = 0.0, 1e-300
        for gap in range(size + 1):
            m, i = row[gap, MATCH], row[gap, INSERT]
            row[gap, DELETE] = deleted
            deleted = _arriving(moves, gap, DELETE, m, i, deleted)
            total += m + i
        if read < length:
            divisors[read + 1] = total
            bits += math.log2(total)
    ending = (table[length, size] * moves[size, :, MATCH]).sum()
    return table, divisors, bits + math.log2(max(ending, 1e-300))


@kernel(fastmath={"contract"})
def bands(moves: Floats, odds: Floats, table: Floats, divisors: Floats, tail: float) -> Longs:
    """[2, gap]: the first and last position at which each gap has a posterior above `tail`."""
    length, size = odds.shape
    edges = np.empty((2, size + 1), np.int64)
    edges[0], edges[1] = length, 0
    below, row = np.zeros((size + 2, 3)), np.zeros((size + 2, 3))
    ending = max((table[length, size] * moves[size, :, MATCH]).sum(), 1e-300)
    for read in range(length, -1, -1):
        share, deleted = 1 / divisors[read + 1] if read < length else 0.0, 0.0
        for gap in range(size, -1, -1):
            inserted, matched = below[gap, INSERT] * share, 0.0
            if read < length and gap < size:
                matched = below[gap + 1, MATCH] * odds[read, gap] * share
            elif read == length and gap == size:
                matched = 1 / ending
            posterior = 0.0
            for state in range(3):
                move = moves[gap, state]
                value = move[MATCH] * matched + move[INSERT] * inserted + move[DELETE] * deleted
                row[gap, state] = value
                posterior += value * table[read, gap, state]
            deleted = row[gap, DELETE]
            if posterior > tail:
                edges[0, gap], edges[1, gap] = read, max(edges[1, gap], read)
        below, row = row, below
    return edges


@kernel
def sample_slots(moves: Floats, table: Floats, luck: Floats) -> Ints:
    """The slot of each base in an alignment drawn from the posterior, by numbers from 0 to 1."""
    read, gap, after = table.shape[0] - 1, table.shape[1] - 1, MATCH
    slots = np.zeros(read, np.int32)
    for draw in luck:
        here, to = table[read, gap], moves[gap, :, after]
        m, i, d = here[MATCH] * to[MATCH], here[INSERT] * to[INSERT], here[DELETE] * to[DELETE]
        point = draw * (m + i + d)
        after = MATCH if point < m else INSERT if point < m + i else DELETE
        if gap == 0 or read == 0:
            break
        if after != DELETE:
            read -= 1
            slots[read] = 2 * gap - 1 if after == MATCH else 2 * gap
        if after != INSERT:
            gap -= 1
    return slots
