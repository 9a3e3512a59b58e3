"""Reading a sentence's constituents off its inside values and their slopes."""

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import kernel
from syntagma.chart.lanes.program import Layout


@kernel
def read_constituents(
    layout: Layout, nodes: Ints, cells: Floats, slopes: Floats
) -> tuple[Longs, Floats]:
    """The start, end and place in `nodes` of each cell that a parse uses, and its expected uses."""
    size = 0
    for node in nodes:
        size += np.maximum(layout.stops[:, node] - layout.firsts[:, node], 0).sum()
    places, uses, count = np.empty((3, size), np.int64), np.empty(size), 0
    for width in range(1, len(layout.firsts)):
        for number, node in enumerate(nodes):
            for start in range(layout.firsts[width, node], layout.stops[width, node]):
                cell = layout.origins[width, node] + start
                uses[count] = cells[cell] * slopes[cell]
                if uses[count] > 0:
                    places[0, count], places[1, count] = start, start + width
                    places[2, count] = number
                    count += 1
    return places[:, :count], uses[:count]
