"""The inside pass, which also finds best derivations and counts them."""

import math

from syntagma.base.jit import inner_kernel
from syntagma.chart.requests import Sentences
from syntagma.chart.sparse.items import (
    ITEMS,
    LEFT,
    LIVE,
    RIGHT,
    ChartTask,
    ItemChart,
    clear_slots,
    count_candidates,
    find_pair,
    normalised,
    remainder,
    shift,
    span_weight,
)
from syntagma.chart.sparse.network_kernels import ENDS_EARLY, STARTS_LATE, USED, Graph


@inner_kernel
def fill_inside(
    graph: Graph, task: ChartTask, text: Sentences, sentence: int, chart: ItemChart
) -> bool:
    """Fill the chart, last start first. False if it does not fit."""
    items, slots, rows, agenda = chart.items, chart.slots, chart.rows, chart.agenda
    first = text.starts[sentence]
    length = text.ends[sentence] - first
    n_items, n_done, n_live, n_slots = 1, 1, 0, 1
    start, last, full = 0, 0, False

    def add(node: int, end: int, mantissa: float, exponent: int, left: int, right: int) -> None:
        nonlocal n_items, n_slots, full
        role = USED | (STARTS_LATE if start > 0 else 0) | (ENDS_EARLY if end < length else 0)
        if task.whole and graph.roles[node] & role != role:
            return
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
                held *= shift(item.exponent - exponent) if held < math.inf else 1.0
            elif exponent < item.exponent:
                mantissa *= shift(exponent - item.exponent) if mantissa < math.inf else 1.0
                exponent = item.exponent
            if not task.maximise:
                mantissa = remainder(mantissa + held, task.modulus)
            elif mantissa <= held:
                return
        item.mantissa, item.exponent = mantissa, exponent
        if task.maximise:
            chart.sources[index, LEFT], chart.sources[index, RIGHT] = left, right

    def finish(index: int) -> None:
        """Record an item whose value is now complete, and follow its links."""
        nonlocal n_done, n_live
        item = items[index]
        node = item.node
        mantissa, exponent = normalised(remainder(item.mantissa, task.modulus), item.exponent)
        item.mantissa, item.exponent = mantissa, exponent
        chart.order[n_done] = index
        n_done += 1
        if node < graph.n_symbols:
            item.next, chart.completed[start, node] = chart.completed[start, node], index
            if item.next == 0:
                chart.live[n_live] = node
                n_live += 1
        factor = span_weight(graph, task, sentence, node, start * (length + 1) + item.end)
        for link in range(graph.link_offsets[node], graph.link_offsets[node + 1]):
            weight, units = normalised(task.link_weights[link] * factor, exponent)
            if weight > 0.0:
                add(graph.link_targets[link], item.end, mantissa * weight, units, index, ~link)

    def extend(index: int) -> None:
        """Pair an item with each finished one that starts where it ends."""
        item = items[index]
        node, end, mantissa, exponent = item.node, item.end, item.mantissa, item.exponent
        count = count_candidates(graph, chart, node, end)
        for candidate in range(count):
            pair = find_pair(graph, chart, node, end, candidate, count)
            right = chart.completed[end, graph.pair_symbols[pair]] if pair >= 0 else 0
            while right != 0:
                other, target = items[right], graph.pair_targets[pair]
                if other.end <= last:
                    units = exponent + other.exponent
                    add(target, other.end, mantissa * other.mantissa, units, index, right)
                right = other.next

    chart.bounds[length, ITEMS], chart.bounds[length, LIVE] = n_items, n_live
    for start in range(length - 1, -1, -1):
        last, n_slots = min(length, start + task.max_span), 1
        token = text.tokens[first + start]
        odds = task.odds[first + start] if len(task.odds) > 0 else 1.0
        for match in range(text.match_offsets[token], text.match_offsets[token + 1]):
            add(graph.n_nonterminals + text.matches[match], start + 1, odds, 0, 0, 0)
        for end in range(start + 1, last + 1):
            if n_done == n_items:
                break
            for level in range(graph.n_levels):
                while agenda[end, level] != 0:
                    index = agenda[end, level]
                    agenda[end, level] = items[index].next
                    finish(index)
                    if end < last:
                        extend(index)
        if full:
            return False
        chart.bounds[start, ITEMS], chart.bounds[start, LIVE] = n_items, n_live
        clear_slots(chart, start)
    return True
