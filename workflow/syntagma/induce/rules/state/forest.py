"""The corpus's derivations. Counts alone cannot undo a generalisation; trees can."""

from dataclasses import dataclass, replace

import numpy as np

from syntagma.base.arrays import Bools, Ints, Longs
from syntagma.base.ragged import offsets_of
from syntagma.induce.rules.state.counted import CountedRules
from syntagma.induce.rules.state.ledger import NONE


@dataclass(frozen=True)
class CorpusForest:
    """Nodes in preorder. Each tree is ROOT over the start symbol, and its leaves are words."""

    symbols: Ints
    parents: Ints
    weights: Longs

    @property
    def inner(self) -> Bools:
        """The nonterminals below the top two levels, which are free to change."""
        return (self.symbols >= 0) & (self.parents != NONE) & (self.parents[self.parents] != NONE)

    def spans(self) -> Longs:
        """A number for each node's stretch of the corpus, equal in any forest over that corpus."""
        begins, ends = self.edges()
        return begins * (ends[-1] + 1) + ends

    def edges(self) -> tuple[Longs, Longs]:
        """Where each node's words begin and end among the corpus's tokens."""
        words = (self.symbols < 0).astype(np.int64)
        leaves = np.cumsum(words)
        last = np.arange(len(self.symbols))
        children = np.flatnonzero(self.parents != NONE)
        np.maximum.at(last, self.parents[children], children)
        while ((further := last[last]) != last).any():
            last = further
        return leaves - words, leaves[last]

    def rules(self) -> CountedRules:
        return self.productions().with_preterminals()

    def productions(self) -> CountedRules:
        """A production for each nonterminal node, repeats included."""
        children = np.flatnonzero(self.parents != NONE)
        children = children[np.argsort(self.parents[children], kind="stable")]
        inner = np.flatnonzero(self.symbols >= 0)
        lengths = np.bincount(self.parents[children], minlength=len(self.symbols))[inner]
        return CountedRules(
            self.symbols[inner], offsets_of(lengths), self.symbols[children], self.weights[inner]
        )

    def relabelled(self, symbols: Ints) -> "CorpusForest":
        return replace(self, symbols=symbols)

    def without(self, dropped: Bools) -> "CorpusForest":
        """Hand the dropped nodes' children to their parents. Only inner nodes can be dropped."""
        kept = ~(dropped & self.inner)
        parents = self.parents.copy()
        while (orphans := np.flatnonzero((parents != NONE) & ~kept[parents])).size:
            parents[orphans] = parents[parents[orphans]]
        number = np.append(np.cumsum(kept) - 1, NONE).astype(np.int32)
        return CorpusForest(self.symbols[kept], number[parents[kept]], self.weights[kept])
