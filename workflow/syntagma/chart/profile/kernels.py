"""Inside, outside and traceback for a covariance model, within bands.

Gap g of the model may fall at positions `lows[g]` to `highs[g]` of the sequence. A state's cells
are the rectangle of its two gaps' bands, row by start, so every inner loop runs along memory.
"""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import entry_kernel, inline_kernel, inner_kernel
from syntagma.chart.profile.states import NONE, States


class StateWeights(NamedTuple):
    edges: Floats
    emissions: Floats  # [state, left token, right token]; token 0 stands in on a silent side
    bonus: Floats  # [i, j]: a factor on pairing those bases, unless it is empty


class BandedChart(NamedTuple):
    tokens: Ints
    lows: Longs
    highs: Longs
    firsts: Longs  # [state]: where its cells begin
    inside: Floats
    scale: float  # on each base emitted, which keeps the values in range


@inline_kernel
def _row(states: States, chart: BandedChart, state: int, start: int) -> tuple[int, int, int]:
    """The cell that end 0 would have in this row, and the range of its ends."""
    left, right = states.left_gaps[state], states.right_gaps[state]
    low, stop = chart.lows[right], chart.highs[right] + 1
    origin = chart.firsts[state] + (start - chart.lows[left]) * (stop - low) - low
    inside = chart.lows[left] <= start <= chart.highs[left]
    return origin, max(low, start + 1), stop if inside else 0


@inline_kernel
def _value(states: States, chart: BandedChart, state: int, start: int, end: int) -> float:
    origin, low, stop = _row(states, chart, state, start)
    return chart.inside[origin + end] if low <= end < stop else 0.0


@inline_kernel
def _emitted(states: States, state: int) -> tuple[int, int]:
    """How many bases a state emits on the left and on the right: 0 or 1."""
    return int(states.left_slots[state] != NONE), int(states.right_slots[state] != NONE)


@inline_kernel
def _token(chart: BandedChart, position: int, emitted: int) -> int:
    """The index into a table of emissions, where token 0 stands in on a silent side."""
    return chart.tokens[position] if emitted else 0


@inline_kernel
def _emission(
    weights: StateWeights,
    chart: BandedChart,
    state: int,
    left: int,
    right: int,
    start: int,
    end: int,
) -> float:
    weight = weights.emissions[state, _token(chart, start, left), _token(chart, end - 1, right)]
    if left and right:
        weight *= chart.scale * (weights.bonus[start, end - 1] if len(weights.bonus) else 1.0)
    return weight * chart.scale


@inline_kernel
def _add(cells: Floats, target: int, source: int, size: int, weight: float, maximise: bool) -> None:
    if size <= 0 or weight == 0:
        return
    to, given = cells[target : target + size], cells[source : source + size]
    if maximise:
        for k in range(size):
            to[k] = max(to[k], weight * given[k])
    else:
        for k in range(size):
            to[k] += weight * given[k]


@inline_kernel
def _scale(row: Floats, factor: float) -> None:
    for k in range(len(row)):
        row[k] *= factor


@inline_kernel
def _insert_right(
    row: Floats, table: Floats, lasts: Ints, scale: float, looping: float, maximise: bool
) -> None:
    before = 0.0
    for k in range(len(row)):
        value = max(row[k], looping * before) if maximise else row[k] + looping * before
        row[k] = before = value * (table[np.uint32(lasts[k])] * scale)


@inner_kernel
def _fill_row(
    states: States,
    weights: StateWeights,
    chart: BandedChart,
    state: int,
    start: int,
    maximise: bool,
) -> None:
    cells, (left, right) = chart.inside, _emitted(states, state)
    origin, low, stop = _row(states, chart, state, start)
    cells[origin + low : origin + max(low, stop)] = 0.0
    looping = 0.0  # A state that inserts on the right needs the cell just before.
    for edge in range(states.edge_offsets[state], states.edge_offsets[state + 1]):
        target, second, weight = states.targets[edge], states.seconds[edge], weights.edges[edge]
        below, first, last = _row(states, chart, target, start + left)
        if target == state and right:
            looping = weight
        elif second == NONE:
            first, last = max(low, first + right), min(stop, last + right)
            _add(cells, origin + first, below + first - right, last - first, weight, maximise)
        else:
            for split in range(first, last):
                beside, near, far = _row(states, chart, second, split)
                factor = weight * cells[below + split]
                _add(cells, origin + near, beside + near, far - near, factor, maximise)
    if states.edge_offsets[state] == states.edge_offsets[state + 1] and low == start + 1 < stop:
        cells[origin + low] = 1.0
    if low >= stop or not (left or right):
        return
    row, lasts = cells[origin + low : origin + stop], chart.tokens[low - 1 : stop - 1]
    table = weights.emissions[state, _token(chart, start, left)]
    if looping:
        _insert_right(row, table, lasts, chart.scale, looping, maximise)
    elif not right:
        _scale(row, table[0] * chart.scale)
    else:
        scale = chart.scale * chart.scale if left else chart.scale
        for k in range(len(row)):
            row[k] *= table[np.uint32(lasts[k])] * scale
        if left and len(weights.bonus):
            for k in range(len(row)):
                row[k] *= weights.bonus[start, low - 1 + k]


@entry_kernel
def fill_inside(states: States, weights: StateWeights, chart: BandedChart, maximise: bool) -> None:
    for state in range(len(states.kinds) - 1, -1, -1):
        gap = states.left_gaps[state]
        for start in range(chart.highs[gap], chart.lows[gap] - 1, -1):
            _fill_row(states, weights, chart, state, start, maximise)


@inner_kernel
def _choose(
    states: States,
    weights: StateWeights,
    chart: BandedChart,
    state: int,
    start: int,
    end: int,
    luck: float,
) -> tuple[int, int]:
    """An edge and a split for the span left after emitting: the best, or by `luck` from 0 to 1."""
    best, chosen, total = 0.0, (NONE, 0), 0.0
    for drawing in range(2 if luck >= 0 else 1):  # A draw first needs the total.
        remaining = luck * total
        for edge in range(states.edge_offsets[state], states.edge_offsets[state + 1]):
            second = states.seconds[edge]
            for split in range(end if second == NONE else start + 1, end + 1):
                term = weights.edges[edge] * _value(
                    states, chart, states.targets[edge], start, split
                )
                term *= 1.0 if second == NONE else _value(states, chart, second, split, end)
                total += term
                remaining -= term
                if drawing and term > 0 and remaining <= 0:
                    return edge, split
                if term > best:
                    best, chosen = term, (edge, split)
    return chosen


@entry_kernel
def trace(
    states: States,
    weights: StateWeights,
    chart: BandedChart,
    luck: Floats,
    stack: Longs,
    path: Longs,
) -> int:
    """A parse of the whole sequence as rows of state, edge, start and end, parents first.

    It is the best if `luck` is negative, and else a sample. Returns the number of rows.
    """
    stack[0, 0], stack[0, 1], stack[0, 2] = 0, 0, len(chart.tokens)
    depth, count = 1, 0
    while depth:
        depth -= 1
        state, start, end = stack[depth, 0], stack[depth, 1], stack[depth, 2]
        left, right = _emitted(states, state)
        edge, split = _choose(states, weights, chart, state, start + left, end - right, luck[count])
        path[count, 0], path[count, 1], path[count, 2], path[count, 3] = state, edge, start, end
        count += 1
        if edge != NONE and states.seconds[edge] != NONE:
            stack[depth, 0], stack[depth, 1], stack[depth, 2] = states.seconds[edge], split, end
            depth += 1
        if edge != NONE:
            stack[depth, 0], stack[depth, 1], stack[depth, 2] = (
                states.targets[edge],
                start + left,
                split,
            )
            depth += 1
    return count


class Expected(NamedTuple):
    """Added to by `fill_outside`."""

    edges: Floats
    emissions: Floats  # as in `StateWeights`
    pairs: Floats  # [i, j]


@inner_kernel
def _pass_down(
    cells: Floats, outside: Floats, target: int, source: int, size: int, weight: float
) -> float:
    """Add to a row's outside values. Returns the sum of what was added times its inside values."""
    total = 0.0
    for k in range(size):
        share = outside[source + k]
        outside[target + k] += weight * share
        total += share * cells[target + k]
    return total


@inner_kernel
def _spread_row(
    states: States,
    weights: StateWeights,
    chart: BandedChart,
    state: int,
    start: int,
    outside: Floats,
    found: Expected,
) -> None:
    cells, (left, right) = chart.inside, _emitted(states, state)
    origin, low, stop = _row(states, chart, state, start)
    edges = range(states.edge_offsets[state], states.edge_offsets[state + 1])
    loop = NONE
    for edge in edges:
        loop = edge if right and states.targets[edge] == state else loop
    for end in range(stop - 1 if left or right else low - 1, low - 1, -1):
        uses = outside[origin + end] * cells[origin + end]
        found.emissions[state, _token(chart, start, left), _token(chart, end - 1, right)] += uses
        if left and right:
            found.pairs[start, end - 1] += uses
        outside[origin + end] *= _emission(weights, chart, state, left, right, start, end)
        if loop != NONE and end > low:
            share = outside[origin + end] * weights.edges[loop]
            outside[origin + end - 1] += share
            found.edges[loop] += share * cells[origin + end - 1]
    for edge in edges:
        second, weight = states.seconds[edge], weights.edges[edge]
        below, first, last = _row(states, chart, states.targets[edge], start + left)
        if second != NONE:
            for split in range(first, last):
                beside, near, far = _row(states, chart, second, split)
                factor = weight * cells[below + split]
                total = _pass_down(cells, outside, beside + near, origin + near, far - near, factor)
                outside[below + split] += weight * total
                found.edges[edge] += factor * total
        elif edge != loop:
            first, last = max(low, first + right), min(stop, last + right)
            total = _pass_down(
                cells, outside, below + first - right, origin + first, last - first, weight
            )
            found.edges[edge] += weight * total


@entry_kernel
def fill_outside(
    states: States, weights: StateWeights, chart: BandedChart, outside: Floats, found: Expected
) -> None:
    """`outside` must be zero, and the whole sequence must have a parse."""
    root = _row(states, chart, 0, 0)[0] + len(chart.tokens)
    outside[root] = 1 / chart.inside[root]
    for state in range(len(states.kinds)):
        gap = states.left_gaps[state]
        for start in range(chart.lows[gap], chart.highs[gap] + 1):
            _spread_row(states, weights, chart, state, start, outside, found)
