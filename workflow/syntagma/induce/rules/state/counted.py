"""The search's state at rest: productions with counts, as flat arrays."""

from dataclasses import dataclass

import numpy as np

from syntagma.base.arrays import Bools, Ints, Longs
from syntagma.base.ragged import offsets_of
from syntagma.induce.rules.state.ledger import ROOT


@dataclass(frozen=True)
class CountedRules:
    """Symbols from 1 up are nonterminals, and ~t is word t. ROOT derives the start symbol."""

    lhs: Ints
    offsets: Longs
    symbols: Ints
    counts: Longs

    def __len__(self) -> int:
        return len(self.lhs)

    @property
    def lengths(self) -> Longs:
        return np.diff(self.offsets)

    @property
    def size(self) -> int:
        """One more than the highest nonterminal."""
        return int(self.lhs.max()) + 1

    @property
    def start(self) -> int:
        return int(self.symbols[self.offsets[np.argmax(self.lhs == ROOT)]])

    @property
    def lexical(self) -> Bools:
        return self.symbols[self.offsets[:-1]] < 0

    @property
    def phrasal(self) -> Bools:
        """For each nonterminal, whether it is more than a class of words."""
        return np.bincount(self.lhs, ~self.lexical) > 0

    def renumbered(self) -> "CountedRules":
        """The same rules with no gaps between the nonterminals' numbers."""
        number = (np.cumsum(np.bincount(self.lhs) > 0) - 1).astype(np.int32)
        symbols = np.where(self.symbols < 0, self.symbols, number[np.maximum(self.symbols, 0)])
        return CountedRules(number[self.lhs], self.offsets, symbols, self.counts)

    def with_preterminals(self) -> "CountedRules":
        """Put a new preterminal over each word that shares a right-hand side with other symbols."""
        lengths = self.lengths
        bare = (self.symbols < 0) & np.repeat(lengths > 1, lengths)
        if not bare.any():
            return self
        words, which = np.unique(self.symbols[bare], return_inverse=True)
        symbols = self.symbols.copy()
        symbols[bare] = self.size + which
        counts = np.bincount(which, np.repeat(self.counts, lengths)[bare]).astype(np.int64)
        return CountedRules(
            np.concatenate([self.lhs, self.size + np.arange(len(words), dtype=np.int32)]),
            offsets_of(np.concatenate([lengths, np.ones(len(words), np.int64)])),
            np.concatenate([symbols, words]),
            np.concatenate([self.counts, counts]),
        )
