"""A uniform random Euler path through each sequence's graph of adjacent tokens."""

import numpy as np

from syntagma.base.arrays import Ints, Longs
from syntagma.base.jit import kernel


@kernel
def shuffle_sequences(tokens: Ints, offsets: Longs, size: int, seed: int, out: Ints) -> None:
    np.random.seed(seed)
    degree = np.zeros(size, np.int64)
    first = np.zeros(size, np.int64)
    exit_edge = np.zeros(size, np.int64)
    rooted = np.zeros(size, np.int64)  # The number of the sequence whose tree holds the token.
    for index in range(len(offsets) - 1):
        start, end = offsets[index], offsets[index + 1]
        if start == end:
            continue
        successors = _group_successors(tokens[start:end], degree, first)
        rooted[tokens[end - 1]] = index + 1
        for position in range(start, end - 1):
            # Wilson's algorithm: the last exits form a uniform tree rooted at the last token.
            token = tokens[position]
            while rooted[token] != index + 1:
                exit_edge[token] = first[token] + np.random.randint(0, degree[token])
                token = successors[exit_edge[token]]
            token = tokens[position]
            while rooted[token] != index + 1:
                rooted[token] = index + 1
                last, following = first[token] + degree[token] - 1, successors[exit_edge[token]]
                successors[exit_edge[token]], successors[last] = successors[last], following
                token = following
        out[start] = tokens[start]
        for position in range(start + 1, end):
            token = out[position - 1]
            free = degree[token] if token == tokens[end - 1] else max(1, degree[token] - 1)
            edge = first[token] + np.random.randint(0, free)
            out[position], successors[edge] = successors[edge], successors[first[token]]
            first[token] += 1
            degree[token] -= 1


@kernel
def _group_successors(sequence: Ints, degree: Longs, first: Longs) -> Ints:
    """What follows each token: `degree[token]` entries from `first[token]`."""
    # On entry every degree is 0.
    for token in sequence[:-1]:
        degree[token] += 1
        first[token] = -1
    successors = np.empty(len(sequence) - 1, np.int32)
    used = 0
    for position in range(len(sequence) - 1):
        token = sequence[position]
        if first[token] < 0:
            used += degree[token]
            first[token] = used
        first[token] -= 1
        successors[first[token]] = sequence[position + 1]
    return successors
