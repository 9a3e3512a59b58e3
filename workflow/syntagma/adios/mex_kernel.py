"""The MEX criterion on one search path (Solan 2006, section 3.1)."""

import math

from syntagma.adios.state import (
    BEGIN,
    END,
    REACH,
    ROOT,
    Criterion,
    PathGraph,
    SearchPath,
    wide,
)
from syntagma.adios.trie_kernel import advance, choices, make_room
from syntagma.base.jit import inner_kernel
from syntagma.base.records import Records


@inner_kernel
def load(graph: PathGraph, path: SearchPath, start: int, stop: int) -> bool:
    """Read the live positions of [start, stop) and their margins. False if there are none."""
    make_room(graph)
    positions, bounds = graph.positions, path.bounds
    while start < stop and not positions[start].leaf:
        start += 1
    if start == stop:
        return False
    position, bounds.first = start, 0
    while bounds.first < REACH and positions[position].previous:
        position = positions[position].previous
        bounds.first += 1
    index, bounds.last = 0, bounds.first
    while position and index <= bounds.last + REACH:
        path.vertices[index], path.positions[index] = positions[position].vertex, position
        path.rows[index] = -1
        if start <= position < stop:
            bounds.last = index
        position = positions[position].next
        index += 1
    bounds.length = index
    return True


@inner_kernel
def log_tail(criterion: Criterion, continuing: int, arriving: int, before: int) -> float:
    """log B of eq. 3.4, for three successive path counts; 0 unless the drop is significant."""
    x, n = wide(continuing), wide(arriving)
    if x * before >= criterion.eta * (n * n):
        return 0.0
    p = criterion.eta * n / before
    if p >= 1:
        return -math.inf
    factorials = criterion.log_factorials
    last = factorials[n] - factorials[x] - factorials[n - x]
    last += x * math.log(p) + (n - x) * math.log1p(-p)
    if last >= criterion.log_alpha:
        return 0.0
    # The terms fall away geometrically below the last, so they are summed relative to it.
    total = term = 1.0
    while x > 0 and term > 1e-16:
        term *= x * (1 - p) / ((n - x + 1) * p)
        total += term
        x -= 1
    return last + math.log(total)


@inner_kernel
def _count_from(graph: PathGraph, path: SearchPath, start: int) -> None:
    graph.frontier[start & 1, 0] = ROOT
    size, extent = wide(1), 0
    while extent < min(REACH, path.bounds.length - start):
        size, count = advance(graph, path, start + extent, size)
        if count < 2:
            break
        path.counts[start, extent] = count
        extent += 1
    path.extents[start] = extent


@inner_kernel
def _count(path: SearchPath, start: int, offset: int) -> int:
    return path.counts[start, offset] if offset < path.extents[start] else 1


@inner_kernel
def tested(path: SearchPath, start: int) -> int:
    """`path.log_p[start]` is set from offset 1 up to, but not at, this one."""
    return min(path.extents[start], REACH - 1, path.bounds.length - start)


@inner_kernel
def mex(graph: PathGraph, path: SearchPath, criterion: Criterion, first: int, last: int) -> None:
    """Fill `path.log_p` for the spans that start from `first` to `last`.

    A span is significant when P_R, started at or before its first vertex, drops after its last,
    and P_L, started at or after its last, drops before its first.
    """
    origin = min(last + 2, path.bounds.length)
    while origin > 0:
        origin -= 1
        _count_from(graph, path, origin)
        if origin < first and origin + path.extents[origin] <= first + 1:
            break
    for end in range(first, min(last + REACH, path.bounds.length)):
        path.right[end] = 0.0
    for start in range(origin, last + 1):
        left = 0.0
        for offset in range(tested(path, start) - 1, max(0, first - start), -1):
            end, count = start + offset, path.counts[start, offset]
            if path.vertices[end] != END:
                edge = criterion.tuned and path.vertices[end + 1] == END
                onward = 0 if edge else _count(path, start, offset + 1)
                tail = log_tail(criterion, onward, count, path.counts[start, offset - 1])
                path.right[end] = min(path.right[end], tail)
            if start >= first and path.vertices[start] != BEGIN:
                edge = criterion.tuned and path.vertices[start - 1] == BEGIN
                onward = 0 if edge else _count(path, start - 1, offset + 1)
                tail = log_tail(criterion, onward, count, path.counts[start + 1, offset - 1])
                left = min(left, tail)
            path.log_p[start, offset] = max(left, path.right[end])


@inner_kernel
def productivity(path: SearchPath, start: int, length: int) -> float:
    """How many strings of vertices a span admits."""
    strings = 1.0
    for index in range(start, start + length):
        strings *= choices(path, index)
    return strings


@inner_kernel
def beats(criterion: Criterion, leader: Records, length: int, strings: float, log_p: float) -> bool:
    if not leader.length:
        return True
    if criterion.tuned and length != leader.length:
        return length > leader.length
    if not criterion.tuned and log_p != leader.log_p:
        return log_p < leader.log_p
    if criterion.productive and strings != leader.productivity:
        return strings > leader.productivity
    return log_p < leader.log_p if criterion.tuned else length > leader.length


@inner_kernel
def elect(
    path: SearchPath, criterion: Criterion, leader: Records, start: int, ends: tuple[int, int]
) -> bool:
    """Offer as leader the significant spans from `start` whose last index is in range(*ends)."""
    changed = False
    for offset in range(max(1, ends[0] - start), min(tested(path, start), ends[1] - start)):
        log_p = path.log_p[start, offset]
        if log_p < criterion.log_alpha:
            strings = productivity(path, start, offset + 1)
            if beats(criterion, leader, offset + 1, strings, log_p):
                leader.start, leader.length = start, offset + 1
                leader.productivity, leader.log_p = strings, log_p
                changed = True
    return changed
