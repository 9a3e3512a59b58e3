"""The sparse engine's Python side: memory for the kernels, and their results in plain terms."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count, islice
from typing import Any

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.limits import limit
from syntagma.base.ragged import offsets_of
from syntagma.chart.requests import ChartTooLargeError, Constituents, Sentences, Spans
from syntagma.chart.rules import Rules
from syntagma.chart.sparse.items import ITEM, ITEMS, UNIT_BITS, ChartTask, ItemChart
from syntagma.chart.sparse.kernels import parse
from syntagma.chart.sparse.network import build_network
from syntagma.chart.sparse.weights import Maxima, Sums, Tallies

_ITEM_BYTES = 48
_SLOTS_AN_ITEM = 8
_MODULUS_BITS = 26  # a product of two remainders is exact in a double


class SparseEngine:
    def __init__(self, rules: Rules, probabilities: Floats) -> None:
        self.network = build_network(rules)
        self.probabilities = probabilities
        self._capacity = 1 << 14
        self._expansions: dict[int, list[int]] = {}

    @cached_property
    def sums(self) -> Sums:
        return Sums(self.network, self.probabilities)

    @cached_property
    def maxima(self) -> Maxima:
        return Maxima(self.network, self.probabilities)

    @cached_property
    def tallies(self) -> Tallies:
        return Tallies(self.network)

    def bits(self, text: Sentences) -> Floats:
        task, _ = self._run(text, self.sums.links)
        return self._bits(task, text, self.sums.empty)

    def expect(self, text: Sentences, span_weights: Sequence[Floats] = ()) -> tuple[Floats, Floats]:
        """Each sentence's bits, and the expected uses of each rule.

        `span_weights` are as in a Guide, and only for a grammar with no empty rule.
        """
        task, _ = self._run(
            text,
            self.sums.links,
            link_uses=np.zeros(len(self.sums.links)),
            span_weights=np.concatenate([[], *(weights.ravel() for weights in span_weights)]),
            weight_offsets=offsets_of([weights.size for weights in span_weights]),
        )
        counts = self.sums.rule_counts(task.link_uses, text.weights[text.lengths == 0].sum())
        return self._bits(task, text, self.sums.empty), counts

    def find_spans(self, text: Sentences, spans: Spans) -> None:
        arrays = {"odds": spans.odds, "span_bits": spans.bits, "span_lengths": spans.lengths}
        self._run(text, self.sums.links, whole=False, max_span=spans.max_length, **arrays)

    def derivations(self, text: Sentences) -> Iterator[tuple[list[int], float]]:
        """The rules of each sentence's best derivation, leftmost first, and its bits."""
        ends = np.zeros(len(text.weights) + 1, np.int64)
        events = np.empty(4 * text.lengths.sum() + 1, np.int32)
        wanted = {"derivations": events, "derivation_ends": ends}
        task, _ = self._run(text, self.maxima.links, maximise=True, **wanted)
        for k, bits in enumerate(self._bits(task, text, self.maxima.empty).tolist()):
            if text.starts[k] == text.ends[k] and bits > -math.inf:
                yield self.maxima.empty_derivation(self.network.graph.root), bits
            else:
                steps = task.derivations[ends[k] : ends[k + 1]].tolist()
                yield [rule for event in steps for rule in self._expand(event)], bits

    def _expand(self, event: int) -> list[int]:
        if event not in self._expansions:
            self._expansions[event] = self.maxima.rules_at(event)
        return self._expansions[event]

    def parse_counts(self, text: Sentences) -> list[int | float]:
        task, _ = self._run(text, self.tallies.links)
        bits, empty = _log2(task.mantissas, task.exponents), text.lengths == 0
        exact = (bits < 52) & ~empty
        counts: list[int | float] = np.where(exact, task.mantissas, 0).astype(np.int64).tolist()
        for k in np.flatnonzero(~exact).tolist():
            if empty[k]:
                counts[k] = self.tallies.empty.get(self.network.graph.root, 0)
            elif bits[k] == math.inf:
                counts[k] = math.inf
            else:
                counts[k] = self._big_count(text.take([k]), bits[k])
        return counts

    def _big_count(self, sentence: Sentences, bits: float) -> int:
        """A count too large for a double, from its remainders by the Chinese remainder theorem."""
        total, product = 0, 1
        for prime in islice(_primes(), int(bits) // (_MODULUS_BITS - 1) + 2):
            task, _ = self._run(sentence, self.tallies.weights(prime), modulus=float(prime))
            total += product * ((int(task.mantissas[0]) - total) * pow(product, -1, prime) % prime)
            product *= prime
        return total

    def items(
        self, sentence: Sentences, maximise: bool = False
    ) -> tuple[Longs, Ints, Ints, Floats]:
        """The start, end, node and bits of every item over a non-empty span of one sentence.

        With `maximise`, the bits are those of its best derivation, and not the sum.
        """
        links = self.maxima.links if maximise else self.sums.links
        _, chart = self._run(sentence, links, whole=False, maximise=maximise)
        starts, items = _placed(chart)
        return starts, items["end"], items["node"], _log2(items["mantissa"], items["exponent"])

    def constituents(self, sentence: Sentences, wanted: Longs) -> Constituents | None:
        """Those of the `wanted` nonterminals; None if the sentence has no parse."""
        task, chart = self._run(sentence, self.sums.links, link_uses=np.zeros(len(self.sums.links)))
        if task.mantissas[0] == 0:
            return None
        starts, items = _placed(chart)
        uses = chart.posteriors[1 : 1 + len(items)] * items["mantissa"]
        ends, nodes = items["end"].astype(np.int64), items["node"].astype(np.int64)
        return Constituents(starts, ends, nodes, uses).take((uses > 0) & np.isin(nodes, wanted))

    def _bits(self, task: ChartTask, text: Sentences, empty: Floats) -> Floats:
        task.mantissas[text.lengths == 0] = empty[self.network.graph.root]
        return _log2(task.mantissas, task.exponents)

    def _run(
        self, text: Sentences, link_weights: Floats, **wanted: Any
    ) -> tuple[ChartTask, ItemChart]:
        """Parse every sentence, with more memory whenever one does not fit."""
        size, longest = len(text.weights), int(text.lengths.max(initial=0))
        floats, ints = np.empty(0), np.empty(0, np.int32)
        task = ChartTask(
            link_weights=link_weights,
            whole=True,
            maximise=False,
            modulus=0.0,
            max_span=longest,
            mantissas=np.zeros(size),
            exponents=np.zeros(size, np.int64),
            link_uses=floats,
            derivations=ints,
            derivation_ends=np.empty(0, np.int64),
            odds=floats,
            span_bits=floats,
            span_lengths=ints,
            span_weights=floats,
            weight_offsets=np.empty(0, np.int64),
            n_sides=self.network.graph.n_symbols + len(self.network.pairs),
        )._replace(**wanted)
        spare = limit("chart_mb") * 10**6 - 4 * longest * self.network.graph.n_symbols
        most = min(spare // _ITEM_BYTES, 2**31 // (2 * _SLOTS_AN_ITEM))
        if most < 1:
            raise ChartTooLargeError(int(text.numbers[text.lengths.argmax()]))
        done, capacity = 0, min(self._capacity, most)
        while True:
            chart = self._allocate(longest, capacity)
            done, chart_full = parse(self.network.graph, task, text, done, chart)
            if done == size:
                self._capacity = capacity
                return task, chart
            if not chart_full:
                task = task._replace(derivations=np.tile(task.derivations, 4))
            elif capacity < most:
                capacity = min(4 * capacity, most)
            else:
                raise ChartTooLargeError(int(text.numbers[done]))

    def _allocate(self, length: int, capacity: int) -> ItemChart:
        graph = self.network.graph
        return ItemChart(
            items=np.empty(capacity, ITEM),
            order=np.empty(capacity + 2, np.int32),
            sources=np.empty((capacity, 2), np.int32),
            posteriors=np.empty(capacity),
            slots=np.zeros(_SLOTS_AN_ITEM * capacity, np.int32),
            rows=np.zeros(len(graph.levels), np.int32),
            agenda=np.zeros((length + 1, graph.n_levels), np.int32),
            completed=np.zeros((length + 1, graph.n_symbols), np.int32),
            live=np.empty(capacity, np.int32),
            bounds=np.empty((length + 1, 2), np.int32),
        )


def _placed(chart: ItemChart) -> tuple[Longs, Any]:
    """The start of each item of the one sentence in a chart, and the items."""
    sizes = np.diff(chart.bounds[::-1, ITEMS])
    starts = np.repeat(np.arange(len(sizes))[::-1], sizes)
    return starts, chart.items[1 : 1 + len(starts)]


def _log2(mantissas: Floats, exponents: Ints | Longs) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log2(mantissas) + float(UNIT_BITS) * exponents


def _primes() -> Iterator[int]:
    divisors = np.arange(3, 1 << _MODULUS_BITS // 2, 2)
    return (n for n in count((1 << _MODULUS_BITS) - 1, -2) if (n % divisors).all())
