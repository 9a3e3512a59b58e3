"""Inside, outside and Viterbi over the live items of a network.

An item is a node over a span that it derives. Its value is `mantissa * 2 ** (256 * exponent)`,
so nothing underflows, however much the items of one span differ. Item 0 means "none".
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from syntagma.arrays import Floats, Ints, Longs
from syntagma.chart.requests import Sentences
from syntagma.jit import kernel

UNIT_BITS = 256
UP, DOWN = 2.0**UNIT_BITS, 2.0**-UNIT_BITS
HIGH, LOW = 2.0 ** (UNIT_BITS // 2), 2.0 ** -(UNIT_BITS // 2)
SHIFTS = np.array([0.0, DOWN**3, DOWN**2, DOWN, 1.0, UP, UP**2, UP**3])

ITEM = np.dtype(
    [("mantissa", "f8"), ("exponent", "i4"), ("node", "i4"), ("end", "i4"), ("next", "i4")],
    align=True,
)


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
    n_levels: int
    n_nonterminals: int
    n_symbols: int
    root: int


class Chart(NamedTuple):
    """Working memory. `slots`, `rows`, `agenda` and `completed` are all zero between sentences."""

    items: NDArray[np.void]
    order: Ints  # items as they were finished
    sources: Ints  # [item]: (left item, right item), or (item, ~link), of its best derivation
    posteriors: Floats
    slots: Ints  # [rows[node] + end]: the item, for the current start
    rows: Ints
    agenda: Ints  # [end, level]: a list of unfinished items
    completed: Ints  # [start, symbol]: a list of finished items, longest first
    live: Ints  # the symbols that have items, start by start
    bounds: Ints  # [start]: where its items and its live symbols end, and those of start - 1 begin


class Task(NamedTuple):
    """What to compute. An output of size zero is not wanted."""

    link_weights: Floats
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


@kernel(inline="always")
def _normalised(mantissa: float, exponent: int) -> tuple[float, int]:
    while 0.0 < mantissa < LOW:
        mantissa *= UP
        exponent -= 1
    while HIGH < mantissa < math.inf:
        mantissa *= DOWN
        exponent += 1
    return mantissa, exponent


@kernel(inline="always")
def _shift(units: int) -> float:
    return SHIFTS[min(max(units, -4), 3) + 4]


@kernel(inline="always")
def _find_pair(symbols: Ints, low: int, high: int, symbol: int) -> int:
    """The last pair of `low:high` whose symbol is at most `symbol`, or else the first."""
    size = high - low
    while size > 1:
        half = size >> 1
        low += half if symbols[low + half] <= symbol else 0
        size -= half
    return low


@kernel(_nrt=False)
def _inside(graph: Graph, task: Task, text: Sentences, sentence: int, chart: Chart) -> bool:
    """Fill the chart, last start first. False if it does not fit."""
    items, slots, rows, agenda = chart.items, chart.slots, chart.rows, chart.agenda
    first = text.starts[sentence]
    length = text.ends[sentence] - first
    n_items, n_done, n_live, n_slots = 1, 1, 0, 1
    start, last, full = 0, 0, False

    def add(node: int, end: int, mantissa: float, exponent: int, left: int, right: int) -> None:
        nonlocal n_items, n_slots, full
        if rows[node] == 0:
            rows[node] = n_slots
            n_slots += last - start
        if n_slots > len(slots) or n_items >= len(items):
            full = True
            return
        slot = rows[node] + end - start - 1
        index = slots[slot]
        if index == 0:
            index = slots[slot] = n_items
            n_items += 1
            item = items[index]
            item.node, item.end, item.next = node, end, agenda[end, graph.levels[node]]
            agenda[end, graph.levels[node]] = index
        else:
            item = items[index]
            held = item.mantissa
            if exponent > item.exponent:
                held *= _shift(item.exponent - exponent) if held < math.inf else 1.0
            elif exponent < item.exponent:
                mantissa *= _shift(exponent - item.exponent) if mantissa < math.inf else 1.0
                exponent = item.exponent
            if not task.maximise:
                mantissa += held
            elif mantissa <= held:
                return
        item.mantissa, item.exponent = mantissa, exponent
        if task.maximise:
            chart.sources[index, 0], chart.sources[index, 1] = left, right

    chart.bounds[length, 0], chart.bounds[length, 1] = n_items, n_live
    for start in range(length - 1, -1, -1):
        last = min(length, start + task.max_span)
        n_slots = 1
        token = text.tokens[first + start]
        odds = task.odds[first + start] if len(task.odds) > 0 else 1.0
        for match in range(text.match_offsets[token], text.match_offsets[token + 1]):
            add(graph.n_nonterminals + text.matches[match], start + 1, odds, 0, 0, 0)
        for end in range(start + 1, last + 1):
            for level in range(graph.n_levels):
                waiting = agenda[end, level]
                agenda[end, level] = 0
                while waiting != 0:
                    index = waiting
                    item = items[index]
                    waiting, node = item.next, item.node
                    mantissa, exponent = _normalised(item.mantissa, item.exponent)
                    if task.modulus > 0.0:
                        mantissa -= np.floor(mantissa / task.modulus) * task.modulus
                    item.mantissa, item.exponent = mantissa, exponent
                    chart.order[n_done] = index
                    n_done += 1
                    if node < graph.n_symbols:
                        item.next = chart.completed[start, node]
                        chart.completed[start, node] = index
                        if item.next == 0:
                            chart.live[n_live] = node
                            n_live += 1
                    for link in range(graph.link_offsets[node], graph.link_offsets[node + 1]):
                        weight, units = _normalised(task.link_weights[link], exponent)
                        if weight > 0.0:
                            add(
                                graph.link_targets[link],
                                end,
                                mantissa * weight,
                                units,
                                index,
                                ~link,
                            )
                    if end == last:
                        continue
                    low, high = graph.pair_offsets[node], graph.pair_offsets[node + 1]
                    live_low, live_high = chart.bounds[end + 1, 1], chart.bounds[end, 1]
                    by_symbol = high - low > 8 * (live_high - live_low)
                    for k in range(live_high - live_low if by_symbol else high - low):
                        pair = low + k
                        if by_symbol:
                            symbol = chart.live[live_low + k]
                            pair = _find_pair(graph.pair_symbols, low, high, symbol)
                            if graph.pair_symbols[pair] != symbol:
                                continue
                        right = chart.completed[end, graph.pair_symbols[pair]]
                        while right != 0:
                            other = items[right]
                            if other.end <= last:
                                product, units = (
                                    mantissa * other.mantissa,
                                    exponent + other.exponent,
                                )
                                add(
                                    graph.pair_targets[pair],
                                    other.end,
                                    product,
                                    units,
                                    index,
                                    right,
                                )
                            right = other.next
        if full:
            return False
        chart.bounds[start, 0], chart.bounds[start, 1] = n_items, n_live
        for index in range(chart.bounds[start + 1, 0], n_items):
            slots[rows[items[index].node] + items[index].end - start - 1] = 0
        for index in range(chart.bounds[start + 1, 0], n_items):
            rows[items[index].node] = 0
    return True


@kernel(_nrt=False)
def _count_links(
    graph: Graph, task: Task, length: int, top: int, uses: float, chart: Chart
) -> None:
    """The outside pass, carrying each item's expected uses, which need no scaling."""
    items, slots, rows, posteriors = chart.items, chart.slots, chart.rows, chart.posteriors
    for index in range(chart.bounds[0, 0]):
        posteriors[index] = 0.0
    posteriors[top] = uses
    for start in range(length):
        n_slots = 1
        for done in range(chart.bounds[start, 0] - 1, chart.bounds[start + 1, 0] - 1, -1):
            index = chart.order[done]
            item = items[index]
            node, end, total = item.node, item.end, posteriors[index]
            for link in range(graph.link_offsets[node], graph.link_offsets[node + 1]):
                row = rows[graph.link_targets[link]]
                parent = slots[row + end - start - 1] if row != 0 else 0
                if parent != 0:
                    weight, units = _normalised(task.link_weights[link], item.exponent)
                    share = item.mantissa * weight * _shift(units - items[parent].exponent)
                    share *= posteriors[parent]
                    task.link_uses[link] += share
                    total += share
            if end < length and n_slots > 1:
                low, high = graph.pair_offsets[node], graph.pair_offsets[node + 1]
                live_low, live_high = chart.bounds[end + 1, 1], chart.bounds[end, 1]
                by_symbol = high - low > 8 * (live_high - live_low)
                for k in range(live_high - live_low if by_symbol else high - low):
                    pair = low + k
                    if by_symbol:
                        symbol = chart.live[live_low + k]
                        pair = _find_pair(graph.pair_symbols, low, high, symbol)
                        if graph.pair_symbols[pair] != symbol:
                            continue
                    row = rows[graph.pair_targets[pair]]
                    right = chart.completed[end, graph.pair_symbols[pair]] if row != 0 else 0
                    while right != 0:
                        other = items[right]
                        parent = slots[row + other.end - start - 1]
                        if parent != 0:
                            units = item.exponent + other.exponent - items[parent].exponent
                            share = item.mantissa * other.mantissa * _shift(units)
                            share *= posteriors[parent]
                            posteriors[right] += share
                            total += share
                        right = other.next
            posteriors[index] = total / item.mantissa
            if total > 0.0:
                if rows[node] == 0:
                    rows[node] = n_slots
                    n_slots += length - start
                slots[rows[node] + end - start - 1] = index
        for index in range(chart.bounds[start + 1, 0], chart.bounds[start, 0]):
            if rows[items[index].node] != 0:
                slots[rows[items[index].node] + items[index].end - start - 1] = 0
        for index in range(chart.bounds[start + 1, 0], chart.bounds[start, 0]):
            rows[items[index].node] = 0


@kernel(_nrt=False)
def _trace(top: int, chart: Chart, derivations: Ints, count: int) -> int:
    """Append the best derivation of item `top`; returns the new count, or -1 if it does not fit."""
    stack = chart.order
    stack[0] = top
    depth = 1
    while depth > 0:
        depth -= 1
        index = stack[depth]
        if count == len(derivations):
            return -1
        if index < 0:
            derivations[count] = index
            count += 1
        elif chart.sources[index, 0] != 0:
            left, right = chart.sources[index, 0], chart.sources[index, 1]
            if right < 0:
                derivations[count] = ~right
                count += 1
            stack[depth], stack[depth + 1] = right, left
            depth += 2
    return count


@kernel(_nrt=False)
def _best_spans(root: int, task: Task, first: int, n_starts: int, chart: Chart) -> None:
    for start in range(n_starts):
        best, length = -math.inf, 0
        index = chart.completed[start, root]
        while index != 0:
            item = chart.items[index]
            bits = math.log2(item.mantissa) + UNIT_BITS * item.exponent
            if bits >= best:
                best, length = bits, item.end - start
            index = item.next
        task.span_bits[first + start], task.span_lengths[first + start] = best, length


@kernel(_nrt=False)
def parse(graph: Graph, task: Task, text: Sentences, resume: int, chart: Chart) -> tuple[int, bool]:
    """Do the task from sentence `resume` on, until the chart or `task.derivations` is full.

    Returns how many sentences are done, and whether the chart was full.
    """
    for sentence in range(resume, len(text.weights)):
        first = text.starts[sentence]
        length = text.ends[sentence] - first
        if not _inside(graph, task, text, sentence, chart):
            return sentence, True
        top = chart.completed[0, graph.root]
        parsed = top != 0 and chart.items[top].end == length
        if parsed:
            task.mantissas[sentence] = chart.items[top].mantissa
            task.exponents[sentence] = chart.items[top].exponent
        if len(task.derivations) > 0:
            count = task.derivation_ends[sentence]
            if parsed:
                count = _trace(top, chart, task.derivations, count)
            if count < 0:
                return sentence, False
            task.derivation_ends[sentence + 1] = count
        if parsed and len(task.link_uses) > 0:
            _count_links(graph, task, length, top, text.weights[sentence], chart)
        if len(task.span_bits) > 0:
            _best_spans(graph.root, task, first, text.stops[sentence] - first, chart)
        for start in range(length):
            for k in range(chart.bounds[start + 1, 1], chart.bounds[start, 1]):
                chart.completed[start, chart.live[k]] = 0
    return len(text.weights), False
