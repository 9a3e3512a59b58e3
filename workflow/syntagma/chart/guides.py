"""Counting only the parses that agree with what is known (Pereira & Schabes 1992).

Spans are weighted in the chart. Known base pairs need nothing of the chart: each base is marked
as opening, closing or unpaired, and each terminal of the grammar by the part that it plays in its
rule. Marked bases can then nest in one way only.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise, product

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.errors import InputError
from syntagma.base.ragged import offsets_of, positions
from syntagma.chart.requests import Sentences
from syntagma.chart.rules import Rules
from syntagma.chart.sparse.engine import SparseEngine
from syntagma.chart.variants import variants_of
from syntagma.corpus import Corpus
from syntagma.corpus.corpus import UNKNOWN, UNPAIRED

# The parts that a terminal plays. A base that nothing is known of may be alone, or in a free pair.
ALONE, OPENS, CLOSES, OPENS_FREE, CLOSES_FREE = range(_PARTS := 5)
_ANY = 3  # the mark of such a base; the others are marked with their part
_PARTS_OF_MARK = [[ALONE], [OPENS], [CLOSES], [ALONE, OPENS_FREE, CLOSES_FREE]]
MAX_PAIRS = 12  # in one rule, where some bases are unknown


@dataclass(frozen=True, eq=False)
class Guide:
    """What is known of a corpus's parses.

    `span_weights(index)` gives that sequence's [start, end] factors: a parse is multiplied by the
    factor of each span that it has as a constituent, once, and 0 forbids the span. `partners` is
    as in a Corpus, with no crossing pairs.
    """

    span_weights: Callable[[int], Floats] | None = None
    partners: Ints | None = None

    def take(self, corpus: Corpus, which: Bools) -> "Guide":
        """The guide for `corpus.take(which)`."""
        numbers, weights = np.flatnonzero(which).tolist(), self.span_weights
        return Guide(
            None if weights is None else lambda index: weights(numbers[index]),
            None if self.partners is None else self.partners[np.repeat(which, corpus.lengths)],
        )


class GuidedEngine:
    """The sparse engine, on the parses that a guide allows."""

    def __init__(self, rules: Rules, probabilities: Floats, guide: Guide) -> None:
        self.guide, self.n_rules = guide, len(probabilities)
        self.origins = np.arange(self.n_rules)
        if guide.partners is not None:
            rules, self.origins = _marked_rules(rules, bool((guide.partners == UNKNOWN).any()))
        self.marked = SparseEngine(rules, probabilities[self.origins])
        # Only without empty rules does a span become a constituent at one link of the network.
        self.variants = variants_of(rules) if guide.span_weights else None
        if self.variants:
            self.filled = SparseEngine(self.variants.rules, self.variants.weights(self.marked.sums))

    def bits(self, text: Sentences) -> Floats:
        return self.expect(text)[0]

    def expect(self, text: Sentences) -> tuple[Floats, Floats]:
        text = self.with_marks(text)
        if self.variants is None or self.guide.span_weights is None:
            bits, counts = self.marked.expect(text)
        else:
            weights = [self.guide.span_weights(number) for number in text.numbers.tolist()]
            bits, uses = self.filled.expect(text, weights)
            empty = text.lengths == 0
            if empty.any():
                bits[empty] = self.marked.bits(text.take(empty))
            counts = self.variants.rule_counts(self.marked.sums, uses, text.weights[empty].sum())
        return bits, np.bincount(self.origins, counts, self.n_rules).astype(np.float64)

    def with_marks(self, text: Sentences) -> Sentences:
        if self.guide.partners is None:
            return text
        places = positions(text.starts, text.ends)
        partners, own = self.guide.partners[places], places - np.repeat(text.starts, text.lengths)
        kinds = [partners == UNKNOWN, partners == UNPAIRED, partners > own]
        marks = np.select(kinds, [_ANY, ALONE, OPENS], CLOSES)
        matches = [
            [_PARTS * terminal + part for terminal in text.matches[first:last] for part in parts]
            for first, last in pairwise(text.match_offsets.tolist())
            for parts in _PARTS_OF_MARK
        ]
        edges = offsets_of(text.lengths)
        return text._replace(
            tokens=(len(_PARTS_OF_MARK) * text.tokens[places] + marks).astype(np.int32),
            match_offsets=offsets_of([len(found) for found in matches]),
            matches=np.array([terminal for found in matches for terminal in found], np.int32),
            starts=edges[:-1],
            ends=edges[1:],
            stops=edges[1:],
        )


@lru_cache(maxsize=4)
def _marked_rules(rules: Rules, some_unknown: bool) -> tuple[Rules, Longs]:
    """The rules over marked terminals, and the rule that each came from."""
    if some_unknown and rules.pairs.max(initial=0) > MAX_PAIRS:
        raise InputError(
            f"a production makes {rules.pairs.max()} base pairs at once, and partly known "
            f"structures allow {MAX_PAIRS}. Split it in two."
        )
    kinds = [(OPENS, CLOSES), (OPENS_FREE, CLOSES_FREE)] if some_unknown else [(OPENS, CLOSES)]
    symbols = rules.symbols.tolist()
    sides, origins = [], []
    for rule, (start, end) in enumerate(pairwise(rules.offsets.tolist())):
        for pairs in product(kinds, repeat=int(rules.pairs[rule])):
            parts = [ALONE] * (end - start)
            for depth, (left, right) in enumerate(pairs):
                parts[depth], parts[~depth] = left, right
            side = zip(symbols[start:end], parts)
            sides.append([s if s >= 0 else ~(_PARTS * ~s + part) for s, part in side])
            origins.append(rule)
    marked = rules.with_sides(rules.lhs[origins], sides, n_terminals=_PARTS * rules.n_terminals)
    return marked, np.array(origins, np.int64)
