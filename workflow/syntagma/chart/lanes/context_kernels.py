"""Counts by context, read off a chart whose slopes are filled."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Floats, Ints
from syntagma.base.jit import entry_kernel
from syntagma.chart.lanes.program import Program

Indices = NDArray[np.uint32]


class Families(NamedTuple):
    """Rules that differ only in their outer terminals, and the uses of nonterminals in them."""

    nodes: Ints  # [family], grouped by nonterminal
    ranks: Indices  # [family, first terminal, last terminal]: the rule, among its nonterminal's
    use_nodes: Ints
    use_families: Ints  # [use]: the range of families of the nonterminal that is used
    slots: Indices  # [use, terminal before, terminal after]: the context's first slot


@entry_kernel
def count_contexts(
    program: Program,
    families: Families,
    codes: Indices,
    memory: tuple[Floats, Floats],
    counts: Floats,
) -> None:
    """`codes` holds the terminals as a row would, with one more start at each end."""
    cells, slopes = memory
    layout, lanes = program.layout, program.shape.lanes
    for width in range(1, program.shape.max_width + 1):
        for use in range(len(families.use_nodes)):
            node = families.use_nodes[use]
            first, stop = layout.firsts[width, node] * lanes, layout.stops[width, node] * lanes
            above, slots = layout.origins[width, node], families.slots[use]
            for family in range(families.use_families[use, 0], families.use_families[use, 1]):
                if first >= stop or layout.stops[width, families.nodes[family]] == 0:
                    continue
                below, ranks = layout.origins[width, families.nodes[family]], families.ranks[family]
                for x in range(first, stop):
                    slot = slots[codes[x], codes[x + (width + 1) * lanes]]
                    slot += ranks[codes[x + lanes], codes[x + width * lanes]]
                    counts[slot] += slopes[above + x] * cells[below + x]
