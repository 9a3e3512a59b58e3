"""One grammar's engines, and the batches in which sentences go through them."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

import numpy as np

from syntagma.arrays import Floats, Longs
from syntagma.chart.requests import Sentences, Spans
from syntagma.chart.rules import Rules
from syntagma.chart.sparse.engine import SparseEngine
from syntagma.grammar import Grammar
from syntagma.progress import progress
from syntagma.threads import ordered_map

T = TypeVar("T")


class Parser:
    """Runs `rules`, whose probabilities must all be above zero."""

    def __init__(self, rules: Rules, probabilities: Floats) -> None:
        self.rules, self.probabilities = rules, probabilities

    @classmethod
    def of(cls, grammar: Grammar) -> "Parser":
        return cls(Rules.of(grammar), grammar.probabilities[grammar.probabilities > 0])

    @cached_property
    def sparse(self) -> SparseEngine:
        return SparseEngine(self.rules, self.probabilities)

    def bits(self, text: Sentences, description: str | None) -> Floats:
        bits = np.empty(len(text.weights))
        for batch, found in self._by_length(self.sparse.bits, text, description):
            bits[batch] = found
        return bits

    def expect(self, text: Sentences, description: str | None) -> tuple[Floats, Floats]:
        """Each sentence's bits, and the expected uses of each rule."""
        bits, counts = np.empty(len(text.weights)), np.zeros(len(self.probabilities))
        for batch, found in self._by_length(self.sparse.expect, text, description):
            bits[batch] = found[0]
            counts += found[1]
        return bits, counts

    def find_spans(self, text: Sentences, spans: Spans, description: str | None) -> None:
        for _ in self._by_length(lambda b: self.sparse.find_spans(b, spans), text, description):
            pass

    def in_order(
        self, function: Callable[[Sentences], list[T]], text: Sentences, description: str
    ) -> Iterator[T]:
        """The sparse engine's results for each sentence, as they become ready."""
        order = np.arange(len(text.weights))
        for _, results in self._batched(function, text, order, description):
            yield from results

    def _by_length(
        self, function: Callable[[Sentences], T], text: Sentences, description: str | None
    ) -> Iterator[tuple[Longs, T]]:
        return self._batched(function, text, np.argsort(text.lengths, kind="stable"), description)

    def _batched(
        self,
        function: Callable[[Sentences], T],
        text: Sentences,
        order: Longs,
        description: str | None,
    ) -> Iterator[tuple[Longs, T]]:
        size = len(self.rules.symbols) + 1
        work = np.cumsum((text.lengths[order] + 1) ** 2) * math.sqrt(size)
        cuts = np.flatnonzero(np.diff(work // max(1e6, 20 * size), prepend=-1, append=-1))
        batches = [order[start:end] for start, end in pairwise(cuts.tolist())]
        results = zip(batches, ordered_map(lambda batch: function(text.take(batch)), batches))
        return iter(progress(results, description, len(batches))) if description else results
