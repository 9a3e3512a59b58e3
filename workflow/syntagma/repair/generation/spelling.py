"""A code for the daughters of a new rule, fitted to the rules that a grammar has.

Symbols are numbered with the nonterminals first and the words after them.
"""

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.grammar import Grammar
from syntagma.repair.filters import word_rules

# A nonterminal that no other one uses is a sign of a missing rule: together they get this share.
_ORPHAN_SHARE = 0.2


def numbered(grammar: Grammar, symbols: np.ndarray) -> Longs:
    """A grammar's own symbols in the numbering of this module."""
    return np.where(symbols < 0, len(grammar.nonterminals) + ~symbols, symbols).astype(np.int64)


class DaughterCode:
    def __init__(self, grammar: Grammar, words: int) -> None:
        categories = len(grammar.nonterminals)
        inner = ~word_rules(grammar)[grammar.owners]
        symbols = numbered(grammar, grammar.symbols)
        opens = np.diff(grammar.owners, prepend=-1) > 0
        self.size = categories + words
        self.daughters = symbols[inner]
        self.mothers = grammar.lhs[grammar.owners][inner].astype(np.int64)
        self.previous = np.where(opens, self.size, np.roll(symbols, 1))[inner]

        counts = np.bincount(self.daughters, minlength=self.size).astype(np.float64)
        counts[:categories] += 0.5
        counts[categories:] += (1 + np.count_nonzero(counts[categories:])) / (2 * words)
        self.unigram = counts / counts.sum()
        orphan = np.arange(self.size) < categories
        orphan[[grammar.start, *self.daughters[self.daughters != self.mothers]]] = False
        self.orphans = _ORPHAN_SHARE * orphan / max(1, orphan.sum())

    def bits(self) -> Floats:
        """What each symbol costs, whatever its place."""
        return -np.log2(self.orphans + (1 - self.orphans.sum()) * self.unigram)

    def saving_in_context(self, rules: Ints) -> Floats:
        """What each rule's daughters save on `bits`, given the mother and the one before."""
        row, column = np.nonzero(rules[:, 1:] >= 0)
        daughter, mother = rules[row, column + 1], rules[row, 0].astype(np.int64)
        previous = np.where(column == 0, self.size, rules[row, column])

        def smoothed(seen: Longs, asked: Longs, fallback: Floats) -> Floats:
            """Witten-Bell, for the contexts `asked` among those `seen` in the grammar."""
            events = seen * self.size + self.daughters
            kinds = _occurrences(np.unique(events) // self.size, asked) + 1
            hits = _occurrences(events, asked * self.size + daughter)
            return (hits + kinds * fallback) / (_occurrences(seen, asked) + kinds)

        by_mother = smoothed(self.mothers, mother, self.unigram[daughter])
        by_previous = smoothed(self.previous, previous, self.unigram[daughter])
        by_both = smoothed(
            self.mothers * (self.size + 1) + self.previous,
            mother * (self.size + 1) + previous,
            (by_mother + by_previous) / 2,
        )
        probability = self.orphans[daughter] + (1 - self.orphans.sum()) * by_both
        return np.bincount(row, np.log2(probability) + self.bits()[daughter]).astype(np.float64)


def _occurrences(values: Longs, asked: Longs) -> Longs:
    ordered = np.sort(values)
    return np.searchsorted(ordered, asked, "right") - np.searchsorted(ordered, asked, "left")
