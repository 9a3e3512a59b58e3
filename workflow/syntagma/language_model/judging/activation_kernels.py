"""Activation spreading from the words of a sentence up through classes and patterns."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.jit import inline_kernel, kernel

LONGEST_SPAN = 15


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

    A start's row is reused once no span can reach it. Bit 0 marks a pattern yet to be tried.
    """

    lengths: Ints
    levels: Floats


@inline_kernel
def excite(activity: Activity, row: int, vertex: int, length: int, level: float) -> None:
    active = activity.lengths[row, vertex] >> length & 1
    if not active or level > activity.levels[row, vertex, length]:
        activity.lengths[row, vertex] |= 1 << length
        activity.levels[row, vertex, length] = level


@inline_kernel
def match(
    parts: ActivationRows, activity: Activity, start: int, pattern: int, sums: Floats
) -> None:
    """A pattern is as active as the mean of its parts, if they are active side by side."""
    first, last = parts.offsets[pattern], parts.offsets[pattern + 1]
    reached, side = 1, 0
    sums[0, 0] = 0.0
    for entry in range(first, last):
        part, longer, offset = parts.vertices[entry], 0, 0
        while reached >> offset:
            row, length = (start + offset) & LONGEST_SPAN, 1
            lengths = activity.lengths[row, part] * (reached >> offset & 1)
            while lengths >> length and offset + length <= LONGEST_SPAN:
                if lengths >> length & 1:
                    total = sums[side, offset] + activity.levels[row, part, length]
                    if (
                        not longer >> (offset + length) & 1
                        or total > sums[1 - side, offset + length]
                    ):
                        sums[1 - side, offset + length] = total
                    longer |= 1 << (offset + length)
                length += 1
            offset += 1
        reached, side = longer, 1 - side
        if not reached:
            return
    for length in range(1, LONGEST_SPAN + 1):
        if reached >> length & 1:
            level = sums[side, length] / (last - first)
            excite(activity, start & LONGEST_SPAN, pattern, length, level)


@kernel
def covers(lattice: Lattice, activity: Activity, words: Ints, offsets: Longs) -> Floats:
    """For each sentence, the most activation per word of any patterns that do not overlap."""
    excited, above, is_pattern = lattice.excited, lattice.above, lattice.is_pattern
    scores = np.zeros(len(offsets) - 1)
    best, sums = np.zeros(len(words) + 1), np.zeros((2, LONGEST_SPAN + 1))
    for sentence in range(len(scores)):
        first, last = offsets[sentence], offsets[sentence + 1]
        best[last] = 0.0
        for start in range(last, first - 1, -1):
            row = start & LONGEST_SPAN
            for vertex in range(len(is_pattern)):
                activity.lengths[row, vertex] = 0
            if start == last:
                continue
            best[start] = best[start + 1]
            for entry in range(excited.offsets[words[start]], excited.offsets[words[start] + 1]):
                excite(activity, row, excited.vertices[entry], 1, lattice.strengths[entry])
            for vertex in range(len(is_pattern)):
                if not activity.lengths[row, vertex]:
                    continue
                if is_pattern[vertex]:
                    match(lattice.parts, activity, start, vertex, sums)
                length = 1
                while activity.lengths[row, vertex] >> length:
                    if activity.lengths[row, vertex] >> length & 1:
                        level = activity.levels[row, vertex, length]
                        if is_pattern[vertex]:
                            best[start] = max(best[start], level * length + best[start + length])
                        for entry in range(above.offsets[vertex], above.offsets[vertex + 1]):
                            whole = above.vertices[entry]
                            if is_pattern[whole]:
                                activity.lengths[row, whole] |= 1
                            else:
                                excite(activity, row, whole, length, level)
                    length += 1
        scores[sentence] = best[first] / max(last - first, 1)
    return scores
