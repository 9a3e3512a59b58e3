"""Running a program: inside values forward, and their slopes (the outside values) backward.

The cells between a row's end and the next multiple of the vector are kept at zero, so every loop
takes whole vectors.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Floats
from syntagma.base.jit import entry_kernel, inline_kernel, inner_kernel
from syntagma.chart.lanes.program import BRACKET, JOIN, SCALE, Program
from syntagma.chart.requests import SAFE, Sentences, Spans
from syntagma.chart.simd import (
    VECTOR_BYTES,
    load,
    load_one,
    multiply_add,
    repeat,
    store,
    total,
    where_greater,
)

Cells = NDArray[Any]
_RUN = 8  # steps of one kind that are summed in registers, and so read their rows side by side


@inline_kernel
def _match(program: Program, text: Sentences, first: int, odds: Floats, cells: Cells) -> None:
    """Fill the terminals' rows from the sentences `first`, `first + 1`, ..., one a lane."""
    lanes, origins = program.shape.lanes, program.layout.origins
    for cell in range(0, program.n_matches, program.shape.vector):
        store(cells, cell, repeat(cells, 0.0))
    for lane in range(min(lanes, len(text.starts) - first)):
        cell = lane
        for position in range(text.starts[first + lane], text.ends[first + lane]):
            token = text.tokens[position]
            for match in range(text.match_offsets[token], text.match_offsets[token + 1]):
                cells[origins[1, text.matches[match]] + cell] = odds[position] if len(odds) else 1.0
            cell += lanes


@inline_kernel
def _four(steps: Cells, index: int | np.int64) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The cells of four ENDS steps, held in registers: most brackets over RNA have four."""
    a, b, c, d = steps[index], steps[index + 1], steps[index + 2], steps[index + 3]
    return (a.a, b.a, c.a, d.a), (a.b, b.b, c.b, d.b)


@inline_kernel
def _forward(program: Program, weights: Cells, cells: Cells) -> None:
    steps, zeros, vector = program.steps, repeat(cells, 0.0), VECTOR_BYTES // cells.itemsize
    first, fresh = 0, True

    def held(x: int) -> Any:
        return zeros if fresh else load(cells, first + x)

    def plus_ends(left: int, right: int, factor: Any) -> Any:
        return multiply_add(load(cells, left), load(cells, right), factor)

    def term(step: Any, x: int, joins: bool, sums: Any) -> Any:
        weight = load_one(weights, step.rule)
        factor = load(cells, step.b + x) * weight if joins else weight
        return multiply_add(load(cells, step.a + x), factor, sums)

    for row in program.rows:
        first, size, index = row.first, row.size, np.int64(row.first_step)
        while index < row.stop_step:
            step, fresh = steps[index], index == row.first_step
            kind, a, b, stop = step.kind, step.a, step.b, index + 1
            if kind != BRACKET:
                while stop < min(row.stop_step, index + _RUN) and steps[stop].kind == kind:
                    stop += 1
                for x in range(0, size, vector):
                    sums = held(x)
                    for k in range(np.uint64(index), np.uint64(stop)):
                        sums = term(steps[k], x, kind == JOIN, sums)
                    store(cells, first + x, sums)
            elif b == 4:
                lefts, rights = _four(steps, stop)
                for x in range(0, size, vector):
                    factor = zeros
                    for k in range(4):
                        factor = plus_ends(lefts[k] + x, rights[k] + x, factor)
                    store(cells, first + x, multiply_add(load(cells, a + x), factor, held(x)))
            else:
                for x in range(0, size, vector):
                    factor = zeros
                    for k in range(np.uint64(stop), np.uint64(stop + b)):
                        factor = plus_ends(steps[k].a + x, steps[k].b + x, factor)
                    store(cells, first + x, multiply_add(load(cells, a + x), factor, held(x)))
            index = stop + (b if kind == BRACKET else 0)
        if size % vector != 0:
            store(cells, first + size, zeros)
    store(cells, program.n_cells - vector, zeros)


@inner_kernel
def _forward_doubles(
    program: Program, weights: Floats, text: Sentences, first: int, odds: Floats, cells: Floats
) -> None:
    _match(program, text, first, odds, cells)
    _forward(program, weights, cells)


@inner_kernel
def _backward(
    program: Program, weights: Floats, cells: Floats, slopes: Floats, counts: Floats
) -> None:
    steps, zeros, vector = program.steps, repeat(cells, 0.0), VECTOR_BYTES // 8

    def add(cell: int, a: Any, b: Any) -> None:
        store(slopes, cell, multiply_add(a, b, load(slopes, cell)))

    for row in program.rows[::-1]:
        first, size, index = row.first, row.size, row.first_step
        while index < row.stop_step:
            step = steps[index]
            kind, a, b, rule = step.kind, step.a, step.b, step.rule
            weight, uses = repeat(cells, weights[rule]), zeros
            index += 1
            if kind == SCALE:
                for x in range(0, size, vector):
                    slope = load(slopes, first + x)
                    uses = multiply_add(slope, load(cells, a + x), uses)
                    if a >= program.n_matches:
                        add(a + x, slope, weight)
            elif kind == JOIN:
                for x in range(0, size, vector):
                    slope, left = load(slopes, first + x), load(cells, a + x)
                    by_right = slope * load(cells, b + x)
                    add(a + x, by_right, weight)
                    add(b + x, slope * weight, left)
                    if rule != 0:
                        uses = multiply_add(by_right, left, uses)
            else:
                for x in range(0, size, vector):
                    by_core, factor = load(slopes, first + x) * load(cells, a + x), zeros
                    for k in range(index, index + b):
                        ends = steps[np.uint64(k)]
                        matches, right = load(cells, ends.a + x), ends.b + x
                        add(right, by_core, matches)
                        factor = multiply_add(matches, load(cells, right), factor)
                    add(a + x, load(slopes, first + x), factor)
            index += b if kind == BRACKET else 0
            if rule != 0:
                counts[rule] += total(uses) * weights[rule]


@entry_kernel
def sum_sentences(
    program: Program,
    weights: Floats,
    text: Sentences,
    memory: tuple[Floats, Floats],
    bits: Floats,
    counts: Floats,
) -> None:
    """Each sentence's bits, or NaN if underflow may have spoilt them; and counts, unless empty."""
    cells, slopes = memory
    lanes, layout = program.shape.lanes, program.layout
    for first in range(0, len(bits), lanes):
        _forward_doubles(program, weights, text, first, weights[:0], cells)
        for cell in range(0, len(slopes), program.shape.vector):
            store(slopes, cell, repeat(slopes, 0.0))
        for sentence in range(first, min(first + lanes, len(bits))):
            length = text.ends[sentence] - text.starts[sentence]
            root = layout.origins[length, program.root] + sentence - first
            if layout.stops[length, program.root] == 0:
                bits[sentence] = -math.inf
            elif cells[root] > SAFE:
                bits[sentence] = math.log2(cells[root])
                if len(counts) > 0:
                    slopes[root] = text.weights[sentence] / cells[root]
            else:
                bits[sentence] = math.nan
        if len(counts) > 0:
            _backward(program, weights, cells, slopes, counts)


@inline_kernel
def _keep_best(
    program: Program, text: Sentences, first: int, cells: Cells, spans: Spans, tops: Floats
) -> None:
    """Write out the root's best width from each start, and each sentence's best odds or NaN."""
    shape, layout, zeros = program.shape, program.layout, repeat(cells, 0.0)
    scratch = program.n_cells
    widths = scratch + shape.starts * shape.lanes + shape.vector
    for x in range(0, shape.starts * shape.lanes, shape.vector):
        best, best_width = zeros, zeros
        for width in range(1, shape.max_width + 1):
            if x < layout.stops[width, program.root] * shape.lanes:
                value = load(cells, layout.origins[width, program.root] + x)
                best_width = where_greater(value, best, repeat(cells, width), best_width)
                # Adding 0 * value turns an overflow into a NaN that stays.
                best = multiply_add(zeros, value, where_greater(value, best, value, best))
        store(cells, scratch + x, best)
        store(cells, widths + x, best_width)
    for sentence in range(first, min(first + shape.lanes, len(tops))):
        x, top = sentence - first, 0.0
        for position in range(text.starts[sentence], text.stops[sentence]):
            odds = np.float64(cells[scratch + x])
            top = top if odds <= top or top != top else odds
            spans.bits[position] = np.log2(cells[scratch + x])
            spans.lengths[position] = cells[widths + x]
            x += shape.lanes
        tops[sentence] = top


@entry_kernel
def search_in_doubles(
    program: Program, weights: Cells, text: Sentences, cells: Cells, spans: Spans, tops: Floats
) -> None:
    for first in range(0, len(tops), program.shape.lanes):
        _forward_doubles(program, weights, text, first, spans.odds, cells)
        _keep_best(program, text, first, cells, spans, tops)


@entry_kernel
def search_in_singles(
    program: Program, weights: Cells, text: Sentences, cells: Cells, spans: Spans, tops: Floats
) -> None:
    for first in range(0, len(tops), program.shape.lanes):
        _match(program, text, first, spans.odds, cells)
        _forward(program, weights, cells)
        _keep_best(program, text, first, cells, spans, tops)
