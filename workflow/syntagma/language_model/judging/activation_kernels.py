"""Activation spreading from the words of a sentence up through classes and patterns."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.jit import inner_kernel, kernel

LONGEST_SPAN = 15
ROWS = LONGEST_SPAN + 1  # of an `Activity`
UNTRIED = 1  # the bit for a length of 0


class ActivationRows(NamedTuple):
    offsets: Longs
    vertices: Ints


class Lattice(NamedTuple):
    """Vertices are words and then units, parts before wholes.

    `excited[word]` lists the vertices that it activates, with `strengths`. `above[vertex]` lists
    the classes that hold a vertex and the patterns that begin with it.
    """

    excited: ActivationRows
    strengths: Floats
    above: ActivationRows
    parts: ActivationRows
    is_pattern: Bools


class Activity(NamedTuple):
    """By [start, vertex]: a bit for each length over which it is active, and how strongly.

    A start's row is reused once no span can reach it. UNTRIED marks a pattern yet to be matched.
    """

    lengths: Ints
    levels: Floats


@inner_kernel
def holds(lengths: int, length: int) -> bool:
    return lengths >> length & 1 == 1


@inner_kernel
def excite(activity: Activity, row: int, vertex: int, length: int, level: float) -> None:
    is_new = not holds(activity.lengths[row, vertex], length)
    if is_new or level > activity.levels[row, vertex, length]:
        activity.lengths[row, vertex] |= 1 << length
        activity.levels[row, vertex, length] = level


@inner_kernel
def extend(
    activity: Activity, start: int, part: int, reached: int, sums: Floats, longer_sums: Floats
) -> int:
    """The lengths that a pattern can cover with one more part, a bit each, as `reached` is.

    `sums[length]` is the best total activation of its parts so far, and `longer_sums` the new one.
    """
    longer = 0
    for offset in range(LONGEST_SPAN):
        if not holds(reached, offset):
            continue
        row = (start + offset) % ROWS
        for end in range(offset + 1, LONGEST_SPAN + 1):
            if holds(activity.lengths[row, part], end - offset):
                total = sums[offset] + activity.levels[row, part, end - offset]
                longer_sums[end] = max(longer_sums[end], total) if holds(longer, end) else total
                longer |= 1 << end
    return longer


@inner_kernel
def match(
    parts: ActivationRows, activity: Activity, start: int, pattern: int, scratch: Floats
) -> None:
    """A pattern is as active as the mean of its parts, if they are active side by side."""
    own = parts.vertices[parts.offsets[pattern] : parts.offsets[pattern + 1]]
    sums, spare = scratch[0], scratch[1]
    reached, sums[0] = 1, 0.0
    for part in own:
        reached = extend(activity, start, part, reached, sums, spare)
        if not reached:
            return
        sums, spare = spare, sums
    for length in range(1, LONGEST_SPAN + 1):
        if holds(reached, length):
            excite(activity, start % ROWS, pattern, length, sums[length] / len(own))


@inner_kernel
def pass_up(lattice: Lattice, activity: Activity, row: int, vertex: int, length: int) -> None:
    """Excite the classes that hold a vertex, and mark the patterns that begin with it."""
    above = lattice.above
    for whole in above.vertices[above.offsets[vertex] : above.offsets[vertex + 1]]:
        if lattice.is_pattern[whole]:
            activity.lengths[row, whole] |= UNTRIED
        else:
            excite(activity, row, whole, length, activity.levels[row, vertex, length])


@inner_kernel
def spread(lattice: Lattice, activity: Activity, start: int, best: Floats, scratch: Floats) -> None:
    """Activate all that begins at `start`, and raise `best[start]` by each pattern that does."""
    row = start % ROWS
    for vertex, is_pattern in enumerate(lattice.is_pattern):
        if not activity.lengths[row, vertex]:
            continue
        if is_pattern:
            match(lattice.parts, activity, start, vertex, scratch)
        for length in range(1, LONGEST_SPAN + 1):
            if not holds(activity.lengths[row, vertex], length):
                continue
            if is_pattern:
                level = activity.levels[row, vertex, length]
                best[start] = max(best[start], level * length + best[start + length])
            pass_up(lattice, activity, row, vertex, length)


@kernel
def covers(lattice: Lattice, activity: Activity, words: Ints, offsets: Longs) -> Floats:
    """For each sentence, the most activation per word of any patterns that do not overlap."""
    excited, scores = lattice.excited, np.zeros(len(offsets) - 1)
    best = np.zeros(len(words) + 1)  # [start]: the most from there to the sentence's end
    scratch = np.zeros((2, LONGEST_SPAN + 1))
    for sentence in range(len(scores)):
        first, last = offsets[sentence], offsets[sentence + 1]
        best[last], activity.lengths[last % ROWS] = 0.0, 0
        for start in range(last - 1, first - 1, -1):
            best[start], activity.lengths[start % ROWS] = best[start + 1], 0
            for entry in range(excited.offsets[words[start]], excited.offsets[words[start] + 1]):
                excite(activity, start % ROWS, excited.vertices[entry], 1, lattice.strengths[entry])
            spread(lattice, activity, start, best, scratch)
        scores[sentence] = best[first] / max(last - first, 1)
    return scores
