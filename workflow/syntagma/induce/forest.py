"""The corpus's derivations. Counts alone cannot undo a generalisation; trees can."""

from dataclasses import dataclass, replace

import numpy as np

from syntagma.arrays import Bools, Ints, Longs
from syntagma.induce.ledger import NONE
from syntagma.induce.rules import Rules
from syntagma.ragged import offsets_of


@dataclass(frozen=True)
class Forest:
    """Nodes in preorder. Each tree is ROOT over the start symbol, and its leaves are words."""

    symbols: Ints
    parents: Ints
    weights: Longs

    @property
    def inner(self) -> Bools:
        """The nonterminals below the top two levels, which are free to change."""
        return (self.symbols >= 0) & (self.parents != NONE) & (self.parents[self.parents] != NONE)

    def spans(self) -> Longs:
        """A number for each node's stretch of the corpus, equal in any forest over the same corpus."""
        leaves = np.cumsum(self.symbols < 0)
        last = np.arange(len(self.symbols))
        children = np.flatnonzero(self.parents != NONE)
        np.maximum.at(last, self.parents[children], children)
        while ((further := last[last]) != last).any():
            last = further
        return (leaves - (self.symbols < 0)) * (leaves[-1] + 1) + leaves[last]

    def consensus(self, other: "Forest") -> "Forest":
        """The constituents that both forests have, told apart wherever either tells them apart."""
        theirs = np.flatnonzero(other.symbols >= 0)[::-1]
        spans, lowest = np.unique(other.spans()[theirs], return_index=True)
        ours = self.spans()
        at = np.minimum(np.searchsorted(spans, ours), len(spans) - 1)
        pairs = self.symbols.astype(np.int64) * (other.symbols.max() + 1) + other.symbols[theirs[lowest[at]]]
        symbols, inner = self.symbols.copy(), self.inner
        symbols[inner] = symbols.max() + 1 + np.unique(pairs[inner], return_inverse=True)[1]
        return self.relabelled(symbols).without(spans[at] != ours)

    def rules(self) -> Rules:
        """A production for each inner node, repeats included."""
        children = np.flatnonzero(self.parents != NONE)
        children = children[np.argsort(self.parents[children], kind="stable")]
        inner = np.flatnonzero(self.symbols >= 0)
        lengths = np.bincount(self.parents[children], minlength=len(self.symbols))[inner]
        rules = Rules(self.symbols[inner], offsets_of(lengths), self.symbols[children], self.weights[inner])
        return rules.with_preterminals()

    def relabelled(self, symbols: Ints) -> "Forest":
        return replace(self, symbols=symbols)

    def without(self, dropped: Bools) -> "Forest":
        """Hand the children of the dropped nodes to their parents. The top two levels and the words stay."""
        kept = ~(dropped & self.inner)
        parents = self.parents.copy()
        while (orphans := np.flatnonzero((parents != NONE) & ~kept[parents])).size:
            parents[orphans] = parents[parents[orphans]]
        number = np.append(np.cumsum(kept) - 1, NONE).astype(np.int32)
        return Forest(self.symbols[kept], number[parents[kept]], self.weights[kept])
