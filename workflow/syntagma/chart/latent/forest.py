"""Sums over a forest: a known tree, or the part of a chart that pruning has left.

A forest names only categories. Each of its nodes holds one vector, with an entry for each subtype.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.chart.simd import VECTOR_BYTES, aligned

Singles = NDArray[np.float32]
SUBTYPES = VECTOR_BYTES // 4  # the most that a category can have


class Forest(NamedTuple):
    """Node n is made by any one of the edges `offsets[n]:offsets[n + 1]`.

    Parents come before their children. The last node stands for a unary rule's missing right child.
    """

    offsets: Longs
    rules: Ints  # [edge]: the rule among categories
    lefts: Ints  # [edge]: a node
    rights: Ints
    leaves: Ints  # [node]: its row of the emissions, or -1 if it is not a tag
    roots: Ints
    weights: Floats  # [root]


class Tables(NamedTuple):
    """The rule r among categories has the rows `offsets[r]:offsets[r + 1]`.

    A row is a subtype of each child, and the probability of the two under each of the parent's.
    """

    offsets: Longs
    lefts: Ints
    rights: Ints
    weights: Singles  # [row × SUBTYPES + the parent's subtype]


class Vectors(NamedTuple):
    """A node's inside probabilities are its `inside` times e to the power of its `scales`.

    `inside` times `outside` is the expected uses of each subtype at that node.
    """

    inside: Singles
    outside: Singles
    scales: Floats
    edges: Floats  # expected uses


def vectors_for(forest: Forest) -> Vectors:
    nodes = len(forest.leaves)
    inside, outside = (aligned(nodes * SUBTYPES, np.float32) for _ in range(2))
    return Vectors(inside, outside, np.zeros(nodes), np.zeros(len(forest.rules)))


def blank_rows(count: int) -> Singles:
    """[row, subtype], all zero."""
    rows = aligned(count * SUBTYPES, np.float32).reshape(count, SUBTYPES)
    rows[:] = 0
    return rows
