"""Kernels that turn productions into a network, in time linear in the grammar's size."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Ints, Longs
from syntagma.base.jit import entry_kernel

# A node's roles: it can be in a parse at all, after the first token, and before the last.
USED, STARTS_LATE, ENDS_EARLY = 1, 2, 4


class Graph(NamedTuple):
    """A network as the kernels read it.

    A pair extends a node by a symbol to its right. A link leads from a node to one on a higher
    level over the same span. Both are grouped by the node they leave, pairs in order of symbol.
    """

    pair_offsets: Ints
    pair_symbols: Ints
    pair_targets: Ints
    link_offsets: Ints
    link_targets: Ints
    levels: Ints
    roles: NDArray[np.int8]
    n_levels: int
    n_nonterminals: int
    n_symbols: int
    root: int


@entry_kernel
def share_prefixes(
    starts: Longs, ends: Longs, nodes: Ints, n_symbols: int, table: Ints, pairs: Ints, whole: Ints
) -> int:
    """Give each distinct prefix of two or more symbols a node, and return how many there are.

    Node `n_symbols + p` is `pairs[p, 0]` followed by the symbol `pairs[p, 1]`, and `whole[r]` is
    the node of all of `nodes[starts[r]:ends[r]]`. `table` is a hash table of -1s, its size a
    power of two.
    """
    mask = len(table) - 1
    count = 0
    for rule in range(len(starts)):
        node = nodes[starts[rule]]
        for position in range(starts[rule] + 1, ends[rule]):
            symbol = nodes[position]
            slot = ((node * 2654435761 + symbol * 2246822519) >> 11) & mask
            while table[slot] >= 0 and (
                pairs[table[slot], 0] != node or pairs[table[slot], 1] != symbol
            ):
                slot = (slot + 1) & mask
            if table[slot] < 0:
                table[slot] = count
                pairs[count, 0] = node
                pairs[count, 1] = symbol
                count += 1
            node = n_symbols + table[slot]
        whole[rule] = node
    return count


@entry_kernel
def assign_levels(offsets: Ints, targets: Ints, waiting: Ints, queue: Ints, levels: Ints) -> int:
    """Put each node above all that link to it (Kahn 1962); returns how many no cycle holds back.

    `waiting` starts as each node's number of incoming links.
    """
    count = 0
    for node in range(len(levels)):
        if waiting[node] == 0:
            queue[count] = node
            count += 1
    done = 0
    while done < count:
        node = queue[done]
        done += 1
        for link in range(offsets[node], offsets[node + 1]):
            target = targets[link]
            levels[target] = max(levels[target], levels[node] + 1)
            waiting[target] -= 1
            if waiting[target] == 0:
                queue[count] = target
                count += 1
    return count


@entry_kernel
def assign_roles(graph: Graph) -> None:
    """Hand roles down from the root, sweeping from long prefixes to short until none is new."""
    roles = graph.roles
    roles[graph.root] = USED
    changed = True
    while changed:
        changed = False
        for node in range(len(roles) - 1, -1, -1):
            role = roles[node]
            for link in range(graph.link_offsets[node], graph.link_offsets[node + 1]):
                role |= roles[graph.link_targets[link]]
            for pair in range(graph.pair_offsets[node], graph.pair_offsets[node + 1]):
                above, right = roles[graph.pair_targets[pair]], graph.pair_symbols[pair]
                if above != 0:
                    role |= above | ENDS_EARLY
                    changed |= roles[right] | above | STARTS_LATE != roles[right]
                    roles[right] |= above | STARTS_LATE
            changed |= role & ~roles[node] != 0
            roles[node] |= role
