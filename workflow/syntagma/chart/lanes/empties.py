"""A grammar with empty rules, on the lanes, as its variants.

A variant A -> A is a loop, which is summed as a geometric series.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats
from syntagma.chart.lanes.engine import LaneEngine, Programs, is_small, programs_for
from syntagma.chart.requests import Sentences, Spans
from syntagma.chart.rules import Rules
from syntagma.chart.sparse.weights import Sums
from syntagma.chart.variants import Variants, most_optional, variants_of

MAX_OPTIONAL = 6  # symbols of one rule that can be empty
_MAX_LOOP = 0.99  # nearer to 1, the series magnifies rounding


class LaneVariants(NamedTuple):
    """`programs` runs the variants that are not loops, in their order."""

    programs: Programs
    variants: Variants
    is_loop: Bools


@lru_cache(maxsize=16)
def variants_for(rules: Rules) -> LaneVariants | None:
    """None for a grammar with no empty rule, or whose variants the lanes cannot take."""
    if not is_small(rules) or rules.sizes.all() or most_optional(rules) > MAX_OPTIONAL:
        return None
    variants = variants_of(rules)
    filled = variants.rules
    is_loop = (filled.sizes == 1) & (filled.symbols[filled.offsets[:-1]] == filled.lhs)
    programs = programs_for(filled.take(~is_loop))
    return None if programs is None else LaneVariants(programs, variants, is_loop)


class VariantEngine:
    """As `LaneEngine`, but it leaves the empty sentence to the sparse engine too."""

    def __init__(self, planned: LaneVariants, sums: Sums) -> None:
        self.programs, self.variants, self.is_loop = planned
        self.sums, self.lhs = sums, self.variants.rules.lhs
        weights = self.variants.weights(sums)
        loops = np.bincount(self.lhs, weights * self.is_loop)
        self.is_accurate = loops.max() < _MAX_LOOP
        self.weights = weights / (1 - np.minimum(loops, _MAX_LOOP))[self.lhs]
        self.lanes = LaneEngine(self.programs, self.weights[~self.is_loop])

    def bits(self, text: Sentences) -> Floats:
        return np.where(text.lengths > 0, self.lanes.bits(text), np.nan)

    def expect(self, text: Sentences) -> tuple[Floats, Floats]:
        is_loop = self.is_loop
        uses = np.zeros(len(is_loop))
        bits, uses[~is_loop] = self.lanes.expect(text)
        uses[is_loop] = (np.bincount(self.lhs, uses)[self.lhs] * self.weights)[is_loop]
        return np.where(text.lengths > 0, bits, np.nan), self.variants.rule_counts(self.sums, uses)

    def find_spans(self, text: Sentences, spans: Spans) -> Bools:
        return self.lanes.find_spans(text, spans)
