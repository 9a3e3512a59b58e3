"""The whole inside chart of a binary grammar, and the forest of its likely edges.

The chart is laid out by width, symbol and start, so that one vector covers sixteen starts.
"""

import math
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import entry_kernel, inner_kernel, kernel
from syntagma.chart.simd import VECTOR_BYTES, load, load_one, multiply_add, repeat, store

STARTS = VECTOR_BYTES // 8
_DRIFT = 2.0**200  # how far from 1 a width's largest entry may get


class BinaryRules(NamedTuple):
    """Phrases are numbered before tags, and a unary rule's parent before its child.

    Rules are sorted by parent. A unary one has the right child -1.
    """

    n_phrases: int
    n_symbols: int
    offsets: Longs  # [parent]: its first rule
    parents: Ints
    lefts: Ints
    rights: Ints
    weights: Floats


class Pairs(NamedTuple):
    """The binary rules again, with those that have the same children together; and the unary."""

    lefts: Ints
    rights: Ints
    offsets: Longs
    parents: Ints
    weights: Floats
    unary: Longs  # rules, lowest first


class InsideChart(NamedTuple):
    length: int
    rows: Longs  # [width]: where it starts in `cells`. Only width 1 has the tags.
    cells: Floats
    sums: Floats  # [symbol × STARTS + lane]: the vectors being built


@inner_kernel
def _place(chart: InsideChart, width: int, symbol: int, start: int) -> int:
    return chart.rows[width] + symbol * (chart.length - width + 1) + start


@inner_kernel
def _splits(n_phrases: int, left: int, right: int, width: int) -> tuple[int, int]:
    """The least width of the left child, and one more than the greatest."""
    first = max(1, width - 1) if right >= n_phrases else 1
    return first, min(2, width) if left >= n_phrases else width


@inner_kernel
def _add_binary(n_phrases: int, pairs: Pairs, chart: InsideChart, width: int, start: int) -> None:
    cells, sums = chart.cells, chart.sums
    for pair in range(len(pairs.lefts)):
        left, right = pairs.lefts[pair], pairs.rights[pair]
        first, stop = _splits(n_phrases, left, right, width)
        if first >= stop:
            continue
        both = repeat(cells, 0)
        for split in range(first, stop):
            before = load(cells, _place(chart, split, left, start))
            after = load(cells, _place(chart, width - split, right, start + split))
            both = multiply_add(before, after, both)
        for rule in range(pairs.offsets[pair], pairs.offsets[pair + 1]):
            place = pairs.parents[rule] * STARTS
            store(sums, place, multiply_add(load_one(pairs.weights, rule), both, load(sums, place)))


@inner_kernel
def _fill_starts(
    rules: BinaryRules, pairs: Pairs, chart: InsideChart, width: int, start: int
) -> float:
    """Fill one vector of starts, and return its largest entry."""
    cells, sums, largest = chart.cells, chart.sums, 0.0
    for symbol in range(rules.n_symbols):
        store(sums, symbol * STARTS, repeat(cells, 0))
        if width == 1 and symbol >= rules.n_phrases:
            store(sums, symbol * STARTS, load(cells, _place(chart, width, symbol, start)))
    _add_binary(rules.n_phrases, pairs, chart, width, start)
    for rule in pairs.unary:
        place, below = rules.parents[rule] * STARTS, load(sums, rules.lefts[rule] * STARTS)
        store(sums, place, multiply_add(load_one(rules.weights, rule), below, load(sums, place)))
    for symbol in range(rules.n_phrases):
        place = _place(chart, width, symbol, start)
        for lane in range(min(STARTS, chart.length - width + 1 - start)):
            cells[place + lane] = sums[symbol * STARTS + lane]
            largest = max(largest, cells[place + lane])
    return largest


@entry_kernel
def fill_chart(rules: BinaryRules, pairs: Pairs, chart: InsideChart) -> float:
    """The tags' cells must be set. Returns the bits by which each word has been scaled up."""
    bits = 0.0
    for width in range(1, chart.length + 1):
        largest = 0.0
        for start in range(0, chart.length - width + 1, STARTS):
            largest = max(largest, _fill_starts(rules, pairs, chart, width, start))
        if largest > _DRIFT or 0 < largest < 1 / _DRIFT:
            step = -math.log2(largest) / width
            bits += step
            for filled in range(1, width + 1):
                factor = 2.0 ** (step * filled)
                for place in range(chart.rows[filled], chart.rows[filled + 1]):
                    chart.cells[place] *= factor
    return bits


@kernel
def _add_edges(
    rules: BinaryRules,
    chart: InsideChart,
    item: tuple[int, int, int],
    least: float,
    edges: list[tuple[int, int, int, float]],
) -> None:
    """Add each way to make an item whose inside probability is over `least`; or else the best."""
    (width, symbol, start), cells = item, chart.cells
    known, best, highest = len(edges), (-1, -1, -1, 0.0), 0.0
    for rule in range(rules.offsets[symbol], rules.offsets[symbol + 1]):
        left, right = rules.lefts[rule], rules.rights[rule]
        first, stop = _splits(rules.n_phrases, left, right, width)
        if right < 0:
            first, stop = width, width + 1 if left < rules.n_phrases else 2
        for split in range(first, stop):
            before, after = _place(chart, split, left, start), -1
            inside = rules.weights[rule] * cells[before]
            if right >= 0:
                after = _place(chart, width - split, right, start + split)
                inside *= cells[after]
            if inside > least:
                edges.append((rule, before, after, inside))
            elif inside > highest:
                best, highest = (rule, before, after, inside), inside
    if len(edges) == known:
        edges.append(best)


@kernel
def likely_edges(rules: BinaryRules, chart: InsideChart, least: float) -> tuple[Longs, Longs]:
    """From symbol 0 down, the edges that are expected more than `least` times.

    An item is a place in the chart. Gives the items of phrases that these edges reach, each with
    its first edge; and each edge's rule and children. An item's uses count only the kept edges.
    """
    uses = np.zeros(len(chart.cells) + 1)
    uses[chart.rows[chart.length]] = 1.0
    edges, items = [(0, 0, 0, 0.0) for _ in range(0)], [0 for _ in range(0)]
    for width in range(chart.length, 0, -1):
        for symbol in range(rules.n_phrases):
            for start in range(chart.length - width + 1):
                place, first = _place(chart, width, symbol, start), len(edges)
                if uses[place] > 0:
                    items.append(place)
                    items.append(first)
                    outside = uses[place] / chart.cells[place]
                    _add_edges(rules, chart, (width, symbol, start), least / outside, edges)
                    for _, before, after, inside in edges[first:]:
                        uses[before] += outside * inside
                        uses[after] += outside * inside
    table = np.empty((len(edges), 3), np.int64)
    for k, edge in enumerate(edges):
        table[k, 0], table[k, 1], table[k, 2], _ = edge
    return np.array(items).reshape(-1, 2), table
