"""The bits that it takes to add a rule to a grammar.

Each nonterminal is a Chinese restaurant: it takes up a new rule in proportion to the number that it
already has, so an open class gains a word more cheaply than a closed one. The rule is then spelt in
a code fitted to the grammar's own rules. The filters are infinite prices.

Symbols are numbered with the nonterminals first and the words after them.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from syntagma.arrays import Floats
from syntagma.grammar import Grammar
from syntagma.repair.filters import (
    Filters,
    collected,
    count_by_mother,
    lexical_categories,
    word_rules,
)
from syntagma.repair.sequence_kernels import Daughters

WORD, UNARY, PHRASE = 0, 1, 2


class Prices(NamedTuple):
    """`opening[kind, mother]` starts a new rule; `alone[symbol]` spells its only daughter.

    `customers` is how often each nonterminal is used, plus its concentration, and `novelty` the
    part of the opening price that says no more than that the rule is new.
    """

    opening: Floats
    alone: Floats
    daughters: Daughters
    customers: Floats
    novelty: Floats


def price_rules(grammar: Grammar, uses: Floats, words: int, filters: Filters) -> Prices:
    """`uses` counts each nonterminal in the sentences that parse; `words` includes unknown ones."""
    categories = len(grammar.nonterminals)
    is_word, lengths = word_rules(grammar), np.diff(grammar.offsets)
    kinds = np.array(
        [count_by_mother(grammar, kind) for kind in (is_word, ~is_word & (lengths == 1), lengths > 1)]
    )
    concentration = np.maximum(kinds.sum(axis=0), 1.0)
    customers = uses + concentration
    novelty = np.log2(customers / concentration)
    opening = novelty - np.log2((kinds + 1 / 3) / (kinds.sum(axis=0) + 1))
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

    inner = numbered(grammar, grammar.symbols[~is_word[grammar.owners]])
    counts = np.bincount(inner, minlength=categories + words).astype(np.float64)
    counts[:categories] = np.maximum(counts[:categories], 1) + 0.5
    counts[categories:] += (1 + np.count_nonzero(counts[categories:])) / (2 * words)
    spelling = np.log2(counts.sum() / counts)
    alone = np.concatenate([spelling[:categories], np.full(words, np.log2(words))])
    daughters = _allowed_daughters(grammar, spelling + go_on, filters)
    return Prices(opening, alone, daughters, customers, novelty)


def reuse_bits(customers: Floats, uses: Floats) -> Floats:
    """What it costs to choose a new rule again, for all its `uses` after the first."""
    uses = np.maximum(uses, 1.0)
    return (gammaln(customers + uses) - gammaln(customers + 1) - gammaln(uses)) / np.log(2)


def numbered(grammar: Grammar, symbols: np.ndarray) -> np.ndarray:
    """A grammar's own symbols in the numbering of this module."""
    return np.where(symbols < 0, len(grammar.nonterminals) + ~symbols, symbols)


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
