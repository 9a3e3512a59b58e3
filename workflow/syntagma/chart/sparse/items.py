"""The sparse engine's chart, and the arithmetic of its items.

An item is a node over a span that it derives. Its value is `mantissa * 2 ** (256 * exponent)`,
so nothing underflows, however much the items of one span differ. Item 0 means "none".
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import inline_kernel
from syntagma.chart.sparse.network_kernels import Graph

UNIT_BITS = 256
UP, DOWN = 2.0**UNIT_BITS, 2.0**-UNIT_BITS
HIGH, LOW = 2.0 ** (UNIT_BITS // 2), 2.0 ** -(UNIT_BITS // 2)
SHIFTS = np.array([0.0, DOWN**3, DOWN**2, DOWN, 1.0, UP, UP**2, UP**3])
ITEMS, LIVE = range(2)  # the columns of `ItemChart.bounds`
LEFT, RIGHT = range(2)  # and of `ItemChart.sources`

ITEM = np.dtype(
    [("mantissa", "f8"), ("exponent", "i4"), ("node", "i4"), ("end", "i4"), ("next", "i4")],
    align=True,
)


class ItemChart(NamedTuple):
    """Working memory. `slots`, `rows`, `agenda` and `completed` are all zero between sentences."""

    items: NDArray[np.void]
    order: Ints  # items as they were finished
    sources: Ints  # [item]: (left item, right item), or (item, ~link), of its best derivation
    posteriors: Floats  # [item]: its expected uses, over its mantissa once they are complete
    slots: Ints  # [rows[node] + end]: the item, for the current start
    rows: Ints
    agenda: Ints  # [end, level]: a list of unfinished items
    completed: Ints  # [start, symbol]: a list of finished items, longest first
    live: Ints  # the symbols that have items, start by start
    bounds: Ints  # [start]: where its items and its live symbols end, and those of start - 1 begin


class ChartTask(NamedTuple):
    """What to compute. An output of size zero is not wanted."""

    link_weights: Floats
    whole: bool  # only items that have a role in a parse of the whole sentence are wanted
    maximise: bool
    modulus: float
    max_span: int
    mantissas: Floats  # [sentence]: the root's value over it
    exponents: Longs
    link_uses: Floats
    derivations: Ints  # links entered (n) and left (~n), sentence after sentence
    derivation_ends: Longs
    odds: Floats  # these three are those of `Spans`
    span_bits: Floats
    span_lengths: Ints
    span_weights: Floats  # [weight_offsets[sentence] + start * (length + 1) + end]
    weight_offsets: Longs
    n_sides: int  # nodes from the terminals up to this one are right-hand sides or their prefixes


@inline_kernel
def normalised(mantissa: float, exponent: int) -> tuple[float, int]:
    while 0.0 < mantissa < LOW:
        mantissa *= UP
        exponent -= 1
    while HIGH < mantissa < math.inf:
        mantissa *= DOWN
        exponent += 1
    return mantissa, exponent


@inline_kernel
def span_weight(graph: Graph, task: ChartTask, sentence: int, node: int, cell: int) -> float:
    """The factor on a node's links. Those from a right-hand side make its span a constituent."""
    if len(task.span_weights) == 0 or not graph.n_nonterminals <= node < task.n_sides:
        return 1.0
    return task.span_weights[task.weight_offsets[sentence] + cell]


@inline_kernel
def remainder(count: float, modulus: float) -> float:
    """The count itself if the modulus is zero."""
    return count - np.floor(count / modulus) * modulus if modulus > 0.0 else count


@inline_kernel
def shift(units: int) -> float:
    return SHIFTS[min(max(units, -4), 3) + 4]


@inline_kernel
def count_candidates(graph: Graph, chart: ItemChart, node: int, end: int) -> int:
    """A node's pairs are tried in turn, unless far fewer symbols have items that start at `end`."""
    n_pairs = graph.pair_offsets[node + 1] - graph.pair_offsets[node]
    n_live = chart.bounds[end, LIVE] - chart.bounds[end + 1, LIVE]
    return n_live if n_pairs > 8 * n_live else n_pairs


@inline_kernel
def find_pair(
    graph: Graph, chart: ItemChart, node: int, end: int, candidate: int, count: int
) -> int:
    """The pair that is one of `count` candidates, or -1 if the node has none with that symbol."""
    pair, size = graph.pair_offsets[node], graph.pair_offsets[node + 1] - graph.pair_offsets[node]
    if count == size:
        return pair + candidate
    symbol = chart.live[chart.bounds[end + 1, LIVE] + candidate]
    while size > 1:
        half = size >> 1
        pair += half if graph.pair_symbols[pair + half] <= symbol else 0
        size -= half
    return pair if graph.pair_symbols[pair] == symbol else -1


@inline_kernel
def clear_slots(chart: ItemChart, start: int) -> None:
    items, rows = chart.items, chart.rows
    for index in range(chart.bounds[start + 1, ITEMS], chart.bounds[start, ITEMS]):
        if rows[items[index].node] != 0:
            chart.slots[rows[items[index].node] + items[index].end - start - 1] = 0
    for index in range(chart.bounds[start + 1, ITEMS], chart.bounds[start, ITEMS]):
        rows[items[index].node] = 0
