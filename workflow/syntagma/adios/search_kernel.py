"""The search for the next pattern, and the rewiring of the graph (Solan 2006, Algorithm 3)."""

from typing import NamedTuple

from syntagma.adios.generalise_kernel import generalise
from syntagma.adios.mex_kernel import elect, load, mex, tested
from syntagma.adios.state import (
    REACH,
    Classes,
    Criterion,
    PathGraph,
    SearchPath,
    Windows,
    wide,
)
from syntagma.adios.trie_kernel import lift, make_room, sink
from syntagma.adios.window_kernel import enter, withdraw
from syntagma.base.arrays import Ints, Longs
from syntagma.base.jit import entry_kernel, inner_kernel
from syntagma.base.records import Records


class Derivation(NamedTuple):
    """Every rewired occurrence, in the order of rewiring."""

    spans: Ints  # its first position, and the one after its last
    children: Ints  # the vertices that it replaced, flat
    used: Records  # how much of `spans` and of `children` is filled


@entry_kernel
def next_pattern(
    graph: PathGraph,
    windows: Windows,
    classes: Classes,
    path: SearchPath,
    criterion: Criterion,
    leader: Records,
    stretches: Longs,
    turn: int,
) -> int:
    """Search from `turn` on until a path has a leading pattern, and return the turn to resume at.

    Each stretch has two turns. The thesis distils and then generalises; the tuned procedure
    generalises, and distils only if that found nothing.
    """
    leader.length = 0
    while turn < 2 * len(stretches) and not leader.length:
        generalising = (turn % 2 == 0) == criterion.tuned
        start, stop = stretches[turn // 2, 0], stretches[turn // 2, 1]
        turn += 1
        if (generalising and not len(windows.buckets)) or not load(graph, path, start, stop):
            continue
        if generalising:
            generalise(graph, windows, classes, path, criterion, leader)
        else:
            first, last = wide(path.bounds.first), wide(path.bounds.last)
            mex(graph, path, criterion, first, last)
            for start in range(first, last + 1):
                elect(path, criterion, leader, start, (start, start + REACH))
    return turn + turn % 2 if criterion.tuned else turn


@entry_kernel
def keep_significant(
    graph: PathGraph, path: SearchPath, criterion: Criterion, rows: Ints, starts: Ints
) -> None:
    """Mode B: zero the `starts` at which the pattern, whose classes are `rows`, fails MEX."""
    offset = len(rows) - 1
    for occurrence in range(len(starts)):
        position = wide(starts[occurrence])
        load(graph, path, position, position + 1)
        first = wide(path.bounds.first)
        for part in range(len(rows)):
            path.rows[first + part] = rows[part]
        mex(graph, path, criterion, first, first)
        if offset >= tested(path, first) or path.log_p[first, offset] >= criterion.log_alpha:
            starts[occurrence] = 0


@inner_kernel
def _refile(graph: PathGraph, windows: Windows, start: int) -> None:
    """Bring up to date the positions whose sub-paths or windows run into a new vertex."""
    position = start
    for distance in range(REACH):
        place = graph.positions[position]
        if place.depth > distance:
            node = lift(graph, position, distance)
            place.ahead = start
            sink(graph, position, node)
        if distance < windows.vertices.shape[1]:
            withdraw(windows, position)
            enter(graph, windows, position)
        position = wide(place.previous)
        if not position:
            break


@entry_kernel
def rewire(
    graph: PathGraph,
    windows: Windows,
    derivation: Derivation,
    starts: Ints,
    length: int,
    vertex: int,
) -> int:
    """Replace the `length` vertices from each of the sorted `starts` by `vertex`.

    Of two overlapping occurrences the first wins. Returns how many were replaced.
    """
    used = derivation.used
    before = used.spans
    for occurrence in range(len(starts)):
        start = wide(starts[occurrence])
        place = graph.positions[start]
        if not place.leaf:
            continue
        make_room(graph)
        position = start
        for part in range(length):
            derivation.children[used.children] = graph.positions[position].vertex
            used.children += 1
            if part:
                lift(graph, position, wide(0))
                if len(windows.buckets):
                    withdraw(windows, position)
            position = wide(graph.positions[position].next)
        derivation.spans[used.spans, 0] = start
        derivation.spans[used.spans, 1] = position
        used.spans += 1
        place.vertex, place.next = vertex, position
        graph.positions[position].previous = start
        _refile(graph, windows, start)
    return used.spans - before
