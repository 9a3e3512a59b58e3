"""A code for the daughters of a new rule, fitted to the rules that a grammar has.

Symbols are numbered as in `rule_rows`.
"""

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.grammar import Grammar
from syntagma.repair.filters import word_rules
from syntagma.repair.generation.rule_rows import daughters_of, mothers_of, numbered

# A nonterminal that no other one uses is a sign of a missing rule: together they get this share.
_ORPHAN_SHARE = 0.2


class DaughterCode:
    """Holds each daughter of a phrase rule, with its mother and the daughter before it.

    A first daughter comes after the made-up symbol `size`.
    """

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
        self.orphans = np.where(orphan, _ORPHAN_SHARE / max(1, orphan.sum()), 0.0)

    def bits(self) -> Floats:
        """What each symbol costs, whatever its place."""
        return -np.log2(self.orphans + (1 - self.orphans.sum()) * self.unigram)

    def saving_in_context(self, rules: Ints) -> Floats:
        """What each rule's daughters save on `bits`, given the mother and the one before."""
        sides = daughters_of(rules)
        row, column = np.nonzero(sides >= 0)
        daughter, mother = sides[row, column], mothers_of(rules)[row].astype(np.int64)
        previous = np.where(column == 0, self.size, sides[row, column - 1])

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
