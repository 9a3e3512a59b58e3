"""The states of a covariance model (Eddy & Durbin 1994), from a consensus structure.

Columns count from 0, and gap g lies before column g. A state derives the columns between two gaps.
It emits a base on the left, the right, both or neither, and then follows one of its edges. Inserted
bases belong to a gap. A *slot* numbers gaps and columns: 2g for gap g, 2c + 1 for column c.

`required` columns cannot be deleted. There are three in each hairpin loop, so no loop is shorter,
and no state derives nothing. Instead, a branch may leave out either side as a whole.
"""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Longs
from syntagma.base.ragged import offsets_of
from syntagma.corpus.pairs import partners_in

NONE = -1
# What a state does. The first four take a pair of columns, and the next two a single one.
PAIR, LEFT_ONLY, RIGHT_ONLY, NO_PAIR, BASE, NO_BASE, INSERT, FLANK, BRANCH, BEGIN = range(10)


class Consensus(NamedTuple):
    structure: str  # dot-brackets, a mark for each column
    required: tuple[int, ...]


class States(NamedTuple):
    """State 0 is the root, and an edge leads to a later state or to its own."""

    kinds: Longs
    left_gaps: Longs
    right_gaps: Longs
    left_slots: Longs  # of the base that it emits, or NONE
    right_slots: Longs
    edge_offsets: Longs
    targets: Longs  # [edge]
    seconds: Longs  # [edge]: the state for the right side of a branch, or NONE

    @property
    def owners(self) -> Longs:
        return np.repeat(np.arange(len(self.kinds)), np.diff(self.edge_offsets))


@lru_cache(maxsize=8)
def states_of(consensus: Consensus) -> States:
    return _Builder(consensus).build()


def hairpin_loops(structure: str) -> list[range]:
    """The columns of each hairpin loop; all of them if there is no pair."""
    paired = [column for column, mark in enumerate(structure) if mark != "."]
    loops = [range(a + 1, b) for a, b in pairwise(paired) if structure[a] + structure[b] == "()"]
    return loops or [range(len(structure))]


def helix_numbers(structure: str) -> list[int]:
    """Each column's helix, from 1, or 0. A helix runs on through bulges and internal loops."""
    partners, numbers = partners_in(structure).tolist(), [0] * len(structure)
    paired = [column for column, mark in enumerate(structure) if mark != "."]
    following, count = dict(pairwise(paired)), 0
    for before, column in pairwise([NONE, *paired]):
        if partners[column] > column:
            if before == NONE or following.get(partners[column]) != partners[before]:
                count += 1
            numbers[column] = numbers[partners[column]] = count
    return numbers


class _Builder:
    def __init__(self, consensus: Consensus) -> None:
        self.partners: list[int] = partners_in(consensus.structure).tolist()
        self.required = set(consensus.required)
        self.rows: list[tuple[int, int, int, int, int]] = []
        self.edges: list[list[tuple[int, int]]] = []

    def build(self) -> States:
        size = len(self.partners)
        pending = [(self._begin(0, size, True, True, FLANK), 0, size)]
        while pending:
            sources, first, stop = pending.pop()
            entries, below = self._node(first, stop)
            for source in sources:
                self.edges[source] += [(entry, NONE) for entry in entries]
            pending += below
        edges = np.array([edge for own in self.edges for edge in own], np.int64).reshape(-1, 2)
        columns = np.array(self.rows, np.int64).T.copy()
        offsets = offsets_of([len(own) for own in self.edges])
        return States(*columns, offsets, *edges.T.copy())  # type: ignore[call-arg]

    def _add(self, kind: int, first: int, stop: int, left: int = NONE, right: int = NONE) -> int:
        self.rows.append((kind, first, stop, left, right))
        self.edges.append([])
        return len(self.rows) - 1

    def _with_inserts(
        self, states: list[int], first: int, stop: int, left: bool, right: bool, kind: int = INSERT
    ) -> list[int]:
        """The states that lead on to the columns `first:stop`: these, and their inserts."""
        sources = list(states)
        for wanted, slots in ((left, (2 * first, NONE)), (right, (NONE, 2 * stop))):
            if wanted:
                sources.append(self._add(kind, first, stop, *slots))
                for source in sources:
                    self.edges[source].append((sources[-1], NONE))
        return sources

    def _begin(
        self, first: int, stop: int, left: bool, right: bool, kind: int = INSERT
    ) -> list[int]:
        begin = [self._add(BEGIN, first, stop)]
        return self._with_inserts(begin, first, stop, left, right, kind)

    def _node(self, first: int, stop: int) -> tuple[list[int], list[tuple[list[int], int, int]]]:
        """The states that take the outermost of these columns, and what is left to build."""
        last, partner = stop - 1, self.partners[first]
        left, right = 2 * first + 1, 2 * last + 1
        if partner == last:
            slots = [(left, right), (left, NONE), (NONE, right), (NONE, NONE)]
            entries = [self._add(kind, first, stop, *slots[kind]) for kind in range(NO_PAIR + 1)]
            inner = first + 1, last
        elif first == last:
            return [self._add(BASE, first, stop, left)], []
        elif partner < 0 and not self._ends_loop(first, stop):
            entries, inner = self._single(first, stop, first, left, NONE), (first + 1, stop)
        elif self.partners[last] < 0:
            entries, inner = self._single(first, stop, last, NONE, right), (first, last)
        else:
            branch, split = self._add(BRANCH, first, stop), partner + 1
            before, after = (
                self._begin(first, split, False, False),
                self._begin(split, stop, True, False),
            )
            self.edges[branch] = [(before[0], after[0]), (before[0], NONE), (after[0], NONE)]
            return [branch], [(after, split, stop), (before, first, split)]
        sources = self._with_inserts(entries, *inner, inner[0] > first, inner[1] < stop)
        return entries, [(sources, *inner)]

    def _ends_loop(self, first: int, stop: int) -> bool:
        """A loop is taken from the left up to its last required column, and then from the right."""
        return first in self.required and self.required.isdisjoint(range(first + 1, stop))

    def _single(self, first: int, stop: int, column: int, left: int, right: int) -> list[int]:
        base = [self._add(BASE, first, stop, left, right)]
        return base if column in self.required else [*base, self._add(NO_BASE, first, stop)]
