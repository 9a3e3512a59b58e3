"""Which engine runs a grammar, and the batches in which sentences go through it.

The choice depends on the grammar alone. The sparse engine takes whatever a faster one leaves.
A treebank grammar's scores and trees do not come this way: see `latent/choice.py`.
"""

import math
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache, partial
from typing import TypeVar

import numpy as np

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.base.progress import progress
from syntagma.base.threads import ordered_map
from syntagma.chart.contexts import Slots, split_by_context
from syntagma.chart.dense.engine import MIN_NONTERMINALS, DenseEngine, places_for
from syntagma.chart.factored.engine import FactoredEngine
from syntagma.chart.factored.shape import shape_of
from syntagma.chart.guides import Guide, GuidedEngine
from syntagma.chart.lanes.contexts import LaneContexts
from syntagma.chart.lanes.empties import VariantEngine, variants_for
from syntagma.chart.lanes.engine import LaneEngine, programs_for
from syntagma.chart.profile.engine import ProfileEngine
from syntagma.chart.profile.grammar import recognised
from syntagma.chart.profile.search import ProfileSearch
from syntagma.chart.requests import Constituents, Sentences, Spans, runs
from syntagma.chart.rules import Rules
from syntagma.chart.sparse.engine import SparseEngine
from syntagma.grammar import Grammar

T = TypeVar("T")
FastEngine = DenseEngine | FactoredEngine | LaneEngine | ProfileEngine | VariantEngine
Engine = FastEngine | SparseEngine | GuidedEngine

# Work is spans times the root of the grammar's size. These make a batch take some milliseconds.
_WORK = {
    DenseEngine: 1e6,
    FactoredEngine: 1e7,
    LaneEngine: 5e7,
    ProfileEngine: 5e6,
    VariantEngine: 5e7,
    SparseEngine: 2e6,
    GuidedEngine: 2e7,
}
_FILTER_WORK = 5e9


class Parser:
    """Runs `rules`, whose probabilities must all be above zero. Sums follow the `guide`."""

    def __init__(
        self,
        rules: Rules,
        probabilities: Floats,
        guide: Guide | None = None,
        profile: ProfileEngine | None = None,
    ) -> None:
        self.rules, self.probabilities, self.guide = rules, probabilities, guide
        self.profile = profile  # for a family's grammar

    @cached_property
    def general(self) -> SparseEngine | GuidedEngine:
        """The engine that sums whatever a faster one leaves."""
        if self.guide:
            return GuidedEngine(self.rules, self.probabilities, self.guide)
        return self.sparse

    @cached_property
    def sparse(self) -> SparseEngine:
        return SparseEngine(self.rules, self.probabilities)

    @cached_property
    def lanes(self) -> LaneEngine | VariantEngine | None:
        if programs := programs_for(self.rules):
            return LaneEngine(programs, self.probabilities)
        variants = variants_for(self.rules)
        engine = variants and VariantEngine(variants, self.sparse.sums)
        return engine if engine and engine.is_accurate else None

    @cached_property
    def factored(self) -> FactoredEngine | None:
        shape = shape_of(self.rules)
        return None if shape is None else FactoredEngine(shape, self.probabilities)

    @cached_property
    def fast(self) -> FastEngine | None:
        """The engine for whole sentences, if there is a faster one than the sparse."""
        if self.guide:
            return None
        if self.profile or self.factored:
            return self.profile or self.factored
        places = places_for(self.rules)
        small = places is None or self.rules.n_nonterminals < MIN_NONTERMINALS
        if small and self.lanes and self.lanes.programs.fills_chart:
            return self.lanes
        return None if places is None else DenseEngine(self.rules, places, self.probabilities)

    @cached_property
    def profile_search(self) -> ProfileSearch:
        assert self.profile
        return ProfileSearch(self.profile)

    def _engines(self, bits: Floats) -> Iterator[Engine]:
        """Each engine in turn, for as long as some of `bits` are NaN."""
        if self.fast:
            yield self.fast
        if np.isnan(bits).any():
            yield self.general

    def bits(self, text: Sentences, label: str | None) -> Floats:
        bits = np.full(len(text.weights), np.nan)
        for engine in self._engines(bits):
            work = _WORK[type(engine)]
            for batch, found in self._sorted(engine.bits, text, np.isnan(bits), work, label):
                bits[batch] = found
        return bits

    def expect(self, text: Sentences, label: str | None) -> tuple[Floats, Floats]:
        """Each sentence's bits, and the expected uses of each rule."""
        bits, counts = np.full(len(text.weights), np.nan), np.zeros(len(self.probabilities))
        for engine in self._engines(bits):
            work = _WORK[type(engine)]
            results = self._sorted(engine.expect, text, np.isnan(bits), work, label)
            for batch, (found, uses) in results:
                bits[batch], counts = found, counts + uses
        return bits, counts

    def derivations(self, text: Sentences) -> Iterator[tuple[list[int], float]]:
        """The rules of each sentence's best derivation, leftmost first, and its bits."""
        engine = self.profile or self.factored or self.sparse
        return self.in_order(lambda batch: list(engine.derivations(batch)), text, "parsing")

    def count_contexts(self, text: Sentences, slots: Slots, label: str | None) -> Floats:
        left, counts = np.ones(len(text.weights), bool), np.zeros(len(slots.rules))
        if isinstance(self.fast, LaneEngine):
            count = LaneContexts(self.rules, self.probabilities).count
            for batch, (undone, uses) in self._sorted(count, text, left, _WORK[LaneEngine], label):
                left[batch], counts = undone, counts + uses
        if left.any():
            split = Parser(*split_by_context(self.rules, self.probabilities, slots), self.guide)
            engine = split.general
            for _, (_, uses) in split._sorted(
                engine.expect, text, left, _WORK[type(engine)], label
            ):
                counts += uses[: len(counts)]
        return counts

    def constituents(self, sentence: Sentences, wanted: Longs) -> Constituents | None:
        """Those of the `wanted` nonterminals; None if the sentence is empty or has no parse."""
        if sentence.lengths[0] == 0:
            return None
        sentence = sentence._replace(weights=np.ones(1))
        fast = self.fast if isinstance(self.fast, LaneEngine | FactoredEngine) else None
        return (fast and fast.constituents(sentence, wanted)) or self.sparse.constituents(
            sentence, wanted
        )

    def find_spans(self, text: Sentences, spans: Spans, label: str | None) -> None:
        left = np.ones(len(text.weights), bool)
        if self.profile:
            find = partial(self.profile_search.find_spans, spans=spans)
            work = _WORK[ProfileEngine] if spans.exact else _FILTER_WORK
            for batch, _ in self._sorted(find, text, left, work, label, spans.max_length):
                left[batch] = False
        elif self.lanes:
            search = partial(self.lanes.find_spans, spans=spans)
            for batch, undone in self._sorted(
                search, text, left, _WORK[LaneEngine], label, spans.max_length
            ):
                left[batch] = undone
        if left.any():
            finish = partial(self.sparse.find_spans, spans=spans)
            for _ in self._sorted(finish, text, left, _WORK[SparseEngine], label):
                pass

    def in_order(
        self, function: Callable[[Sentences], list[T]], text: Sentences, label: str
    ) -> Iterator[T]:
        """What `function` gives for each sentence, in order, as its batches are finished."""
        order = np.arange(len(text.weights))
        for _, results in self._batched(function, text, order, _WORK[SparseEngine], label):
            yield from results

    def _sorted(
        self,
        function: Callable[[Sentences], T],
        text: Sentences,
        wanted: Bools,
        work: float,
        label: str | None,
        widest: float = math.inf,
    ) -> Iterator[tuple[Longs, T]]:
        chosen = np.flatnonzero(wanted)
        order = chosen[np.argsort(text.lengths[chosen], kind="stable")]
        return self._batched(function, text, order, work, label, widest)

    def _batched(
        self,
        function: Callable[[Sentences], T],
        text: Sentences,
        order: Longs,
        work: float,
        label: str | None,
        widest: float = math.inf,
    ) -> Iterator[tuple[Longs, T]]:
        size = len(self.rules.symbols) + 1
        lengths = text.lengths[order] + 1
        done = (lengths * np.minimum(lengths, widest)).cumsum() * math.sqrt(size)
        batches = [order[run] for run in runs(done // max(work, 8 * size))]
        if len(batches) == 1:
            return iter([(order, function(text.take(order)))])
        results = zip(batches, ordered_map(lambda batch: function(text.take(batch)), batches))
        return iter(progress(results, label, len(batches))) if label else results


@lru_cache(maxsize=2)
def parser_for(grammar: Grammar, guide: Guide | None = None) -> Parser:
    family, probabilities = recognised(grammar), grammar.probabilities
    profile = None if family is None else ProfileEngine(family)
    return Parser(Rules.of(grammar), probabilities[probabilities > 0], guide, profile)
