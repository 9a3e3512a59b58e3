"""Forward, backward and traceback for a profile without its pairs: a hidden Markov model.

At gap g the chain has just matched column g - 1, inserted a base, or deleted that column. Moving
to MATCH from the last gap ends it. Tables are [bases read, gap, state], and each row is scaled.
"""

import math

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import kernel

MATCH, INSERT, DELETE = range(3)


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
            above, share = table[read - 1], 1 / divisors[read]
            for gap in range(size + 1):
                m, i, d = above[gap, 0] * share, above[gap, 1] * share, above[gap, 2] * share
                row[gap, INSERT] = (
                    m * moves[gap, 0, 1] + i * moves[gap, 1, 1] + d * moves[gap, 2, 1]
                )
                if gap < size:
                    matched = m * moves[gap, 0, 0] + i * moves[gap, 1, 0] + d * moves[gap, 2, 0]
                    row[gap + 1, MATCH] = matched * odds[read - 1, gap]
        deleted, total = 0.0, 1e-300
        for gap in range(size + 1):
            m, i = row[gap, 0], row[gap, 1]
            row[gap, DELETE] = deleted
            deleted = m * moves[gap, 0, 2] + i * moves[gap, 1, 2] + deleted * moves[gap, 2, 2]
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
                row[gap, state] = move[0] * matched + move[1] * inserted + move[2] * deleted
                posterior += row[gap, state] * table[read, gap, state]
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
        m, i, d = here[0] * to[0], here[1] * to[1], here[2] * to[2]
        point = draw * (m + i + d)
        after = MATCH if point < m else INSERT if point < m + i else DELETE
        if gap == 0 or read == 0:
            break
        if after != DELETE:
            read -= 1
            slots[read] = 2 * gap - (after == MATCH)
        gap -= after != INSERT
    return slots
