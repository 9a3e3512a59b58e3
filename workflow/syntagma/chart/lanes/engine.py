"""The lane engine's Python side: sentences grouped by length, and a program for each group.

Whatever it cannot do exactly, or within its memory, it marks NaN for the sparse engine.
"""

import math
from collections import Counter
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.base.limits import limit
from syntagma.chart.lanes.kernels import search_in_doubles, search_in_singles, sum_sentences
from syntagma.chart.lanes.plan import build_plan
from syntagma.chart.lanes.posterior_kernels import read_constituents
from syntagma.chart.lanes.program import Plan, Program, Shape
from syntagma.chart.lanes.schedule import schedule
from syntagma.chart.requests import SAFE, Constituents, Sentences, Spans, runs
from syntagma.chart.rules import Rules
from syntagma.chart.simd import VECTOR_BYTES, aligned

MAX_TERMINALS = 32
MAX_SYMBOLS = 20_000
MAX_RULE = 64
_ROW_BYTES = 5200  # more lanes than this holds only push the chart out of the cache
_KEPT_STEPS, _KEPT_PROGRAMS = 50_000, 64
_SAFE_ODDS = 2.0**-500


class Programs:
    """A structure's plan, and its programs for the shapes met lately."""

    def __init__(self, rules: Rules, plan: Plan) -> None:
        self.rules, self.plan = rules, plan
        self._kept: dict[Shape, Program] = {}

    @cached_property
    def in_families(self) -> bool:
        """Whether rules that differ only in their terminals mostly cover the alphabet."""
        symbols = np.maximum(self.rules.symbols, -1).tolist()
        edges = zip(self.rules.lhs.tolist(), pairwise(self.rules.offsets.tolist()))
        families = Counter((lhs, *symbols[start:end]) for lhs, (start, end) in edges)
        sizes = [size for family, size in families.items() if -1 in family]
        return sum(sizes) >= 0.6 * self.rules.n_terminals * len(sizes)

    @property
    def fills_chart(self) -> bool:
        """Whether to expect a parse over most spans, so that skipping the others gains little."""
        return self.rules.n_terminals <= 5 or self.in_families

    def get(self, shape: Shape) -> Program | None:
        program = self._kept.get(shape) or schedule(self.plan, shape, limit("chart_mb") * 10**6)
        if program is not None and len(program.steps) < _KEPT_STEPS:
            if len(self._kept) > _KEPT_PROGRAMS:
                self._kept.clear()
            self._kept[shape] = program
        return program


def is_small(rules: Rules) -> bool:
    fits = 0 < rules.n_terminals <= MAX_TERMINALS and 0 < len(rules.symbols) <= MAX_SYMBOLS
    return fits and rules.sizes.max() <= MAX_RULE


@lru_cache(maxsize=16)
def programs_for(rules: Rules) -> Programs | None:
    """None for a grammar that is large, or has empty rules or unary cycles."""
    if not (is_small(rules) and rules.sizes.all()):
        return None
    plan = build_plan(rules)
    return None if plan is None else Programs(rules, plan)


class _Solved(NamedTuple):
    bits: float
    uses: Floats
    program: Program
    cells: Floats
    slopes: Floats


class LaneEngine:
    """Each method takes sentences in order of length."""

    def __init__(self, programs: Programs, probabilities: Floats) -> None:
        self.programs = programs
        self.weights = np.concatenate([[1.0], probabilities])
        self.long = math.log(SAFE) / -math.log(max(programs.plan.n_terminals, 2))

    def bits(self, text: Sentences) -> Floats:
        return self._sum(text, np.empty(0))

    def expect(self, text: Sentences) -> tuple[Floats, Floats]:
        counts = np.zeros(len(self.weights))
        return self._sum(text, counts), counts[1:]

    def _sum(self, text: Sentences, counts: Floats) -> Floats:
        bits = np.where(text.lengths > 0, np.nan, -np.inf)
        for group, program in self.whole_sentences(text):
            memory = aligned(program.n_cells), aligned(program.n_cells if len(counts) else 0)
            sum_sentences(program, self.weights, text.take(group), memory, bits[group], counts)
        if len(bits) and text.lengths[-1] >= self.long and self.programs.in_families:
            for index in np.flatnonzero(text.lengths >= self.long).tolist():
                solved = self._solve_scaled(text.take([index]))
                bits[index] = solved.bits if solved else math.nan
                if solved and len(counts):
                    counts += text.weights[index] * solved.uses
        return bits

    def constituents(self, sentence: Sentences, wanted: Longs) -> Constituents | None:
        """Those of the `wanted` nonterminals; None leaves the sentence to the sparse engine."""
        if not (solved := self._solve_scaled(sentence)):
            return None
        nodes = self.programs.plan.nodes[wanted]
        places, uses = read_constituents(solved.program.layout, nodes, solved.cells, solved.slopes)
        return Constituents(places[0], places[1], wanted[places[2]], uses)

    def _solve_scaled(self, sentence: Sentences) -> _Solved | None:
        """One sentence, with each token's probability multiplied by the alphabet's size.

        Outside values then have no bound, so they are computed, and vouch for the result.
        """
        rules, length = self.programs.rules, int(sentence.lengths[0])
        program = self.programs.get(Shape(length, 1, length, length, 1, VECTOR_BYTES // 8, False))
        if program is None:
            return None
        emitted = np.add.reduceat(rules.symbols < 0, rules.offsets[:-1], dtype=float)
        weights = self.weights * rules.n_terminals ** np.append(0.0, emitted)
        cells, slopes = aligned(program.n_cells), aligned(program.n_cells)
        bits, uses = np.empty(1), np.zeros(len(weights))
        sum_sentences(
            program, weights, sentence._replace(weights=np.ones(1)), (cells, slopes), bits, uses
        )
        if not (math.isfinite(bits[0]) and float(cells.max()) * float(slopes.max()) < 1 / SAFE):
            return None
        return _Solved(
            bits[0] - length * math.log2(rules.n_terminals), uses, program, cells, slopes
        )

    def whole_sentences(self, text: Sentences) -> Iterator[tuple[slice, Program]]:
        """Programs for the sentences that are short enough for a typical one not to underflow."""
        lengths = text.lengths
        for group in _groups(lengths[: lengths.searchsorted(self.long)]):
            low, high = int(lengths[group.start]), int(lengths[group.stop - 1])
            shape = Shape(high, 1, low, high, _lanes(group, 8 * high), VECTOR_BYTES // 8, False)
            if program := self.programs.get(shape):
                yield group, program

    def find_spans(self, text: Sentences, spans: Spans) -> Bools:
        """Returns which sentences are left to do."""
        search = search_in_doubles if spans.exact else search_in_singles
        weights = self.weights if spans.exact else self.weights.astype(np.float32)
        lengths, tops = text.lengths, np.full(len(text.starts), np.nan)
        too_short = np.zeros(len(tops), bool)
        for group in _groups(lengths):
            part, length = text.take(group), int(lengths[group.stop - 1])
            starts, widest = int((part.stops - part.starts).max()), min(length, spans.max_length)
            lanes = _lanes(group, weights.itemsize * length) if starts == length else 1
            shape = Shape(length, starts, 1, widest, lanes, VECTOR_BYTES // weights.itemsize, True)
            if program := self.programs.get(shape):
                size = program.n_cells + 2 * (starts * lanes + shape.vector)
                search(program, weights, part, aligned(size, weights.dtype), spans, tops[group])
                possible = np.logical_or.accumulate(program.layout.stops[:, program.root] > 0)
                too_short[group] = ~possible[np.minimum(lengths[group], widest)]
        return ~(tops > _SAFE_ODDS) & ~too_short if spans.exact else np.isnan(tops)


def _groups(lengths: Longs) -> list[slice]:
    """Runs of lengths, above zero, that differ by under 7%."""
    classes = np.floor(10 * np.log2(np.maximum(lengths, 0.5)))
    return [run for run in runs(classes) if lengths[run.start] > 0]


def _lanes(group: slice, lane_bytes: int) -> int:
    return min(group.stop - group.start, 1 << max((_ROW_BYTES // lane_bytes).bit_length() - 1, 0))
