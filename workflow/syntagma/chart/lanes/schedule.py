"""A plan unrolled for one shape of input: only the rows, and parts of rows, that the root needs."""

import numpy as np

from syntagma.base.arrays import Ints, Longs
from syntagma.chart.lanes.program import ROW, STEP, Layout, Plan, Program, Shape
from syntagma.chart.lanes.schedule_kernels import find_ranges, find_widths, write_steps


def schedule(plan: Plan, shape: Shape, max_bytes: int) -> Program | None:
    """The program, or None if it and its cells would take more memory than allowed."""
    size = shape.max_width + 1, len(plan.offsets) - 1
    if 64 * size[0] * size[1] > max_bytes:
        return None
    derives, widths = np.zeros(size, bool), np.zeros((size[1], 2), np.int32)
    firsts, stops = np.full(size, shape.length, np.int32), np.zeros(size, np.int32)
    layout = Layout(firsts, stops, np.zeros(size, np.int64), np.zeros(size[1], np.int32))
    find_widths(plan, derives, widths)
    n_steps = find_ranges(plan, shape, derives, widths, layout)
    cells = np.maximum(stops - firsts, 0).astype(np.int64) * shape.lanes
    padded = -(-cells // shape.vector) * shape.vector
    if shape.searching:
        layout.reaches[plan.root] = shape.max_width
        places, n_cells = _in_rings(padded, layout.reaches, shape.vector)
    else:
        places, n_cells = padded.cumsum().reshape(size) - padded, int(padded.sum())
    if 16 * n_steps + (8 if shape.searching else 16) * n_cells > min(max_bytes, 2**33):
        return None
    layout.origins[:] = places - firsts * shape.lanes
    rows = np.empty((np.count_nonzero(cells) - plan.n_terminals, 4), np.int32)
    steps = np.empty((n_steps, 4), np.int32)
    write_steps(plan, shape.lanes, derives, widths, layout, rows, steps)
    n_matches = int((places + padded)[1, plan.n_terminals - 1])
    code = rows.view(ROW)[:, 0], steps.view(STEP)[:, 0]
    return Program(shape, layout, *code, plan.root, n_matches, n_cells + shape.vector)


def _in_rings(padded: Longs, reaches: Ints, vector: int) -> tuple[Longs, int]:
    """Places for the rows, and the cells in all, when a row may overwrite one that is done with."""
    ranks = np.cumsum(padded > 0, axis=0) - 1
    n_slots = np.minimum(ranks[-1], reaches) + 1
    slot_sizes = padded.max(axis=0) + vector
    ends = np.cumsum(n_slots * slot_sizes)
    return ends - (n_slots - ranks % np.maximum(n_slots, 1)) * slot_sizes, int(ends[-1])
