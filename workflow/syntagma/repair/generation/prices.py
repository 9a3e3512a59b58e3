"""The bits that it takes to add a rule to a grammar.

A missing rule is taken to be as likely as any present one to belong to a given mother. Each mother
is a Chinese restaurant whose concentration grows with the number of its rules, so an open class
gains a word more cheaply than a closed one. The rule is then spelt out. The filters are infinite
prices. Symbols are numbered as in `rule_rows`.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.grammar import Grammar
from syntagma.repair.filters import (
    Filters,
    collected,
    count_by_mother,
    lexical_categories,
    word_rules,
)
from syntagma.repair.fitting import RepairFit
from syntagma.repair.generation.rule_rows import are_lexical, numbered
from syntagma.repair.generation.sequence_kernels import Daughters
from syntagma.repair.generation.spelling import DaughterCode

WORD, UNARY, PHRASE = 0, 1, 2
# A class with fewer rules than this counts as more closed than open.
_OPEN_CLASS = 10
# The chance that the missing rule belongs to a given nonterminal that has none.
_UNDEFINED_MOTHER = 0.25
# Under a loose grammar, a rule that memorises a common phrase would gain more than the one that
# is missing. So a bit of a rule then counts for this many of the corpus.
_LOOSE_WEIGHT = 2.0


class Prices(NamedTuple):
    """`opening[kind, mother]` starts a new rule; `alone[symbol]` spells its only daughter.

    `customers` is each nonterminal's uses, plus one for each of its rules, plus its concentration.
    `weight` is how many bits of the corpus a bit of a rule counts for.
    """

    opening: Floats
    alone: Floats
    daughters: Daughters
    customers: Floats
    spelling: DaughterCode
    weight: float

    def verbatim(self, lengths: Longs) -> Floats:
        """The price of a rule that is a whole sentence of each length."""
        return self.weight * (lengths + 1) * np.log2(len(self.alone) + 1)

    def exactly(self, rules: Ints, rough: Floats) -> Floats:
        """The search prices daughters without their context; this corrects the `rough` prices."""
        is_word = are_lexical(rules, len(self.customers))
        return rough - self.weight * np.where(is_word, 0.0, self.spelling.saving_in_context(rules))


def price_rules(fit: RepairFit, words: int, filters: Filters) -> Prices:
    """`words` is the size of the vocabulary, unknown words included."""
    grammar, weight = fit.grammar, _LOOSE_WEIGHT if fit.loose else 1.0
    categories = len(grammar.nonterminals)
    is_word, lengths = word_rules(grammar), np.diff(grammar.offsets)
    kinds = np.array(
        [
            count_by_mother(grammar, kind)
            for kind in (is_word, ~is_word & (lengths == 1), lengths > 1)
        ]
    )
    sizes = kinds.sum(axis=0)
    concentration = np.where(sizes > 0, sizes**2 / (sizes + _OPEN_CLASS), 1.0)
    customers = fit.uses + sizes + concentration
    mother = np.where(sizes > 0, sizes / max(1, sizes.sum()), _UNDEFINED_MOTHER)
    word = (kinds[WORD] + 0.1) / (sizes + 0.2)
    unary = (kinds[UNARY] + 0.5) / (sizes - kinds[WORD] + 1)
    kind = np.array([word, (1 - word) * unary, (1 - word) * (1 - unary)])
    openness = np.array([concentration, *[np.maximum(concentration, sizes - kinds[WORD])] * 2])
    opening = -np.log2(mother * kind * openness / customers)
    if not filters.terminals:
        opening[WORD, (kinds[WORD] == 0) & kinds.any(axis=0)] = np.inf
    if not filters.unary:
        opening[UNARY] = np.inf
    if not filters.lexical_mothers:
        opening[UNARY:, lexical_categories(grammar)] = np.inf

    # Lengths past two are geometric: a stop, and a go-on for each daughter but the first two.
    extra = lengths[lengths > 1] - 2
    go_on = np.log2((extra.sum() + len(extra) + 2) / (extra.sum() + 1))
    stop = np.log2((extra.sum() + len(extra) + 2) / (len(extra) + 1))
    opening[PHRASE] += stop - 2 * go_on

    spelling = DaughterCode(grammar, words)
    alone = np.concatenate([spelling.bits()[:categories], np.full(words, np.log2(words))])
    daughters = _allowed_daughters(grammar, weight * (spelling.bits() + go_on), filters)
    return Prices(weight * opening, weight * alone, daughters, customers, spelling, weight)


def reuse_bits(customers: Floats, uses: Floats) -> Floats:
    """What it costs to choose a new rule again, for all its `uses` after the first."""
    uses = np.maximum(uses, 1.0)
    return (gammaln(customers + uses) - gammaln(customers + 1) - gammaln(uses)) / np.log(2)


def _allowed_daughters(grammar: Grammar, spelling: Floats, filters: Filters) -> Daughters:
    if not filters.terminals:
        spelling[len(grammar.nonterminals) :] = np.inf
    runs, converted = (set(), set()) if filters.collectable else collected(grammar)
    spelling[numbered(grammar, np.array(list(converted), int))] = np.inf
    backward = {tuple(numbered(grammar, np.array(run[::-1])).tolist()) for run in runs}
    # Breadth-first numbering leaves the arcs' keys sorted.
    paths = sorted({run[:size] for run in backward for size in range(1, len(run) + 1)})
    paths.sort(key=len)
    nodes = {path: node for node, path in enumerate([(), *paths])}
    arcs = [nodes[path[:-1]] * len(spelling) + path[-1] for path in paths]
    ends = [path in backward for path in paths]
    return Daughters(spelling, np.array(arcs, np.int64), np.array(ends, bool))
