"""A grammar's structure apart from its probabilities: what the engines analyse and cache."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from syntagma.base.arrays import Bools, Ints, Longs
from syntagma.base.ragged import offsets_of
from syntagma.grammar import Grammar


@dataclass(frozen=True, eq=False)
class Rules:
    """Productions laid out as in `Grammar`. Equal structures compare and hash equal."""

    n_nonterminals: int
    n_terminals: int
    start: int
    lhs: Ints
    offsets: Longs
    symbols: Ints

    @classmethod
    def of(cls, grammar: Grammar) -> Rules:
        """The productions whose probability is not zero, in their order."""
        kept = grammar.probabilities > 0
        rules = cls(
            len(grammar.nonterminals),
            len(grammar.terminals),
            int(grammar.start),
            np.array(grammar.lhs, np.int32),
            np.array(grammar.offsets, np.int64),
            np.array(grammar.symbols, np.int32),
        )
        return rules if kept.all() else rules.take(kept)

    def take(self, kept: Bools) -> Rules:
        symbols = self.symbols[np.repeat(kept, self.sizes)]
        offsets = offsets_of(self.sizes[kept])
        return replace(self, lhs=self.lhs[kept], offsets=offsets, symbols=symbols)

    def with_sides(
        self, lhs: Ints, sides: Sequence[Sequence[int]], n_terminals: int | None = None
    ) -> Rules:
        """Other rules over the same nonterminals."""
        return replace(
            self,
            n_terminals=n_terminals or self.n_terminals,
            lhs=lhs,
            offsets=offsets_of([len(side) for side in sides]),
            symbols=np.array([symbol for side in sides for symbol in side], np.int32),
        )

    @cached_property
    def sizes(self) -> Longs:
        return np.diff(self.offsets)

    @cached_property
    def owners(self) -> Longs:
        """The rule that each entry of `symbols` belongs to."""
        return np.repeat(np.arange(len(self.lhs)), self.sizes)

    @cached_property
    def pairs(self) -> Longs:
        """How many base pairs each rule makes: it has so many terminals on both sides."""
        places = np.flatnonzero(self.symbols >= 0)
        owners = self.owners[places]
        margins = np.minimum(places - self.offsets[owners], self.offsets[owners + 1] - 1 - places)
        pairs = np.zeros(len(self.lhs), np.int64)
        pairs[owners] = self.sizes[owners]
        np.minimum.at(pairs, owners, margins)
        return pairs

    @cached_property
    def _key(self) -> tuple[int, int, int, bytes, bytes, bytes]:
        arrays = self.lhs.tobytes(), self.offsets.tobytes(), self.symbols.tobytes()
        return self.n_nonterminals, self.n_terminals, self.start, *arrays

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rules) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)
