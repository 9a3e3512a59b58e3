"""Counts of sub-paths that stay exact while the graph is rewired.

A leaf of the trie bursts into children the first time a search passes through it, so only the
sub-paths that MEX asks about are ever sorted. The trie is a cache: when it fills, it is dropped.
"""

from syntagma.adios.state import REACH, ROOT, PathGraph, SearchPath, wide
from syntagma.base.arrays import Ints
from syntagma.base.jit import entry_kernel, inner_kernel

_FEW = 4  # a leaf with no more positions than this is read, not burst


@inner_kernel
def _chain(graph: PathGraph, node: int, vertex: int) -> int:
    mixed = (node * 1_000_003 + vertex) * 2_654_435_761
    return (mixed ^ (mixed >> 27)) & (len(graph.table) - 1)


@inner_kernel
def _child(graph: PathGraph, node: int, vertex: int) -> int:
    child = graph.table[_chain(graph, node, vertex)]
    while child and (graph.nodes[child].parent != node or graph.nodes[child].vertex != vertex):
        child = graph.nodes[child].collision
    return wide(child)


@inner_kernel
def _add_child(graph: PathGraph, node: int, vertex: int) -> int:
    child = graph.used[0]
    graph.used[0] += 1
    new, parent, chain = graph.nodes[child], graph.nodes[node], _chain(graph, node, vertex)
    new.vertex, new.parent = vertex, node
    new.count = new.head = new.child = new.fanout = 0
    new.sibling, parent.child = parent.child, child
    new.collision, graph.table[chain] = graph.table[chain], child
    parent.fanout += 1
    return child


@inner_kernel
def sink(graph: PathGraph, position: int, node: int) -> None:
    """Move a position that `node` already counts down to its leaf."""
    place = graph.positions[position]
    while graph.nodes[node].fanout:
        ahead = graph.positions[place.ahead]
        vertex = wide(ahead.vertex)
        node = _child(graph, node, vertex) or _add_child(graph, node, vertex)
        graph.nodes[node].count += 1
        place.ahead = ahead.next
        place.depth += 1
    leaf = graph.nodes[node]
    place.leaf, place.later, place.earlier = node, leaf.head, 0
    graph.positions[leaf.head].earlier = position
    leaf.head = position


@inner_kernel
def lift(graph: PathGraph, position: int, depth: int) -> int:
    """Take a position out of its leaf and the nodes below `depth`. Returns the node above."""
    place = graph.positions[position]
    node = wide(place.leaf)
    if place.earlier:
        graph.positions[place.earlier].later = place.later
    else:
        graph.nodes[node].head = place.later
    graph.positions[place.later].earlier = place.earlier
    while place.depth > depth:
        graph.nodes[node].count -= 1
        node = wide(graph.nodes[node].parent)
        place.depth -= 1
    place.leaf = 0
    return node


@entry_kernel
def reset(graph: PathGraph) -> None:
    """Put every live position back at the root."""
    for chain in range(len(graph.table)):
        graph.table[chain] = 0
    graph.used[0] = ROOT + 1
    root = graph.nodes[ROOT]
    root.count = root.head = root.child = root.fanout = 0
    for position in range(len(graph.positions) - 1, 0, -1):
        place = graph.positions[position]
        if place.leaf:
            place.depth, place.ahead = 0, position
            root.count += 1
            sink(graph, position, wide(ROOT))


@inner_kernel
def make_room(graph: PathGraph) -> None:
    if graph.used[0] > len(graph.nodes) * 3 // 4:
        reset(graph)


@inner_kernel
def _burst(graph: PathGraph, node: int) -> None:
    position = wide(graph.nodes[node].head)
    graph.nodes[node].head = 0
    _add_child(graph, node, wide(graph.positions[graph.positions[position].ahead].vertex))
    while position:
        later = wide(graph.positions[position].later)
        sink(graph, position, node)
        position = later


@inner_kernel
def admits(path: SearchPath, index: int, vertex: int) -> bool:
    row = path.rows[index]
    return vertex == path.vertices[index] if row < 0 else (path.marks[vertex] >> row) & 1 == 1


@inner_kernel
def choices(path: SearchPath, index: int) -> int:
    """How many vertices `path` admits at `index`."""
    return 1 if path.rows[index] < 0 else path.sizes[path.rows[index]]


@inner_kernel
def admitted(path: SearchPath, index: int, choice: int) -> int:
    row = path.rows[index]
    return path.vertices[index] if row < 0 else path.members[row, choice]


@inner_kernel
def _read_leaf(graph: PathGraph, path: SearchPath, index: int, leaf: int, kept: int) -> int:
    """Add to the `kept` items of the new frontier the leaf's positions that go on with `path`."""
    position = graph.nodes[leaf].head
    while position:
        ahead = graph.positions[graph.positions[position].ahead]
        if admits(path, index, ahead.vertex):
            graph.frontier[~index & 1, kept] = -ahead.next
            kept += 1
        position = graph.positions[position].later
    return kept


@inner_kernel
def _descend(graph: PathGraph, path: SearchPath, index: int, node: int, kept: int) -> int:
    """The same for a node's children: going through them or the admitted vertices, if fewer."""
    nodes, new = graph.nodes, graph.frontier[~index & 1]
    if nodes[node].fanout < choices(path, index):
        child = wide(nodes[node].child)
        while child:
            if nodes[child].count and admits(path, index, nodes[child].vertex):
                new[kept] = child
                kept += 1
            child = wide(nodes[child].sibling)
        return kept
    for choice in range(choices(path, index)):
        child = _child(graph, node, wide(admitted(path, index, choice)))
        if nodes[child].count:
            new[kept] = child
            kept += 1
    return kept


@inner_kernel
def advance(graph: PathGraph, path: SearchPath, index: int, size: int) -> tuple[int, int]:
    """Extend a sub-path by what `path` admits at `index`.

    Its `size` frontier items are in row `index % 2`, and the new ones go to the other row. Returns
    their number and the longer sub-path's count.
    """
    old, new = graph.frontier[index & 1], graph.frontier[~index & 1]
    positions, nodes, kept = graph.positions, graph.nodes, wide(0)
    for item in range(size):
        node = wide(old[item])
        if node < 0:
            if admits(path, index, positions[-node].vertex):
                new[kept] = -positions[-node].next
                kept += 1
            continue
        if not nodes[node].fanout and _FEW < nodes[node].count < len(nodes) - graph.used[0] - REACH:
            _burst(graph, node)
        if nodes[node].fanout:
            kept = _descend(graph, path, index, node, kept)
        else:
            kept = _read_leaf(graph, path, index, node, kept)
    count = 0
    for item in range(kept):
        count += nodes[new[item]].count if new[item] > 0 else 1
    return kept, count


@entry_kernel
def occurrences(graph: PathGraph, path: SearchPath, start: int, length: int, found: Ints) -> int:
    """List in `found`, unsorted, the positions at which a span of `path` occurs, and count them."""
    graph.frontier[start & 1, 0] = ROOT
    size = wide(1)
    for index in range(start, start + length):
        size = advance(graph, path, index, size)[0]
    stack = graph.frontier[(start + length) & 1]
    count = 0
    while size:
        size -= 1
        item = stack[size]
        if item < 0:
            position = -item
            for _ in range(length):
                position = graph.positions[position].previous
            found[count] = position
            count += 1
            continue
        position, child = graph.nodes[item].head, graph.nodes[item].child
        while position:
            found[count] = position
            count += 1
            position = graph.positions[position].later
        while child:
            if graph.nodes[child].count:
                stack[size] = child
                size += 1
            child = graph.nodes[child].sibling
    return count
