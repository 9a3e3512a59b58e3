"""Generalised search paths (Solan 2006, Algorithms 4 and 5).

Row k of the search path's members holds the class bootstrapped at offset k of the window. No class
stands at an anchor, so row 0 is free to hold the fillers of the open slot.
"""

import math

from syntagma.adios.mex_kernel import beats, elect, mex, productivity
from syntagma.adios.state import (
    BEGIN,
    END,
    PATIENCE,
    Classes,
    Criterion,
    PathGraph,
    SearchPath,
    Windows,
    wide,
)
from syntagma.adios.trie_kernel import admits, admitted, choices
from syntagma.adios.window_kernel import bucket, encountered, is_indexed, same_anchors
from syntagma.base.jit import inner_kernel
from syntagma.base.records import Records


@inner_kernel
def _clear(path: SearchPath, row: int) -> None:
    for member in range(path.sizes[row]):
        path.marks[path.members[row, member]] &= ~(1 << row)
    path.sizes[row] = 0


@inner_kernel
def _include(path: SearchPath, row: int, vertex: int) -> None:
    if not (path.marks[vertex] >> row) & 1:
        path.marks[vertex] |= 1 << row
        path.members[row, path.sizes[row]] = vertex
        path.sizes[row] += 1


@inner_kernel
def _width(windows: Windows, path: SearchPath, window: int) -> int:
    return min(windows.vertices.shape[1], path.bounds.length - window)


@inner_kernel
def _overlapping(windows: Windows, classes: Classes, omega: float, at: tuple[int, int]) -> int:
    """An entry of the class that best overlaps what is met at (position, offset), or 0.

    The class must hold the path's own vertex. Ties go to the larger, then to the newer.
    """
    position, offset = at
    paths = bucket(windows, position, wide(0), windows.vertices[position, 0]).size
    best, best_overlap = 0, omega
    entry = classes.latest[windows.vertices[position, offset]]
    while entry:
        start, size = classes.entries[entry].start, classes.entries[entry].size
        met = size if paths / size >= best_overlap else 0
        for other in range(start, start + size):
            if met / size < best_overlap:
                break
            if not encountered(windows, position, offset, classes.entries[other].member):
                met -= 1
        overlap = met / size
        if overlap > best_overlap or (
            overlap == best_overlap and size > classes.entries[best].size
        ):
            best, best_overlap = entry, overlap
        entry = classes.entries[entry].older
    return best


@inner_kernel
def bootstrap(
    windows: Windows, classes: Classes, path: SearchPath, criterion: Criterion, window: int
) -> None:
    """Put existing classes in a window's interior (Algorithm 5, lines 6 to 8 and 13)."""
    position = wide(path.positions[window])
    for offset in range(1, _width(windows, path, window) - 1):
        _clear(path, offset)
        found = classes.entries[_overlapping(windows, classes, criterion.omega, (position, offset))]
        for entry in range(found.start, found.start + found.size):
            member = classes.entries[entry].member
            if criterion.tuned or found.given or encountered(windows, position, offset, member):
                _include(path, offset, member)
        path.origins[offset] = found.start
        path.rows[window + offset] = offset if path.sizes[offset] > 1 else -1


@inner_kernel
def _exhausted(windows: Windows, path: SearchPath, window: int, slot: int) -> bool:
    """Count a search of a frame, a window less its slot, and say whether it is one too many.

    A frame on n paths costs n to search, so searching it from each of them would be quadratic.
    """
    mixed = slot
    for offset in range(_width(windows, path, window)):
        if offset != slot:
            general = path.rows[window + offset] >= 0
            mixed += END - path.origins[offset] if general else path.vertices[window + offset]
            mixed = (mixed + 3) * 2_654_435_761
            mixed ^= mixed >> 31
    visit, frame = windows.visits[mixed & (len(windows.visits) - 1)], mixed >> 32
    if visit.frame != frame:
        visit.frame, visit.searches = frame, 0
    visit.searches += 1
    return visit.searches > PATIENCE


@inner_kernel
def _shortest_lists(windows: Windows, path: SearchPath, window: int, slot: int) -> int:
    """The offset under whose vertices the fewest windows are listed."""
    position = wide(path.positions[window])
    best, fewest = 0, bucket(windows, position, wide(0), path.vertices[window]).size
    for offset in range(1, _width(windows, path, window) - 1):
        row = path.rows[window + offset]
        if offset != slot and (row < 0 or 2 * path.sizes[row] < fewest):
            listed = 0
            for choice in range(choices(path, window + offset)):
                vertex = admitted(path, window + offset, choice)
                listed += bucket(windows, position, offset, vertex).size
            if listed < fewest:
                best, fewest = offset, listed
    return best


@inner_kernel
def _fits_frame(windows: Windows, path: SearchPath, window: int, slot: int, other: int) -> bool:
    """Whether the window at the position `other` matches the path's everywhere but at `slot`."""
    if not same_anchors(windows, wide(path.positions[window]), other):
        return False
    for offset in range(1, _width(windows, path, window) - 1):
        if offset != slot and not admits(path, window + offset, windows.vertices[other, offset]):
            return False
    return True


@inner_kernel
def _gather_fillers(windows: Windows, path: SearchPath, window: int, slot: int) -> None:
    """Row 0 becomes the vertices at `slot` of the paths that match the rest of the window."""
    position, pivot = wide(path.positions[window]), _shortest_lists(windows, path, window, slot)
    _clear(path, wide(0))
    for choice in range(choices(path, window + pivot)):
        vertex = admitted(path, window + pivot, choice)
        other = wide(bucket(windows, position, pivot, vertex).head)
        while other:
            if _fits_frame(windows, path, window, slot, other):
                _include(path, wide(0), windows.vertices[other, slot])
            other = wide(windows.links[other, pivot].later)


@inner_kernel
def _reuse(classes: Classes, path: SearchPath, omega: float, vertex: int) -> None:
    """Widen the fillers to a class that holds them all, unless they are a class already.

    They must make up a share omega of it, unless it was given. The largest wins, then the newest.
    """
    fillers, best = path.sizes[0], 0
    entry = classes.latest[vertex]
    while entry:
        start, size = classes.entries[entry].start, classes.entries[entry].size
        if fillers <= size and (fillers / size >= omega or classes.entries[entry].given):
            held = 0
            for other in range(start, start + size):
                held += path.marks[classes.entries[other].member] & 1
            if held == size:
                return
            if held == fillers and size > classes.entries[best].size:
                best = entry
        entry = classes.entries[entry].older
    found = classes.entries[best]
    for other in range(found.start, found.start + found.size):
        _include(path, wide(0), classes.entries[other].member)


@inner_kernel
def open_slot(
    windows: Windows, classes: Classes, path: SearchPath, criterion: Criterion, at: tuple[int, int]
) -> bool:
    """Generalise the path at (window, slot). False if no other vertex fills the slot."""
    window, slot = at
    _gather_fillers(windows, path, window, slot)
    if path.sizes[0] < 2:
        return False
    if criterion.tuned:
        _reuse(classes, path, criterion.omega, path.vertices[window + slot])
    path.rows[window + slot] = 0
    return True


@inner_kernel
def _offer_slot(
    graph: PathGraph,
    path: SearchPath,
    criterion: Criterion,
    leader: Records,
    span: tuple[int, int],
    at: tuple[int, int],
) -> None:
    """Offer as leader the significant spans inside `span` that hold the open (window, slot)."""
    (first, stop), (window, slot) = span, at
    if not beats(
        criterion, leader, stop - first, productivity(path, first, stop - first), -math.inf
    ):
        return
    mex(graph, path, criterion, first, window + slot)
    for start in range(first, window + slot + 1):
        if elect(path, criterion, leader, start, (window + slot, stop)):
            leader.window, leader.slot = window, slot


@inner_kernel
def generalise(
    graph: PathGraph,
    windows: Windows,
    classes: Classes,
    path: SearchPath,
    criterion: Criterion,
    leader: Records,
) -> None:
    """Find the leading pattern of all windows and slots; leave the path generalised for it."""
    for window in range(path.bounds.first, path.bounds.last + 1):
        position = wide(path.positions[window])
        if not is_indexed(windows, position):
            continue
        paths = bucket(windows, position, wide(0), path.vertices[window]).size
        width = _width(windows, path, window)
        if paths < 2 or (width < windows.vertices.shape[1] and not criterion.tuned):
            continue
        first = window + 1 if path.vertices[window] == BEGIN else window
        last = window + width - 1
        stop = last if path.vertices[last] == END else last + 1
        if criterion.tuned and stop - first < leader.length:
            continue
        bootstrap(windows, classes, path, criterion, window)
        for slot in range(1, width - 1):
            if paths > PATIENCE and _exhausted(windows, path, window, slot):
                continue
            bootstrapped = path.rows[window + slot]
            if open_slot(windows, classes, path, criterion, (window, slot)):
                _offer_slot(graph, path, criterion, leader, (first, stop), (window, slot))
            path.rows[window + slot] = bootstrapped
        for index in range(window, window + width):
            path.rows[index] = -1
    if leader.length:
        window, slot = wide(leader.window), wide(leader.slot)
        bootstrap(windows, classes, path, criterion, window)
        open_slot(windows, classes, path, criterion, (window, slot))
