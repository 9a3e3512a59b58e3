"""The arrays that a learner's kernels share.

A *position* is one step of one path. Positions, trie nodes and class entries are numbered from 1,
so that 0 means none and fresh arrays need no filling.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.records import Records, records

BEGIN, END = -1, -2
ROOT = 1
REACH = 40  # the longest sub-path that MEX counts
STRETCH = 256  # a longer path is searched this many positions at a time
PATIENCE = 64  # how often in one pass the same frame is searched

# A stored int32 is widened before it is passed on, so that each kernel compiles once.
wide: Callable[[Any], int] = np.int64  # type: ignore[assignment]


def table_size(entries: int) -> int:
    return 1 << max(entries, 16).bit_length()


class PathGraph(NamedTuple):
    """The paths as linked lists, under a burst trie that counts their sub-paths.

    Each live position waits at one `leaf`, which spells the first `depth` vertices from there;
    `ahead` is the position after them, and `later` and `earlier` link the leaf's positions.
    """

    positions: Records
    nodes: Records
    table: Ints  # chains of nodes, by the hash of their parent and vertex
    frontier: Ints  # two rows of nodes and negated positions: where a sub-path's occurrences are
    used: Longs  # its one cell counts the nodes


def empty_graph(size: int) -> PathGraph:
    return PathGraph(
        records(size, "vertex next previous leaf depth ahead later earlier"),
        records(2 * size + 8 * REACH, "vertex parent count head child sibling fanout collision"),
        np.zeros(table_size(size), np.int32),
        np.zeros((2, size), np.int32),
        np.zeros(1, np.int64),
    )


class Windows(NamedTuple):
    """Every context window, listed under its two anchors and the vertex at each offset."""

    vertices: Ints  # [position, offset]
    links: Records  # [position, offset]
    buckets: Records  # [offset, hash]
    visits: Records  # by hash, how often this pass has searched each common frame


def empty_windows(size: int, width: int) -> Windows:
    """A width of 0 indexes nothing."""
    offsets = max(width - 1, 0)
    return Windows(
        np.zeros((size, width), np.int32),
        records((size, offsets), "later earlier"),
        records((offsets, table_size(size // 2)), "head size"),
        records(table_size(size // 4 if width else 0), "frame searches"),
    )


class Classes(NamedTuple):
    """The pool of equivalence classes. A class is the run of `size` entries from `start`."""

    entries: Records
    latest: Ints  # each vertex's newest entry; `older` leads to its others


def class_entries(size: int) -> Records:
    return records(size, "member start size given older")


class SearchPath(NamedTuple):
    """A stretch of one path, with its margins, perhaps generalised.

    Index i admits `vertices[i]` alone if `rows[i]` is negative, and otherwise the first
    `sizes[rows[i]]` of `members[rows[i]]`. Bit r of `marks[v]` says that v is in row r.
    """

    bounds: Records  # its `length`, and the `first` and `last` index at which a pattern may start
    vertices: Ints
    positions: Ints
    rows: Ints
    members: Ints
    sizes: Ints
    origins: Ints  # the class that each row came from
    marks: Ints
    counts: Ints  # [i, k] is l(e_i; e_i+k) for k < extents[i]; past that only this path is left
    extents: Ints
    right: Floats  # by end index, the smallest log B of a drop in P_R so far
    log_p: Floats  # [i, k] is the larger log B on the two sides of (e_i; e_i+k)


def empty_search_path(width: int, vertices: int) -> SearchPath:
    length = STRETCH + 2 * REACH + 1
    return SearchPath(
        records(1, "length first last")[0],
        np.zeros(length, np.int32),
        np.zeros(length, np.int32),
        np.zeros(length, np.int32),
        np.zeros((width, vertices), np.int32),
        np.zeros(width, np.int32),
        np.zeros(width, np.int32),
        np.zeros(vertices + 2, np.int32),  # BEGIN and END wrap round to the last two
        np.zeros((length, REACH), np.int32),
        np.zeros(length, np.int32),
        np.zeros(length),
        np.zeros((length, REACH)),
    )


class Criterion(NamedTuple):
    eta: float
    log_alpha: float
    omega: float
    tuned: bool
    productive: bool
    log_factorials: Floats


def no_leader() -> Records:
    """The leading pattern of a search path, and the window and slot that generalised it."""
    return records(1, "start length window slot", "productivity log_p")[0]
