"""The passes over a plan that find its rows and write their steps."""

from syntagma.base.arrays import Bools, Ints
from syntagma.base.jit import entry_kernel, inline_kernel
from syntagma.chart.lanes.program import BRACKET, ENDS, JOIN, SCALE, Layout, Plan, Shape


@inline_kernel
def _splits(widths: Ints, a: int, b: int, width: int) -> tuple[int, int]:
    """The range of widths of `a` that the least and greatest widths of both halves allow."""
    low = max(widths[a, 0], width - widths[b, 1], 1)
    return low, min(widths[a, 1], width - widths[b, 0], width - 1) + 1


@entry_kernel
def find_widths(plan: Plan, derives: Bools, widths: Ints) -> None:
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
def find_ranges(plan: Plan, shape: Shape, derives: Bools, widths: Ints, layout: Layout) -> int:
    """Top down: the starts at which each row is needed. Returns the number of steps."""
    firsts, stops, width = layout.firsts, layout.stops, 0

    def cover(below: int, node: int, first: int, stop: int) -> None:
        firsts[below, node] = min(firsts[below, node], first)
        stops[below, node] = max(stops[below, node], stop)
        layout.reaches[node] = max(layout.reaches[node], width - below)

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
def write_steps(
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
