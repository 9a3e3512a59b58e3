"""The hypothesis generator (Kiyono & Tsujii 1994, section 2.1), for one failed sentence.

The paper's recursion is done as dynamic programming, so that an edge is restored once however many
rules need it. A large grammar has millions of hypotheses for a sentence; those kept are the ones
that take part in its cheapest analyses, counting the price of the new rules.
"""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.chart import inside
from syntagma.corpus import Corpus
from syntagma.corpus.matching import terminal_matches
from syntagma.grammar import Production, Symbol, Terminal
from syntagma.repair.filters import RepairSettings
from syntagma.repair.fitting import RepairFit
from syntagma.repair.generation.binary import binarise
from syntagma.repair.generation.need_kernels import (
    Budget,
    Costs,
    NeedRules,
    fill_inside,
    fill_outside,
    list_links,
)
from syntagma.repair.generation.prices import PHRASE, UNARY, WORD, price_rules
from syntagma.repair.generation.rule_rows import mothers_of
from syntagma.repair.generation.sequence_kernels import Edges, Sequences, fill_sequences

SEQUENCES_A_SPAN = 100
BEAM_BITS = 100.0
_ROUNDING = 0.01


class Instances(NamedTuple):
    """A row an instance hypothesis.

    `rule` is laid out as in `rule_rows`. `bits` is the cost of the sentence's
    cheapest analysis that uses the instance, which includes its `price`. It is `sufficient` if it
    completes a parse with no other hypothesis.
    """

    start: Ints
    end: Ints
    rule: Ints
    price: Floats
    bits: Floats
    sufficient: Bools


class Restoration(NamedTuple):
    """The instances of Step 1, the links of Step 2 (see `list_links`), and the edges found."""

    instances: Instances
    links: Ints
    found: Bools


class _Candidates(NamedTuple):
    """Right-hand sides, grouped as `Edges` are. `bits` is their `spelling` plus their edges'."""

    offsets: Longs
    cell: Longs
    symbols: Ints
    kind: Longs
    spelling: Floats
    bits: Floats


class Generator:
    """Makes the hypotheses of each failed sentence, from tables that they all share."""

    def __init__(self, fit: RepairFit, failed: Corpus, settings: RepairSettings) -> None:
        grammar = fit.grammar
        self.grammar, self.failed, self.max_defects = grammar, failed, settings.max_defects
        self.filters = settings.filters_for(grammar)
        self.binary = binarise(grammar)
        self.matches = terminal_matches(failed, grammar.terminals, grammar.unknown)
        self.symbols: list[Symbol] = [*grammar.nonterminals, *map(Terminal, grammar.terminals)]
        self.word_symbols = np.zeros(len(failed.vocabulary), np.int32)
        for token in np.unique(failed.tokens).tolist():
            if self.matches[token]:
                self.word_symbols[token] = len(grammar.nonterminals) + self.matches[token][0]
            else:
                self.word_symbols[token] = len(self.symbols)
                self.symbols.append(Terminal(failed.vocabulary[token]))
        self.numbers = {symbol: number for number, symbol in enumerate(self.symbols)}
        words = max(1, len(self.symbols) - len(grammar.nonterminals))
        self.prices = price_rules(fit, words, self.filters)

    def production(self, rule: list[int]) -> Production:
        rhs = tuple(self.symbols[symbol] for symbol in rule[1:] if symbol >= 0)
        return Production(self.grammar.nonterminals[rule[0]], rhs)

    def have_words(self, rule: Ints) -> Bools:
        """Which of the sentences hold every word of a rule."""
        corpus, categories = self.failed, len(self.grammar.nonterminals)
        sentence = corpus.owners
        have = np.ones(len(corpus), bool)
        for word in rule[rule >= categories].tolist():
            stands_for = self.word_symbols == word
            stands_for |= [word - categories in matches for matches in self.matches]
            have &= np.bincount(sentence, stands_for[corpus.tokens], minlength=len(corpus)) > 0
        return have

    def restore(self, sentence: int, most: int) -> Restoration | None:
        """Up to `most` instances that would give the sentence a parse; None if there are none."""
        chart = -inside(self.grammar, self.failed, sentence)
        chart[np.tril_indices(len(chart))] = np.inf
        categories = chart.shape[2]
        known = self._found_edges(chart, self.failed[sentence])
        found = np.isfinite(known)

        candidates = self._collect(chart, self.failed[sentence])
        by_kind = np.full((len(self.prices.opening), len(chart) ** 2), np.inf)
        np.minimum.at(by_kind, (candidates.kind, candidates.cell), candidates.bits)
        cheapest = (by_kind[:, :, None] + self.prices.opening[:, None]).min(axis=0)
        cheapest = cheapest.reshape(chart.shape)
        cheapest[found[:, :, :categories]] = np.inf

        counts = np.where(found, np.float32(0), np.float32(np.inf))
        counts[:, :, :categories][np.isfinite(cheapest)] = 1
        defects = self._search(self.binary.free_rules, found, counts, ceiling=self.max_defects)
        if defects is None:
            return None
        cheapest[defects.outside[:, :, :categories] >= self.max_defects] = np.inf
        np.minimum(known[:, :, :categories], cheapest, out=known[:, :, :categories])
        bits = self._search(self.binary.rules, found, known, beam=BEAM_BITS)
        if bits is None:
            return None

        instances = self._cheapest(candidates, cheapest, bits, defects, most)
        if len(instances.bits) == most:
            bits = bits._replace(limit=float(instances.bits.max()) + _ROUNDING)
        restored = np.zeros_like(found)
        restored[instances.start, instances.end, mothers_of(instances.rule)] = True
        links = list_links(self.binary.rules, found, bits, defects, restored)
        return Restoration(instances, links, found) if restored[0, -1, self.grammar.start] else None

    def _found_edges(self, chart: Floats, tokens: Ints) -> Costs:
        """The bits of the inactive edges, the words and the active edges; infinite where none."""
        known = np.full((*chart.shape[:2], len(self.binary.place)), np.inf, np.float32)
        known[:, :, : chart.shape[2]] = chart
        for position, token in enumerate(tokens.tolist()):
            for terminal in self.matches[token]:
                if terminal in self.binary.terminal_states:
                    known[position, position + 1, self.binary.terminal_states[terminal]] = 0
        fill_inside(self.binary.rules, np.isfinite(known), known)
        return known

    def _collect(self, chart: Floats, tokens: Ints) -> _Candidates:
        """Step 1: the cheapest sequences of inactive edges and words over every span."""
        size, words = len(chart), np.arange(len(tokens))
        start, end, category = np.nonzero(np.isfinite(chart))
        cell = np.concatenate([start * size + end, words * (size + 1) + 1])
        symbol = np.concatenate([category, self.word_symbols[tokens]]).astype(np.int32)
        bits = np.concatenate([chart[start, end, category], np.zeros(len(tokens))])
        order = np.lexsort((bits, cell))
        offsets = offsets_of(np.bincount(cell, minlength=size**2))

        shape = (size, size, SEQUENCES_A_SPAN)
        best = Sequences(
            np.full(shape, np.inf),
            np.empty(shape, np.int32),
            np.empty((*shape, self.filters.max_daughters), np.int32),
        )
        fill_sequences(Edges(offsets, symbol[order], bits[order]), self.prices.daughters, best)
        filled = np.flatnonzero(best.cost < np.inf)
        symbols = best.symbols.reshape(best.cost.size, -1)[filled]
        first, single = symbols[:, 0], best.length.ravel()[filled] == 1
        alone = np.where(single, self.prices.alone[first], 0.0)
        joined = np.append(self.prices.daughters.spelling, 0.0)[symbols].sum(axis=1)
        cell = filled // SEQUENCES_A_SPAN
        return _Candidates(
            offsets_of(np.bincount(cell, minlength=size**2)),
            cell,
            symbols,
            np.where(single, np.where(first < chart.shape[2], UNARY, WORD), PHRASE),
            np.where(single, alone, joined),
            best.cost.ravel()[filled] + alone,
        )

    def _search(
        self,
        rules: NeedRules,
        found: Bools,
        costs: Costs,
        ceiling: float = np.inf,
        beam: float = np.inf,
    ) -> Budget | None:
        """Step 2, for analyses that cost at most `ceiling`, and at most `beam` over the best."""
        top = (0, -1, self.grammar.start)
        fill_inside(rules, found, costs)
        if costs[top] > ceiling or costs[top] == np.inf:
            return None
        outside = np.full_like(costs, np.inf)
        outside[top] = 0
        budget = Budget(costs, outside, min(float(ceiling), float(costs[top]) + beam))
        fill_outside(rules, found, budget)
        return budget

    def _cheapest(
        self, candidates: _Candidates, cheapest: Floats, bits: Budget, defects: Budget, most: int
    ) -> Instances:
        """Pair the needed edges with the sequences over their spans, and keep the best `most`."""
        by_edge = bits.outside[:, :, : cheapest.shape[2]] + cheapest
        start, end, mother = _least(by_edge, bits.limit, most)
        cell = start * len(cheapest) + end
        firsts, lasts = candidates.offsets[cell], candidates.offsets[cell + 1]
        edge, side = np.repeat(np.arange(len(cell)), lasts - firsts), positions(firsts, lasts)
        opening = self.prices.opening[candidates.kind[side], mother[edge]]
        total = bits.outside[start, end, mother][edge] + opening + candidates.bits[side]
        (kept,) = _least(total, bits.limit, most)
        edge, side = edge[kept], side[kept]
        start, end, mother = start[edge], end[edge], mother[edge]
        return Instances(
            start.astype(np.int32),
            end.astype(np.int32),
            np.column_stack([mother, candidates.symbols[side]]).astype(np.int32),
            opening[kept] + candidates.spelling[side],
            total[kept],
            defects.outside[start, end, mother] == 0,
        )


def _least(values: Floats, limit: float, most: int) -> tuple[np.ndarray, ...]:
    """The indices of up to `most` values within the limit, least first."""
    flat = values.ravel()
    within = np.flatnonzero(flat <= limit)
    if len(within) > most:
        within = within[flat[within] <= np.partition(flat[within], most - 1)[most - 1]]
    return np.unravel_index(within[np.argsort(flat[within], kind="stable")[:most]], values.shape)
