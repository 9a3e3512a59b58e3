"""Every significant span of every path, with no rewiring."""

from syntagma.adios.mex_kernel import load, mex, tested
from syntagma.adios.state import (
    REACH,
    STRETCH,
    Criterion,
    PathGraph,
    Records,
    SearchPath,
    wide,
)
from syntagma.adios.trie_kernel import occurrences
from syntagma.base.arrays import Ints, Longs
from syntagma.base.jit import entry_kernel, inner_kernel

MOST_PER_STRETCH = STRETCH * REACH


@inner_kernel
def _same(graph: PathGraph, first: int, second: int, length: int) -> bool:
    for offset in range(length):
        if graph.positions[first + offset].vertex != graph.positions[second + offset].vertex:
            return False
    return True


@inner_kernel
def _entry_for(graph: PathGraph, motifs: Records, position: int, length: int) -> Records:
    """The cell of the open hash table `motifs` that holds a sub-path, or is to hold it."""
    mixed = 0
    for offset in range(length):
        mixed = (mixed + graph.positions[position + offset].vertex + 1) * 2_654_435_761
        mixed ^= mixed >> 31
    while True:
        motif = motifs[mixed & (len(motifs) - 1)]
        if not motif.length or (
            motif.length == length and _same(graph, motif.position, position, length)
        ):
            return motif
        mixed += 1


@entry_kernel
def rehash(graph: PathGraph, old: Records, new: Records) -> None:
    for cell in range(len(old)):
        motif = old[cell]
        if motif.length:
            moved = _entry_for(graph, new, wide(motif.position), wide(motif.length))
            moved.position, moved.length, moved.log_p = motif.position, motif.length, motif.log_p


@entry_kernel
def collect(
    graph: PathGraph,
    path: SearchPath,
    criterion: Criterion,
    stretches: Longs,
    motifs: Records,
    room: int,
) -> tuple[int, int]:
    """Enter motifs until `room` may run out. Returns the stretches searched and the room left."""
    done = 0
    while done < len(stretches) and room >= MOST_PER_STRETCH:
        load(graph, path, stretches[done, 0], stretches[done, 1])
        done += 1
        first, last = wide(path.bounds.first), wide(path.bounds.last)
        mex(graph, path, criterion, first, last)
        for start in range(first, last + 1):
            for offset in range(1, tested(path, start)):
                log_p, position = path.log_p[start, offset], wide(path.positions[start])
                if log_p < criterion.log_alpha:
                    motif = _entry_for(graph, motifs, position, offset + 1)
                    if not motif.length:
                        motif.position, motif.length = position, offset + 1
                        room -= 1
                    motif.log_p = min(motif.log_p, log_p)
    return done, room


@entry_kernel
def tally(
    graph: PathGraph, path: SearchPath, motifs: Records, owners: Ints, found: Ints, seen: Ints
) -> None:
    """Count each motif's occurrences and paths. `owners` gives each position's path."""
    for number in range(len(motifs)):
        motif = motifs[number]
        position = wide(motif.position)
        load(graph, path, position, position + 1)
        count = occurrences(graph, path, wide(path.bounds.first), wide(motif.length), found)
        motif.total = count
        for occurrence in range(count):
            owner = owners[found[occurrence]]
            motif.sequences += seen[owner] != number + 1
            seen[owner] = number + 1
