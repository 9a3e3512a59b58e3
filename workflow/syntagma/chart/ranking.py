"""A sequence's parses in order of probability, under any grammar.

The chart of best derivations tells exactly what each choice of a rule or a split costs. A parse is
finished by taking the best choice everywhere, and each second-best choice on the way is kept as the
start of another (Lawler 1972). Cycles and empty rules need no special care.
"""

import heapq
from collections.abc import Callable, Hashable, Iterator
from functools import cache
from itertools import count, islice
from typing import Any, NamedTuple, TypeVar

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.base.errors import warn
from syntagma.base.ragged import offsets_of
from syntagma.chart.encoding import check_lengths, encode, naming_records
from syntagma.chart.parser import parser_for
from syntagma.chart.requests import Sentences
from syntagma.chart.scoring import TreeBuilder
from syntagma.chart.sparse.engine import SparseEngine
from syntagma.corpus import Corpus
from syntagma.corpus.tree import Tree
from syntagma.grammar import Grammar

LEAST_TRIED = 2000  # derivations
PARSES_A_RESULT = 200  # how many parses are tried for each different-looking one that is wanted
_TOLL = 1e-9  # bits against a rule that keeps its span, so that no rounding favours a cycle

Shown = TypeVar("Shown", bound=Hashable)
Item = tuple[int, int, int]  # a node of the sparse engine's network, its start and its end
Stack = tuple[Any, Any] | None  # the top, and the rest: parses share what they have in common


class _Expansion(NamedTuple):
    bits: float  # of the item's best derivation that starts so
    rule: int | None
    parts: tuple[Item, ...]


class _RankedChart:
    """Every way to derive each item of one sentence, best first."""

    def __init__(self, engine: SparseEngine, sentence: Sentences) -> None:
        self.network, self.edges = engine.network, int(sentence.lengths[0]) + 1
        starts, ends, nodes, bits = engine.items(sentence, maximise=True)
        keys = self._keys(nodes, starts, ends)
        order = np.argsort(keys)
        self.keys, self.bits = np.append(keys[order], 2**62), np.append(bits[order], -np.inf)
        self.rule_bits, lhs = np.log2(engine.probabilities), self.network.rules.lhs
        self.by_lhs = np.argsort(lhs, kind="stable")
        self.firsts = offsets_of(np.bincount(lhs, minlength=self.network.graph.n_nonterminals))
        with np.errstate(divide="ignore"):
            self.empty_bits = np.log2(engine.maxima.empty)
        self.choices = cache(self._choices)

    def _keys(self, nodes: Any, starts: Any, ends: Any) -> Longs:
        return (np.asarray(nodes, np.int64) * self.edges + starts) * self.edges + ends

    def _best(self, nodes: Any, starts: Any, ends: Any) -> Floats:
        """Node -1 is an empty right-hand side."""
        keys = self._keys(nodes, starts, ends)
        places = self.keys.searchsorted(keys)
        filled = np.where(self.keys[places] == keys, self.bits[places], -np.inf)
        return np.where(starts == ends, self.empty_bits[nodes], filled)

    def _choices(self, item: Item) -> list[_Expansion]:
        node, start, end = item
        graph = self.network.graph
        if node < graph.n_nonterminals:
            rules = self.by_lhs[self.firsts[node] : self.firsts[node + 1]]
            sides = self.network.whole[rules]
            bits = self.rule_bits[rules] + self._best(sides, start, end)
            tolls = _TOLL * ((sides >= 0) & (self.rule_bits[rules] > -_TOLL))
            return [
                _Expansion(bits[k], int(rules[k]), ((int(sides[k]), start, end),))
                for k in _possible(bits - tolls)
            ]
        left, right = self.network.pairs[node - graph.n_symbols].tolist()
        splits = np.arange(start, end + 1)
        bits = self._best(left, start, splits) + self._best(right, splits, end)
        return [
            _Expansion(bits[k], None, ((left, start, start + k), (right, start + k, end)))
            for k in _possible(bits)
        ]

    def _is_leaf(self, node: int) -> bool:
        graph = self.network.graph
        return node < 0 or graph.n_nonterminals <= node < graph.n_symbols

    def derivations(self) -> Iterator[tuple[list[int], float]]:
        """The rules of each leftmost derivation, and its bits."""
        root, ties = (self.network.graph.root, 0, self.edges - 1), count()
        agenda: list[tuple[float, int, int, Stack, Stack]] = [
            (-best.bits, next(ties), 0, (root, None), None) for best in self.choices(root)[:1]
        ]
        while agenda:
            cost, _, rank, pending, done = heapq.heappop(agenda)
            while pending:
                choices = self.choices(pending[0])
                choice = choices[rank]
                if rank + 1 < len(choices):
                    worse = cost + choice.bits - choices[rank + 1].bits
                    heapq.heappush(agenda, (worse, next(ties), rank + 1, pending, done))
                rank, pending = 0, pending[1]
                done = done if choice.rule is None else (choice.rule, done)
                for part in reversed(choice.parts):
                    pending = pending if self._is_leaf(part[0]) else (part, pending)
            yield _listed(done), float(-cost)


def _possible(bits: Floats) -> list[int]:
    return np.argsort(-bits, kind="stable")[: np.count_nonzero(bits > -np.inf)].tolist()


def _listed(stack: Stack) -> list[int]:
    rules = []
    while stack:
        rule, stack = stack
        rules.append(rule)
    return rules[::-1]


def best_parses(
    grammar: Grammar, corpus: Corpus, number: int, show: Callable[[Tree], Shown]
) -> Iterator[dict[Shown, float]]:
    """For each sequence, its `number` most probable parses as `show` gives them, with their bits.

    Of parses that look the same, only the most probable counts.
    """
    check_lengths(corpus)
    engine, builder = parser_for(grammar).sparse, TreeBuilder(grammar)
    text = encode(grammar, corpus)
    tried = max(PARSES_A_RESULT * number, LEAST_TRIED)

    def parses_of(index: int) -> dict[Shown, float]:
        found: dict[Shown, float] = {}
        with naming_records(corpus):
            derivations = _RankedChart(engine, text.take([index])).derivations()
        for rules, bits in islice(derivations, tried):
            found.setdefault(show(builder.build(rules, corpus.sentence(index))), bits)
            if len(found) == number:
                return found
        if next(derivations, None):
            warn(
                f"{corpus.place(index)}: only {len(found):,} of its {tried:,} best derivations "
                "look different, though it has more. To look further, ask for more parses."
            )
        return found

    return map(parses_of, range(len(corpus)))
