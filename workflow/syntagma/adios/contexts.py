"""Where the contextual procedure rewires a generalised pattern.

A class is found in one window, and the pattern that holds it may be narrower. Solan 2006 (Figure
4.4) does not extend a class to a different context, but gives no test of what is different. Ours
is that the class's members are not all met there, and too often for chance.
"""

import numpy as np

from syntagma.adios.state import PathGraph, SearchPath
from syntagma.base.arrays import Bools, Ints


def in_context(
    graph: PathGraph, path: SearchPath, starts: Ints, pattern: range, window: range, alpha: float
) -> Bools:
    """Which occurrences of a pattern match its whole window, or have no objecting neighbour.

    `pattern` and `window` are indices of `path`, and `starts` the occurrences' positions.
    """
    around = range(min(window.start, pattern.start - 1), max(window.stop, pattern.stop + 1))
    columns = _vertices_around(graph, starts, pattern.start, around)
    matches = np.ones(len(starts), bool)
    for index in window:
        row = path.rows[index]
        admitted = path.vertices[index] if row < 0 else path.members[row, : path.sizes[row]]
        matches &= np.isin(columns[index], admitted)
    objects = np.zeros(len(starts), bool)
    for index in pattern:
        if path.rows[index] >= 0:
            for side in (pattern.start - 1, pattern.stop):
                objects |= _chance_of_so_few(columns[index], columns[side]) < alpha
    return matches | ~objects


def _vertices_around(graph: PathGraph, starts: Ints, first: int, around: range) -> dict[int, Ints]:
    """By index of the search path, what each occurrence has there. `starts` stand at `first`.

    What lies past a path's BEGIN or END is arbitrary.
    """
    places, columns = graph.positions, {}
    backward, forward = range(first, around.start - 1, -1), range(first, around.stop)
    for link, indices in (("previous", backward), ("next", forward)):
        positions = starts
        for index in indices:
            columns[index], positions = places["vertex"][positions], places[link][positions]
    return columns


def _chance_of_so_few(fillers: Ints, neighbours: Ints) -> np.ndarray:
    """For each occurrence, the chance that those beside its neighbour hold no other fillers.

    If the fillers met there make up a share s of all uses, n draws miss the rest with chance s^n.
    """
    _, members, uses = np.unique(fillers, return_inverse=True, return_counts=True)
    _, groups, sizes = np.unique(neighbours, return_inverse=True, return_counts=True)
    group, member = np.divmod(np.unique(groups * len(uses) + members), len(uses))
    shares = np.bincount(group, uses[member]) / len(fillers)
    return (shares**sizes)[groups]
