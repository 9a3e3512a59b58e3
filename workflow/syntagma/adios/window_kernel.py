"""The index of context windows, which finds a slot's fillers without reading the corpus.

A window's first and last vertices are its anchors. A whole path that is shorter than the window is
one window, padded with END, END - 1, and so on, so that its last anchor tells its length.
"""

from syntagma.adios.state import BEGIN, END, PathGraph, Windows, wide
from syntagma.base.jit import entry_kernel, inner_kernel
from syntagma.base.records import Records

_ABSENT = END  # as a first anchor, which END never is


@inner_kernel
def bucket(windows: Windows, position: int, offset: int, vertex: int) -> Records:
    """The list that holds the windows with the anchors of `position` and `vertex` at `offset`."""
    anchors = windows.vertices[position, 0] * 1_000_003 + windows.vertices[position, -1]
    mixed = (anchors * 998_244_353 + vertex) * 2_654_435_761
    return windows.buckets[offset, (mixed ^ (mixed >> 29)) & (windows.buckets.shape[1] - 1)]


@inner_kernel
def same_anchors(windows: Windows, position: int, other: int) -> bool:
    vertices = windows.vertices
    return vertices[position, 0] == vertices[other, 0] and (
        vertices[position, -1] == vertices[other, -1]
    )


@inner_kernel
def is_indexed(windows: Windows, position: int) -> bool:
    return windows.vertices[position, 0] != _ABSENT


@inner_kernel
def enter(graph: PathGraph, windows: Windows, position: int) -> None:
    """Index the window that starts at a position, if one does."""
    vertices, width = windows.vertices[position], windows.vertices.shape[1]
    step, length = position, 0
    for offset in range(width):
        if step:
            vertices[offset] = graph.positions[step].vertex
            step, length = graph.positions[step].next, length + 1
        else:
            vertices[offset] = vertices[offset - 1] - 1
    whole_path = vertices[0] == BEGIN and vertices[length - 1] == END
    if length < (4 if whole_path else width):
        vertices[0] = _ABSENT
        return
    for offset in range(width - 1):
        listed = bucket(windows, position, offset, vertices[offset])
        link = windows.links[position, offset]
        link.later, link.earlier = listed.head, 0
        windows.links[listed.head, offset].earlier = position
        listed.head = position
        listed.size += 1


@inner_kernel
def withdraw(windows: Windows, position: int) -> None:
    if not is_indexed(windows, position):
        return
    for offset in range(windows.links.shape[1]):
        listed = bucket(windows, position, offset, windows.vertices[position, offset])
        link = windows.links[position, offset]
        if link.earlier:
            windows.links[link.earlier, offset].later = link.later
        else:
            listed.head = link.later
        windows.links[link.later, offset].earlier = link.earlier
        listed.size -= 1


@entry_kernel
def enter_all(graph: PathGraph, windows: Windows) -> None:
    for position in range(1, len(graph.positions)):
        if graph.positions[position].leaf:
            enter(graph, windows, position)


@inner_kernel
def encountered(windows: Windows, position: int, offset: int, vertex: int) -> bool:
    """Whether some path between the anchors of `position` has `vertex` at `offset`."""
    other = wide(bucket(windows, position, offset, vertex).head)
    while other:
        if windows.vertices[other, offset] == vertex and same_anchors(windows, position, other):
            return True
        other = wide(windows.links[other, offset].later)
    return False
