"""A grammar's structure apart from its probabilities: what the engines analyse and cache."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from syntagma.base.arrays import Ints, Longs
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
        lhs, offsets, symbols = grammar.lhs, grammar.offsets, grammar.symbols
        kept = grammar.probabilities > 0
        if not kept.all():
            sizes = np.diff(offsets)
            lhs, symbols = lhs[kept], symbols[np.repeat(kept, sizes)]
            offsets = offsets_of(sizes[kept])
        return cls(
            len(grammar.nonterminals),
            len(grammar.terminals),
            int(grammar.start),
            np.array(lhs, np.int32),
            np.array(offsets, np.int64),
            np.array(symbols, np.int32),
        )

    @cached_property
    def sizes(self) -> Longs:
        return np.diff(self.offsets)

    @cached_property
    def _key(self) -> tuple[int, int, int, bytes, bytes, bytes]:
        arrays = self.lhs.tobytes(), self.offsets.tobytes(), self.symbols.tobytes()
        return self.n_nonterminals, self.n_terminals, self.start, *arrays

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rules) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)
