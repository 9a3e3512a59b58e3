"""Outside probabilities of every node over every span, whether or not the node derives it."""

import math

from syntagma.base.arrays import Floats, Ints
from syntagma.base.jit import entry_kernel, inline_kernel
from syntagma.chart.sparse.network_kernels import Graph


@inline_kernel
def _add_bits(a: float, b: float) -> float:
    high, low = max(a, b), min(a, b)
    return high if low == -math.inf else high + math.log2(1.0 + 2.0 ** (low - high))


@inline_kernel
def _pass_to_halves(graph: Graph, inside: Floats, outside: Floats, start: int, end: int) -> None:
    """From each pair over one span to its two halves, at every split."""
    for left in range(len(graph.levels)):
        for pair in range(graph.pair_offsets[left], graph.pair_offsets[left + 1]):
            above, right = outside[start, end, graph.pair_targets[pair]], graph.pair_symbols[pair]
            if above == -math.inf:
                continue
            for split in range(start, end):
                share = above + inside[split, end, right]
                outside[start, split, left] = _add_bits(outside[start, split, left], share)
            for split in range(start + 1, end + 1):
                share = above + inside[start, split, left]
                outside[split, end, right] = _add_bits(outside[split, end, right], share)


@entry_kernel
def fill_outside(
    graph: Graph, link_bits: Floats, order: Ints, inside: Floats, outside: Floats
) -> None:
    """Spread `outside[0, length, root]` down; both charts are bits, [start, end, node].

    `order` lists the nodes from the highest level down. Where a pair's halves are the whole span
    and an empty one, the first gets its share by a link and the second gets it here.
    """
    length = len(inside) - 1
    for width in range(length, -1, -1):
        for start in range(length - width + 1):
            end = start + width
            for node in order:
                for link in range(graph.link_offsets[node], graph.link_offsets[node + 1]):
                    share = outside[start, end, graph.link_targets[link]] + link_bits[link]
                    outside[start, end, node] = _add_bits(outside[start, end, node], share)
            _pass_to_halves(graph, inside, outside, start, end)
