"""What the lane kernels read: a grammar's plan, and its program for one shape of input.

A row is a node at one width, over a range of starts. Its cells lie start by start, and within a
start lane by lane, a lane being one sequence of a batch. So each step is a loop over memory in
order, and the bounds on each nonterminal's length and surroundings cost nothing at run time.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Ints, Longs

# A term is (kind, a, b, rule). Rules count from 1, and rule 0 has weight 1.
SCALE = 0  # weight * a
JOIN = 1  # weight * a * b, over adjacent spans
BRACKET = 2  # a, without its first and last token, times the sum of the next b terms
ENDS = 3  # a on the first token * b on the last


class Plan(NamedTuple):
    """Nodes in an order in which each follows those that it needs over the same span."""

    offsets: Ints
    terms: Ints
    nodes: Ints  # [nonterminal]
    n_terminals: int
    n_narrow: int  # the first so many nodes span one token only
    root: int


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
    searching: bool  # only the root's rows need to last


class Layout(NamedTuple):
    """[width, node]: the row covers starts `firsts:stops`, and start 0 would be at `origins`."""

    firsts: Ints
    stops: Ints
    origins: Longs
    reaches: Ints  # [node]: how much wider than it the rows that read it can be


class Program(NamedTuple):
    shape: Shape
    layout: Layout
    rows: NDArray[np.void]
    steps: NDArray[np.void]
    root: int
    n_matches: int  # the terminals' rows fill the first so many cells
    n_cells: int
