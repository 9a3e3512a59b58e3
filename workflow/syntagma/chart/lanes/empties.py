"""A grammar with empty rules, on the lanes.

Each rule becomes a variant for each set of its symbols that may be left out, weighted by their
probabilities of being empty. Non-empty spans keep their inside values. A variant A -> A is a loop,
which is summed as a geometric series.
"""

from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.base.ragged import offsets_of
from syntagma.chart.lanes.engine import LaneEngine, Programs, is_small, programs_for
from syntagma.chart.requests import Sentences, Spans
from syntagma.chart.rules import Rules
from syntagma.chart.sparse.network import build_network
from syntagma.chart.sparse.weights import Sums

MAX_OPTIONAL = 6  # symbols of one rule that can be empty
_MAX_LOOP = 0.99  # nearer to 1, the series magnifies rounding


class Variants(NamedTuple):
    """`programs` runs those that are not loops, in their order."""

    programs: Programs
    rules: Longs  # [variant]
    is_loop: Bools
    omitting: Longs  # [omission]: the variant
    omitted: Longs  # [omission]: the nonterminal


@lru_cache(maxsize=16)
def variants_for(rules: Rules) -> Variants | None:
    """None for a grammar with no empty rule, or whose variants the lanes cannot take."""
    if not is_small(rules) or rules.sizes.all():
        return None
    nullable, symbols = build_network(rules).nullable, rules.symbols.tolist()
    origins: list[int] = []
    sides, omissions = [], []
    for rule, (start, end) in enumerate(pairwise(rules.offsets.tolist())):
        side = symbols[start:end]
        options = [(True, False) if s >= 0 and nullable[s] else (True,) for s in side]
        if sum(map(len, options)) - len(side) > MAX_OPTIONAL:
            return None
        for keeps in filter(any, product(*options)):
            omissions += [(len(origins), s) for s, keep in zip(side, keeps) if not keep]
            sides.append([s for s, keep in zip(side, keeps) if keep])
            origins.append(rule)
    lhs = rules.lhs[origins]
    is_loop = np.array([side == [mother] for mother, side in zip(lhs, sides)], bool)
    kept = [side for side, loops in zip(sides, is_loop) if not loops]
    programs = programs_for(
        Rules(
            rules.n_nonterminals,
            rules.n_terminals,
            rules.start,
            lhs[~is_loop],
            offsets_of([len(side) for side in kept]),
            np.array([symbol for side in kept for symbol in side], np.int32),
        )
    )
    if programs is None:
        return None
    omitting, omitted = np.array(omissions, np.int64).reshape(-1, 2).T
    return Variants(programs, np.array(origins), is_loop, omitting, omitted)


class VariantEngine:
    """As `LaneEngine`, but it leaves the empty sentence to the sparse engine too."""

    def __init__(self, variants: Variants, sums: Sums) -> None:
        self.variants, self.sums, self.programs = variants, sums, variants.programs
        self.lhs, is_loop = sums.network.rules.lhs[variants.rules], variants.is_loop
        weights = sums.probabilities[variants.rules]
        np.multiply.at(weights, variants.omitting, sums.empty[variants.omitted])
        loops = np.bincount(self.lhs, weights * is_loop)
        self.is_accurate = loops.max() < _MAX_LOOP
        self.weights = weights / (1 - np.minimum(loops, _MAX_LOOP))[self.lhs]
        self.lanes = LaneEngine(self.programs, self.weights[~is_loop])

    def bits(self, text: Sentences) -> Floats:
        return np.where(text.lengths > 0, self.lanes.bits(text), np.nan)

    def expect(self, text: Sentences) -> tuple[Floats, Floats]:
        variants, sums, is_loop = self.variants, self.sums, self.variants.is_loop
        uses = np.zeros(len(is_loop))
        bits, uses[~is_loop] = self.lanes.expect(text)
        uses[is_loop] = (np.bincount(self.lhs, uses)[self.lhs] * self.weights)[is_loop]
        counts = np.bincount(variants.rules, uses, len(sums.probabilities)).astype(np.float64)
        empty_uses = np.bincount(variants.omitted, uses[variants.omitting], len(sums.empty))
        sums.count_empty_derivations(empty_uses.astype(np.float64), counts)
        return np.where(text.lengths > 0, bits, np.nan), counts

    def find_spans(self, text: Sentences, spans: Spans) -> Bools:
        return self.lanes.find_spans(text, spans)
