"""A family's best spans in long sequences.

In a genome, the profile without its pairs first proposes where hits may end. It passes about one
place in 10,000 of random sequence, so a member whose bases alone score lower than that is lost,
however well it pairs. The whole model then scores each place, within bands.
"""

from functools import cached_property

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.errors import InputError, advice
from syntagma.chart.profile import chain_kernels as moves
from syntagma.chart.profile.engine import EXACT_CELLS, TAIL, ProfileEngine
from syntagma.chart.profile.filter_kernel import (
    LANES,
    MD,
    MI,
    MM,
    Singles,
    forward_odds,
    spread_bases,
)
from syntagma.chart.profile.kernels import BandedChart, StateWeights, fill_inside
from syntagma.chart.profile.model import Aligner
from syntagma.chart.requests import Sentences, Spans
from syntagma.chart.simd import aligned

PASSING = 1e-4  # places a base, of random sequence
LEAST_ODDS = 2.0  # A run of N has odds of 1.
SCAN_TAIL = 1e-3  # for the bands of a place that passes
_TIGHTEST = 0.01
_SLACK = 30  # bases
_TRIALS, _TRIAL_LENGTH = 256, 1000
_OVERHANG = 8  # bases by which the whole model's end may pass the filter's


class ProfileSearch:
    def __init__(self, engine: ProfileEngine) -> None:
        self.engine, self.profile = engine, engine.family.profile

    @cached_property
    def _gaps(self) -> Singles:
        chain, (m, i, d) = self.profile.chain, (moves.MATCH, moves.INSERT, moves.DELETE)
        steps = chain.moves[:-1, [m, i, d, m, i, m, d], [m, m, m, i, i, d, d]]
        steps[0, MI] = 0  # A hit has no flank.
        steps[0] /= steps[0, [MM, MD]].sum()
        return np.hstack([steps, chain.odds * self.profile.background]).astype(np.float32).ravel()

    def filter_odds(self, text: Sentences, matches: Floats, odds: Floats) -> Singles:
        """[sentence, position]: the odds that the chain ends with that base."""
        weights = np.column_stack([matches, matches @ self.profile.background]).astype(np.float32)
        longest, count = int(text.lengths.max()), len(text.starts)
        bases, ends = aligned(5 * LANES * longest, np.float32), aligned(LANES * longest, np.float32)
        cells = aligned(3 * LANES * len(self.profile.consensus.structure), np.float32)
        found = np.empty((count, longest), np.float32)
        for first in range(0, count, LANES):
            spread_bases(text, first, odds, weights, bases.reshape(longest, 5, LANES))
            cells[:] = 0
            forward_odds(self._gaps, bases, cells, ends)
            found[first : first + LANES] = ends.reshape(longest, LANES).T[: count - first]
        return np.where(np.arange(longest) < text.lengths[:, None], found, 0)

    @cached_property
    def threshold(self) -> float:
        """The odds that the filter asks for."""
        tokens = np.random.default_rng(0).integers(4, size=_TRIALS * _TRIAL_LENGTH, dtype=np.int32)
        starts, ones = _TRIAL_LENGTH * np.arange(_TRIALS), np.ones(_TRIALS)
        ends, bases = starts + _TRIAL_LENGTH, np.arange(4, dtype=np.int32)
        text = Sentences(tokens, np.arange(5), bases, starts, ends, ends, ones, starts)
        tops = self.filter_odds(text, np.eye(4), np.full(len(tokens), 4.0)).max(axis=1)
        return max(LEAST_ODDS, float(np.quantile(tops, 1 - PASSING * _TRIAL_LENGTH)))

    def find_spans(self, text: Sentences, spans: Spans) -> None:
        aligner = self.engine.aligner(text)
        if spans.exact:
            for start, end, stop in zip(text.starts, text.ends, text.stops):
                for stretch in self._windows(len(aligner.states.kinds), start, end):
                    self._score(aligner, text.tokens, stretch, stop, spans)
            return
        odds = self.filter_odds(text, aligner.matches, spans.odds)
        apart = max(1, len(self.profile.consensus.structure) // 2)
        for index in np.flatnonzero(odds.max(axis=1) >= self.threshold).tolist():
            row, first, last = odds[index], text.starts[index], text.ends[index]
            row[: last - first][aligner.matches[text.tokens[first:last]].all(axis=1)] = 0  # N
            while row[peak := int(row.argmax())] >= self.threshold:
                row[max(0, peak - apart) : peak + apart + 1] = 0
                end = min(last, first + peak + 1 + _OVERHANG)
                stretch = range(max(first, end - _OVERHANG - spans.max_length), end)
                self._score(aligner, text.tokens, stretch, text.stops[index], spans)

    def _windows(self, states: int, start: int, end: int) -> list[range]:
        """The whole if its chart is small, and else overlapping parts that can hold a member."""
        reach = 3 * len(self.profile.consensus.structure) // 2 + _SLACK
        if states * (end - start + 1) ** 2 <= EXACT_CELLS:
            return [range(start, end)]
        firsts = range(start, max(start + 1, end - reach), reach)
        return [range(first, min(first + 2 * reach, end)) for first in firsts]

    def _chart(self, aligner: Aligner, tokens: Ints, exact: bool) -> BandedChart:
        """Within the widest bands that keep it small."""
        chain, cells = aligner.chain.locally(1.0 if exact else 0.5), EXACT_CELLS if exact else 0
        for tail in (TAIL, SCAN_TAIL, _TIGHTEST) if exact else (SCAN_TAIL, _TIGHTEST):
            chart = next(aligner.charts(tokens, tail, cells, chain), None)
            if chart and (len(chart.inside) <= EXACT_CELLS or tail == _TIGHTEST):
                return chart
        raise InputError(
            f"searching {len(tokens):,} bases with this family takes more memory than the limit "
            f"allows.{advice('To raise it', 'limit', 'chart_mb=N')}"
        )

    def _unrelated(self, matches: Floats, starts: Longs, ends: Longs) -> Floats:
        """[start, end]: a span's bits as an unrelated sequence. `matches` is [position, base]."""
        goes_on, last = np.log2(np.maximum(matches @ self.engine.unrelated.T, 1e-300)).T
        before = np.append(0, np.cumsum(goes_on))
        through = before[ends - 1] + last[ends - 1]
        return self.engine.unrelated_bits + through - before[starts, None]

    def _score(
        self, aligner: Aligner, tokens: Ints, stretch: range, stop: int, spans: Spans
    ) -> None:
        """Record the best span from each start before `stop`, where it beats what is there."""
        own = tokens[stretch.start : stretch.stop]
        weights = StateWeights(self.profile.edges, aligner.sums, np.empty((0, 0)))
        chart = self._chart(aligner, own, spans.exact)
        fill_inside(aligner.states, weights, chart, False)
        starts, ends = (np.arange(chart.lows[gap], chart.highs[gap] + 1) for gap in (0, -1))
        lengths = ends - starts[:, None]
        is_span = (lengths > 0) & (lengths <= spans.max_length)
        roots = np.where(is_span, chart.inside[: lengths.size].reshape(lengths.shape), 0)
        with np.errstate(divide="ignore"):
            related = self.engine.related_bits + np.log2(roots) - lengths * np.log2(chart.scale)
        unrelated = np.where(is_span, self._unrelated(aligner.matches[own], starts, ends), -np.inf)
        odds = np.append(0, np.cumsum(np.log2(spans.odds[stretch.start : stretch.stop])))
        bits = np.logaddexp2(related, unrelated) + odds[ends] - odds[starts, None]
        if bits.size:
            best, places = bits.argmax(axis=1), stretch.start + starts
            tops = bits[np.arange(len(starts)), best]
            wanted = np.flatnonzero(places < stop)
            wanted = wanted[tops[wanted] > spans.bits[places[wanted]]]
            spans.bits[places[wanted]] = tops[wanted]
            spans.lengths[places[wanted]] = lengths[wanted, best[wanted]]
