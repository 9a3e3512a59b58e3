"""What the sparse engine reads off a filled chart, and its loop over sentences."""

import math

from syntagma.base.arrays import Ints
from syntagma.base.jit import entry_kernel, inline_kernel, inner_kernel
from syntagma.chart.requests import Sentences
from syntagma.chart.sparse.inside_kernel import fill_inside
from syntagma.chart.sparse.items import (
    ITEMS,
    LEFT,
    LIVE,
    RIGHT,
    UNIT_BITS,
    ChartTask,
    ItemChart,
    clear_slots,
    count_candidates,
    find_pair,
    normalised,
    shift,
    span_weight,
)
from syntagma.chart.sparse.network_kernels import Graph


@inline_kernel
def _add_uses_by_links(
    graph: Graph, task: ChartTask, chart: ItemChart, index: int, start: int, factor: float
) -> float:
    """Count the links from an item to the used items over its span. Returns its uses so far."""
    items, posteriors = chart.items, chart.posteriors
    item, total = items[index], posteriors[index]
    for link in range(graph.link_offsets[item.node], graph.link_offsets[item.node + 1]):
        row = chart.rows[graph.link_targets[link]]
        parent = chart.slots[row + item.end - start - 1] if row != 0 else 0
        if parent != 0:
            weight, units = normalised(task.link_weights[link] * factor, item.exponent)
            share = item.mantissa * weight * shift(units - items[parent].exponent)
            share *= posteriors[parent]
            task.link_uses[link] += share
            total += share
    return total


@inline_kernel
def _add_uses_by_pairs(
    graph: Graph, chart: ItemChart, index: int, start: int, total: float
) -> float:
    """Add an item's uses as the left half of a pair to `total`, and to each right half's."""
    items, posteriors = chart.items, chart.posteriors
    item = items[index]
    node, end = item.node, item.end
    count = count_candidates(graph, chart, node, end)
    for candidate in range(count):
        pair = find_pair(graph, chart, node, end, candidate, count)
        row = chart.rows[graph.pair_targets[pair]] if pair >= 0 else 0
        right = chart.completed[end, graph.pair_symbols[pair]] if row != 0 else 0
        while right != 0:
            other = items[right]
            parent = chart.slots[row + other.end - start - 1]
            if parent != 0:
                units = item.exponent + other.exponent - items[parent].exponent
                share = item.mantissa * other.mantissa * shift(units) * posteriors[parent]
                posteriors[right] += share
                total += share
            right = other.next
    return total


@inner_kernel
def _count_links(
    graph: Graph, task: ChartTask, text: Sentences, sentence: int, top: int, chart: ItemChart
) -> None:
    """The outside pass, carrying each item's expected uses, which need no scaling."""
    items, slots, rows, posteriors = chart.items, chart.slots, chart.rows, chart.posteriors
    length = text.ends[sentence] - text.starts[sentence]
    for index in range(chart.bounds[0, ITEMS]):
        posteriors[index] = 0.0
    posteriors[top] = text.weights[sentence]
    for start in range(length):
        n_slots = 1
        for done in range(chart.bounds[start, ITEMS] - 1, chart.bounds[start + 1, ITEMS] - 1, -1):
            index = chart.order[done]
            item = items[index]
            node, end = item.node, item.end
            factor = span_weight(graph, task, sentence, node, start * (length + 1) + end)
            total = _add_uses_by_links(graph, task, chart, index, start, factor)
            if end < length and n_slots > 1:
                total = _add_uses_by_pairs(graph, chart, index, start, total)
            posteriors[index] = total / item.mantissa
            if total > 0.0:
                if rows[node] == 0:
                    rows[node] = n_slots
                    n_slots += length - start
                slots[rows[node] + end - start - 1] = index
        clear_slots(chart, start)


@inner_kernel
def _trace(top: int, chart: ItemChart, derivations: Ints, count: int) -> int:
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
        elif chart.sources[index, LEFT] != 0:
            left, right = chart.sources[index, LEFT], chart.sources[index, RIGHT]
            if right < 0:
                derivations[count] = ~right
                count += 1
            stack[depth], stack[depth + 1] = right, left
            depth += 2
    return count


@inner_kernel
def _best_spans(root: int, task: ChartTask, first: int, n_starts: int, chart: ItemChart) -> None:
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


@entry_kernel
def parse(
    graph: Graph, task: ChartTask, text: Sentences, resume: int, chart: ItemChart
) -> tuple[int, bool]:
    """Do the task from sentence `resume` on, until the chart or `task.derivations` is full.

    Returns how many sentences are done, and whether the chart was full.
    """
    for sentence in range(resume, len(text.weights)):
        first = text.starts[sentence]
        length = text.ends[sentence] - first
        if not fill_inside(graph, task, text, sentence, chart):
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
            _count_links(graph, task, text, sentence, top, chart)
        if len(task.span_bits) > 0:
            _best_spans(graph.root, task, first, text.stops[sentence] - first, chart)
        for start in range(length):
            for k in range(chart.bounds[start + 1, LIVE], chart.bounds[start, LIVE]):
                chart.completed[start, chart.live[k]] = 0
    return len(text.weights), False
