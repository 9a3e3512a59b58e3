"""From a tree over a sentence's words to one over its tokens, punctuation included."""

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Bools, Ints, Longs
from syntagma.base.jit import kernel

OUTSIDE, SHOWN, HIDDEN, EITHER = range(4)  # what a span is to the tree
ROLE = 2  # the column of `Nodes` after the two children

Roles = NDArray[np.int8]
Nodes = Ints  # a tree as `sum_trees` takes it, with roles for kinds


@kernel
def roles_of(tree: Bools, shown: Bools, places: Longs, length: int, heads_last: bool) -> Roles:
    """[start, end] among `length` tokens, of which the words are at `places`.

    `tree` is binary. Each mark joins, by a hidden span, the widest phrase that follows it, or that
    precedes it if heads come last. Marks at the edges join the whole.
    """
    roles, size = np.zeros((length + 1, length + 1), np.int8), len(places)
    for start in range(size):
        for end in range(start + 2, size + 1):
            if tree[start, end]:
                roles[places[start], places[end - 1] + 1] = SHOWN if shown[start, end] else HIDDEN
    roles[places[0], places[-1] + 1] = EITHER if places[-1] - places[0] + 1 == length else SHOWN
    for gap in range(1, size):
        start, end = 0, size
        while start < gap - 1 and not tree[start, gap]:
            start += 1
        while end > gap + 1 and not tree[gap, end]:
            end -= 1
        for mark in range(places[gap - 1] + 1, places[gap]):
            if heads_last:
                roles[places[start], mark + 1] = HIDDEN
            else:
                roles[mark, places[end - 1] + 1] = HIDDEN
    for mark in range(places[0]):
        roles[mark, places[-1] + 1] = HIDDEN
    for mark in range(places[-1] + 1, length):
        roles[0, mark + 1] = HIDDEN
    return roles


@kernel
def nodes_of(roles: Roles, symbols: Ints) -> Nodes:
    """The binary tree whose spans have a role."""
    length = len(symbols)
    nodes, count = np.empty((length - 1, 3), np.int32), 0
    widest, ends = np.full(length, -1), np.arange(1, length + 1)  # [start]: its node so far
    for width in range(2, length + 1):
        for start in range(length - width + 1):
            if roles[start, start + width] == OUTSIDE:
                continue
            for side, first in enumerate((start, ends[start])):
                nodes[count, side] = ~symbols[first] if widest[first] < 0 else count - widest[first]
            nodes[count, ROLE] = roles[start, start + width]
            widest[start], ends[start] = count, start + width
            count += 1
    return nodes
