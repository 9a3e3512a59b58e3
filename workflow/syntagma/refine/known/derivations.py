"""Counts by context without parsing, where a known structure leaves a sequence just one parse.

EXPAND copies a nonterminal's productions in order, so the k-th production chosen at each node of
that parse stays the k-th.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.jit import kernel
from syntagma.base.ragged import offsets_of, positions
from syntagma.chart import Counts, Guide, expected_counts
from syntagma.chart.encoding import encode
from syntagma.chart.guides import GuidedEngine
from syntagma.chart.parser import parser_for
from syntagma.chart.requests import Sentences
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar


class DerivationNodes(NamedTuple):
    """The nodes of the parses, each before its children. A root has context -1."""

    productions: Longs
    contexts: Longs


class Derivations:
    """A corpus's agreeing parses under a grammar, and under any that EXPAND makes from it."""

    def __init__(self, grammar: Grammar, corpus: Corpus, guide: Guide) -> None:
        self.corpus, self.guide = corpus, guide
        found = _only_derivations(grammar, corpus, guide)
        ranks = np.empty(len(grammar), np.int64)
        order, firsts = _by_nonterminal(grammar)
        ranks[order] = np.arange(len(grammar)) - firsts[grammar.lhs[order]]
        self.ranks = ranks[np.array([rule for rules in found for rule in rules], np.int64)]
        self.sizes = np.array([len(rules) for rules in found])  # 0 where the engine must count
        self.weights = np.repeat(corpus.weights, self.sizes)

    @property
    def is_ambiguous(self) -> bool:
        """Whether more than a trace of the counts depends on the probabilities."""
        return bool(np.mean(self.sizes == 0) > 0.01)

    def nodes(self, grammar: Grammar, which: Longs | slice = slice(None)) -> DerivationNodes:
        order, firsts = _by_nonterminal(grammar)
        ranks = self.ranks[which]
        nodes = DerivationNodes(*np.empty((2, len(ranks)), np.int64))
        _follow(ranks, order, firsts, grammar.offsets, grammar.symbols, grammar.start, nodes)
        return nodes

    def uses(self, grammar: Grammar, sequences: Longs) -> Floats:
        """How often some of the sequences use each production."""
        edges = offsets_of(self.sizes)
        which = positions(edges[sequences], edges[sequences + 1])
        uses = np.bincount(
            self.nodes(grammar, which).productions, self.weights[which], len(grammar)
        )
        others = self._parsed(grammar, np.isin(np.arange(len(self.corpus)), sequences), False)
        return np.add(uses, others.productions if others else 0, dtype=np.float64)

    def counts(self, grammar: Grammar, contexts: bool = False) -> Counts:
        """The counts of the whole corpus, as from `expected_counts` but with no `bits`."""
        nodes, by_context = self.nodes(grammar), None
        uses = np.bincount(nodes.productions, self.weights, len(grammar)).astype(np.float64)
        if contexts:
            below = nodes.contexts >= 0
            entries = self.weights[below], (nodes.contexts[below], nodes.productions[below])
            by_context = coo_array(entries, shape=(len(grammar.symbols), len(grammar))).tocsr()
        if others := self._parsed(grammar, np.ones(len(self.corpus), bool), contexts):
            uses += others.productions
            by_context = None if by_context is None else by_context + others.contexts
        return Counts(uses, np.empty(0), by_context)

    def _parsed(self, grammar: Grammar, wanted: Bools, contexts: bool) -> Counts | None:
        if not (others := wanted & (self.sizes == 0)).any():
            return None
        guide = self.guide.take(self.corpus, others)
        return expected_counts(grammar, self.corpus.take(others), contexts, guide)


def _only_derivations(grammar: Grammar, corpus: Corpus, guide: Guide) -> list[list[int]]:
    """Each sequence's productions, leftmost first; none unless it has just one parse."""
    if guide.span_weights:
        return [[] for _ in range(len(corpus))]
    parser, productions = parser_for(grammar), np.flatnonzero(grammar.probabilities > 0)
    engine = GuidedEngine(parser.rules, parser.probabilities, guide)

    def derive(batch: Sentences) -> list[list[int]]:
        marked = engine.with_marks(batch)
        both = zip(engine.marked.derivations(marked), engine.marked.parse_counts(marked))
        return [
            productions[engine.origins[rules]].tolist() if parses == 1 else []
            for (rules, _), parses in both
        ]

    return list(parser.in_order(derive, encode(grammar, corpus), "reading structures"))


def _by_nonterminal(grammar: Grammar) -> tuple[Longs, Longs]:
    sizes = np.bincount(grammar.lhs, minlength=len(grammar.nonterminals))
    return np.argsort(grammar.lhs, kind="stable"), offsets_of(sizes)


@kernel
def _follow(
    ranks: Longs,
    order: Longs,
    firsts: Longs,
    offsets: Longs,
    symbols: Ints,
    start: int,
    nodes: DerivationNodes,
) -> None:
    """Replay leftmost derivations, taking at each node its nonterminal's production of `rank`."""
    waiting = [-1]
    for node, rank in enumerate(ranks):
        context = waiting.pop() if len(waiting) else -1
        production = order[firsts[start if context < 0 else symbols[context]] + rank]
        nodes.productions[node], nodes.contexts[node] = production, context
        for place in range(offsets[production + 1] - 1, offsets[production] - 1, -1):
            if symbols[place] >= 0:
                waiting.append(place)
