"""A plan unrolled for one shape of input: only the rows, and parts of rows, that the root needs.

A row is a node at one width, over a range of starts. Its cells lie start by start, and within a
start lane by lane, a lane being one sequence of a batch. So each step is a loop over memory in
order, and the bounds on each nonterminal's length and surroundings cost nothing at run time.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from syntagma.arrays import Bools, Ints, Longs
from syntagma.chart.compiling import entry_kernel, inline_kernel
from syntagma.chart.lanes.terms import BRACKET, ENDS, JOIN, SCALE, Plan

# A row's cells are the sum of its steps. A step is a term, with cells in place of nodes.
ROW = np.dtype([("first", "u4"), ("size", "u4"), ("first_step", "u4"), ("stop_step", "u4")], True)
STEP = np.dtype([("kind", "u4"), ("a", "u4"), ("b", "u4"), ("rule", "u4")], True)


class Shape(NamedTuple):
    """The root is wanted at these widths and the first `starts` starts, within `length` tokens."""

    length: int
    starts: int
    min_width: int
    max_width: int
    lanes: int
    vector: int  # rows are padded to a multiple of this many cells


class Layout(NamedTuple):
    """[width, node]: the row covers starts `firsts:stops`, and start 0 would be at `origins`."""

    firsts: Ints
    stops: Ints
    origins: Longs


class Program(NamedTuple):
    shape: Shape
    layout: Layout
    rows: NDArray[np.void]
    steps: NDArray[np.void]
    root: int
    n_matches: int  # the terminals' rows fill the first so many cells
    n_cells: int


def schedule(plan: Plan, shape: Shape, max_bytes: int) -> Program | None:
    """The program, or None if it and its cells would take more memory than allowed."""
    size = shape.max_width + 1, len(plan.offsets) - 1
    if 17 * size[0] * size[1] > max_bytes:
        return None
    derives, widths = np.zeros(size, bool), np.zeros((size[1], 2), np.int32)
    layout = Layout(
        np.full(size, shape.length, np.int32), np.zeros(size, np.int32), np.zeros(size, np.int64)
    )
    _find_widths(plan, derives, widths)
    n_steps = _find_ranges(plan, shape, derives, widths, layout)
    cells = np.maximum(layout.stops - layout.firsts, 0).astype(np.int64) * shape.lanes
    padded = -(-cells // shape.vector) * shape.vector
    ends = padded.cumsum().reshape(size)
    if 16 * (n_steps + int(ends[-1, -1])) > max_bytes:
        return None
    layout.origins[:] = ends - padded - layout.firsts * shape.lanes
    rows = np.empty((np.count_nonzero(cells) - plan.n_terminals, 4), np.int32)
    steps = np.empty((n_steps, 4), np.int32)
    _write_steps(plan, shape.lanes, derives, widths, layout, rows, steps)
    sizes = int(ends[1, plan.n_terminals - 1]), int(ends[-1, -1]) + shape.vector
    return Program(shape, layout, rows.view(ROW)[:, 0], steps.view(STEP)[:, 0], plan.root, *sizes)


@inline_kernel
def _splits(widths: Ints, a: int, b: int, width: int) -> tuple[int, int]:
    """The range of widths of `a` that the least and greatest widths of both halves allow."""
    low = max(widths[a, 0], width - widths[b, 1], 1)
    return low, min(widths[a, 1], width - widths[b, 0], width - 1) + 1


@entry_kernel
def _find_widths(plan: Plan, derives: Bools, widths: Ints) -> None:
    """Bottom up: the widths that each node can have, and their least and greatest."""
    for width in range(1, len(derives)):
        for node in range(0 if width == 1 else plan.n_narrow, len(widths)):
            found = node < plan.n_terminals
            for term in range(plan.offsets[node], plan.offsets[node + 1]):
                kind, a, b = plan.terms[term, 0], plan.terms[term, 1], plan.terms[term, 2]
                if kind == SCALE:
                    found |= derives[width, a]
                elif kind == BRACKET:
                    found |= width > 2 and derives[width - 2, a]
                elif kind == JOIN:
                    low, high = _splits(widths, a, b, width)
                    for split in range(low, high):
                        found |= derives[split, a] and derives[width - split, b]
            if found:
                derives[width, node] = True
                widths[node, 0], widths[node, 1] = widths[node, 0] or width, width


@entry_kernel
def _find_ranges(plan: Plan, shape: Shape, derives: Bools, widths: Ints, layout: Layout) -> int:
    """Top down: the starts at which each row is needed. Returns the number of steps."""
    firsts, stops = layout.firsts, layout.stops

    def cover(width: int, node: int, first: int, stop: int) -> None:
        firsts[width, node] = min(firsts[width, node], first)
        stops[width, node] = max(stops[width, node], stop)

    for terminal in range(plan.n_terminals):
        firsts[1, terminal], stops[1, terminal] = 0, shape.length
    n_steps = 0
    for width in range(shape.max_width, 0, -1):
        if width >= shape.min_width and derives[width, plan.root]:
            cover(width, plan.root, 0, min(shape.starts, shape.length - width + 1))
        for node in range(len(widths) - 1, -1 if width == 1 else plan.n_narrow - 1, -1):
            first, stop = firsts[width, node], stops[width, node]
            if first >= stop:
                continue
            inside = False
            for term in range(plan.offsets[node], plan.offsets[node + 1]):
                kind, a, b = plan.terms[term, 0], plan.terms[term, 1], plan.terms[term, 2]
                if kind == SCALE and derives[width, a]:
                    cover(width, a, first, stop)
                    n_steps += 1
                elif kind == BRACKET:
                    inside = width > 2 and derives[width - 2, a]
                    if inside:
                        cover(width - 2, a, first + 1, stop + 1)
                        n_steps += 1 + b
                elif kind == ENDS and inside:
                    cover(1, b, first + width - 1, stop + width - 1)
                elif kind == JOIN:
                    low, high = _splits(widths, a, b, width)
                    for split in range(low, high):
                        if derives[split, a] and derives[width - split, b]:
                            cover(split, a, first, stop)
                            cover(width - split, b, first + split, stop + split)
                            n_steps += 1
    return n_steps


@entry_kernel
def _write_steps(
    plan: Plan, lanes: int, derives: Bools, widths: Ints, layout: Layout, rows: Ints, steps: Ints
) -> None:
    origins = layout.origins
    n_rows, n_steps = 0, 0

    def write(term: int, a: int, b: int) -> None:
        nonlocal n_steps
        steps[n_steps, 0], steps[n_steps, 3] = plan.terms[term, 0], plan.terms[term, 3]
        steps[n_steps, 1], steps[n_steps, 2] = a, b
        n_steps += 1

    for width in range(1, len(derives)):
        for node in range(plan.n_terminals if width == 1 else plan.n_narrow, len(widths)):
            first, stop = layout.firsts[width, node] * lanes, layout.stops[width, node] * lanes
            if first >= stop:
                continue
            rows[n_rows, 0], rows[n_rows, 1] = origins[width, node] + first, stop - first
            rows[n_rows, 2] = n_steps
            inside = False
            for term in range(plan.offsets[node], plan.offsets[node + 1]):
                kind, a, b = plan.terms[term, 0], plan.terms[term, 1], plan.terms[term, 2]
                if kind == SCALE and derives[width, a]:
                    write(term, origins[width, a] + first, 0)
                elif kind == BRACKET:
                    inside = width > 2 and derives[width - 2, a]
                    if inside:
                        write(term, origins[width - 2, a] + first + lanes, b)
                elif kind == ENDS and inside:
                    write(term, origins[1, a] + first, origins[1, b] + first + (width - 1) * lanes)
                elif kind == JOIN:
                    low, high = _splits(widths, a, b, width)
                    for split in range(low, high):
                        if derives[split, a] and derives[width - split, b]:
                            right = origins[width - split, b] + first + split * lanes
                            write(term, origins[split, a] + first, right)
            rows[n_rows, 3] = n_steps
            n_rows += 1
