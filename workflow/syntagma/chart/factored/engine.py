"""The factored engine. It marks NaN whatever it leaves to the sparse engine."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.limits import limit
from syntagma.base.ragged import offsets_of, positions
from syntagma.chart.factored.best_kernels import best_derivation
from syntagma.chart.factored.kernels import FactoredBatch
from syntagma.chart.factored.shape import FactoredShape, looked_up
from syntagma.chart.factored.sums import (
    FactoredSums,
    Matrices,
    all_spans,
    batch_of,
    chart_bytes,
    multiplied,
)
from syntagma.chart.requests import ChartTooLargeError, Constituents, Sentences

NEGLIGIBLE = 1e-15  # a constituent's probability


class _Readings(NamedTuple):
    """Each way in which a class derives one of some tokens."""

    rows: Longs  # the token's place among them
    classes: Longs
    rules: Longs


class FactoredEngine:
    def __init__(self, shape: FactoredShape, probabilities: Floats) -> None:
        self.shape, self.probabilities = shape, probabilities
        self.choices = looked_up(probabilities, shape.choices)
        self.root, self.slots = self.choices[:, -1].copy(), self.choices[:, :-1].copy()
        self.n_classes = len(shape.children) - shape.size

    def _readings(self, text: Sentences, tokens: Ints) -> _Readings:
        shape = self.shape
        firsts, lasts = text.match_offsets[tokens], text.match_offsets[tokens + 1]
        terminals = text.matches[positions(firsts, lasts)]
        lows, highs = shape.lexical_offsets[terminals], shape.lexical_offsets[terminals + 1]
        places = positions(lows, highs)
        rows = np.repeat(np.repeat(np.arange(len(tokens)), lasts - firsts), highs - lows)
        return _Readings(rows, shape.classes[places], shape.lexical[places])

    def matrices(self, text: Sentences, tokens: Ints) -> tuple[Matrices, _Readings]:
        """With a row of emissions for each of `tokens`."""
        readings, emissions = self._readings(text, tokens), np.zeros((len(tokens), self.n_classes))
        np.add.at(emissions, readings[:2], self.probabilities[readings.rules])
        return Matrices(self.root, self.slots, emissions), readings

    def _fit(self, lengths: Longs) -> Bools:
        return chart_bytes(lengths, self.shape.size) <= limit("chart_mb") * 10**6

    def bits(self, text: Sentences) -> Floats:
        return self._sum(text, counting=False)[0]

    def expect(self, text: Sentences) -> tuple[Floats, Floats]:
        return self._sum(text, counting=True)

    def _sum(self, text: Sentences, counting: bool) -> tuple[Floats, Floats]:
        size, lengths, edges = self.shape.size, text.lengths, offsets_of(text.lengths)
        tokens, rows = np.unique(
            text.tokens[positions(text.starts, text.ends)], return_inverse=True
        )
        matrices, readings = self.matrices(text, tokens)
        bits, sums = np.where(lengths > 0, np.nan, -np.inf), FactoredSums(matrices)
        long, single = (lengths > 1) & self._fit(lengths), np.flatnonzero(lengths == 1)
        alone = matrices.emissions[rows[edges[single]]]
        totals = (alone * self.root[size:]).sum(axis=1)
        single, alone, totals = single[totals > 0], alone[totals > 0], totals[totals > 0]
        bits[single] = np.log2(totals)
        starts, ends = edges[:-1][long], edges[1:][long]
        batch = FactoredBatch(
            rows.astype(np.int32), starts, ends, np.zeros_like(starts), text.weights[long]
        )
        found = sums.findings(len(starts), slopes=counting)
        sums.run(batch, found)
        bits[long] = found.bits
        if not counting:
            return bits, np.empty(0)
        slopes = sums.slopes(found)
        seeds = (text.weights[single] / totals)[:, None]
        slopes.root[size:] += (seeds * alone).sum(axis=0)
        np.add.at(slopes.emissions, rows[edges[single]], seeds * self.root[size:])
        return bits, self._counts(slopes, readings)

    def _counts(self, slopes: Matrices, readings: _Readings) -> Floats:
        shape, counts = self.shape, np.zeros(len(self.probabilities) + 1)  # The last is rule -1.
        uses = np.column_stack([slopes.slots, slopes.root]) * self.choices
        np.add.at(counts, shape.choices, uses)
        counts[shape.binary] = uses[: shape.size].sum(axis=1)
        lexical = slopes.emissions[readings[:2]] * self.probabilities[readings.rules]
        np.add.at(counts, readings.rules, lexical)
        return counts[:-1]

    def constituents(self, sentence: Sentences, wanted: Longs) -> Constituents | None:
        """Those of the `wanted` nonterminals. None leaves the sentence to the sparse engine."""
        shape, size, length = self.shape, self.shape.size, int(sentence.lengths[0])
        if not self._fit(sentence.lengths)[0]:
            return None
        matrices, _ = self.matrices(
            sentence, sentence.tokens[sentence.starts[0] : sentence.ends[0]]
        )
        uses = np.zeros((length * (length + 1) // 2, len(shape.slots) + len(shape.children)))
        slots, children = uses[:, : len(shape.slots)], uses[:, len(shape.slots) :]
        if length == 1:
            above = self.root[size:] * matrices.emissions
            if not above.any():
                return None
            children[:, size:] = above / above.sum()
        else:
            sums = FactoredSums(matrices)
            cells = sums.run(batch_of(np.arange(length)[None]), found := sums.findings(1))
            if np.isnan(found.bits[0]):
                return None
            outside = cells.outside_slots.reshape(-1, 2 * size)[:-1]
            slots[:-1, :-1] = outside * cells.slots.reshape(-1, 2 * size)[:-1]
            wide = slice(length * size, None)
            children[length:, :size] = (cells.inside[wide] * cells.outside[wide]).reshape(-1, size)
            above = multiplied(outside[:length] / cells.masses[:, None], self._by_class)
            children[:length, size:] = above * matrices.emissions
        slots[-1, -1] = 1.0
        names = np.append(shape.slots, shape.children)
        spans, columns = ((uses > NEGLIGIBLE) & np.isin(names, wanted)).nonzero()
        starts, ends = all_spans(length)
        return Constituents(starts[spans], ends[spans], names[columns], uses[spans, columns])

    @cached_property
    def _by_class(self) -> Floats:
        return self.slots[self.shape.size :].T.copy()

    @cached_property
    def _choice_bits(self) -> Floats:
        with np.errstate(divide="ignore"):
            return np.log2(self.choices)

    def derivations(self, text: Sentences) -> Iterator[tuple[list[int], float]]:
        """The rules of each sentence's best derivation, leftmost first, and its bits."""
        shape, edges = self.shape, offsets_of(text.lengths).tolist()
        for number in text.numbers[~self._fit(text.lengths)]:
            raise ChartTooLargeError(int(number))
        readings = self._readings(text, text.tokens[positions(text.starts, text.ends)])
        likeliest_last = np.argsort(self.probabilities[readings.rules], kind="stable")
        rows, classes, rules = (column[likeliest_last] for column in readings)
        emissions = np.full((edges[-1], self.n_classes), -np.inf)
        lexical = np.zeros(emissions.shape, np.int64)
        emissions[rows, classes], lexical[rows, classes] = np.log2(self.probabilities[rules]), rules
        for start, end in pairwise(edges):
            if start == end:
                yield [], -np.inf
                continue
            steps, bits = best_derivation(self._choice_bits, emissions[start:end])
            slots, children = steps.T
            is_word = children >= shape.size
            below = shape.binary[np.where(is_word, 0, children)]
            below[is_word] = lexical[
                start + np.arange(is_word.sum()), children[is_word] - shape.size
            ]
            yield np.column_stack([shape.choices[children, slots], below]).ravel().tolist(), bits
