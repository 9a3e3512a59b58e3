"""The dense engine's Python side. It marks NaN whatever it leaves to the sparse engine."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.base.limits import limit
from syntagma.chart.dense.kernels import VECTOR, Tensors, Workspace, sum_sentences
from syntagma.chart.requests import Sentences
from syntagma.chart.rules import Rules
from syntagma.chart.simd import aligned

MIN_NONTERMINALS = 8  # for a small alphabet, below which the lane engine is faster
MIN_DENSITY = 1 / 16


class Places(NamedTuple):
    """Where each rule goes in `Tensors`."""

    padded: int
    square: int
    is_binary: Bools
    in_by_parent: Longs
    in_by_children: Longs
    in_lexicon: Longs


@lru_cache(maxsize=4)
def places_for(rules: Rules) -> Places | None:
    """None unless the grammar is in Chomsky normal form, with enough of the possible rules."""
    size, is_binary = rules.n_nonterminals, rules.sizes == 2
    if is_binary.sum() < MIN_DENSITY * size**3 or not (is_binary | (rules.sizes == 1)).all():
        return None
    if ((rules.symbols >= 0) != np.repeat(is_binary, rules.sizes)).any():
        return None
    padded, firsts = -(-size // VECTOR) * VECTOR, rules.offsets[:-1]
    symbols, lhs = rules.symbols.astype(np.int64), rules.lhs.astype(np.int64)
    children = symbols[firsts[is_binary]] * size + symbols[firsts[is_binary] + 1]
    square = -(-(size**2 + padded - size) // VECTOR) * VECTOR | VECTOR
    return Places(
        padded,
        square,
        is_binary,
        lhs[is_binary] * square + children,
        children * padded + lhs[is_binary],
        ~symbols[firsts[~is_binary]] * padded + lhs[~is_binary],
    )


class DenseEngine:
    """Each method takes sentences in order of length."""

    def __init__(self, rules: Rules, places: Places, probabilities: Floats) -> None:
        self.places, size, padded = places, rules.n_nonterminals, places.padded
        self.binary = probabilities[places.is_binary]
        self.lexical = probabilities[~places.is_binary]
        masses = np.bincount(rules.lhs[~places.is_binary], self.lexical, padded)
        self.tensors = Tensors(
            size,
            padded,
            places.square,
            rules.start,
            _filled(size * places.square, places.in_by_parent, self.binary),
            _filled(size * size * padded, places.in_by_children, self.binary),
            _filled(rules.n_terminals * padded, places.in_lexicon, self.lexical),
            np.where(masses > 0, masses, 1.0),
        )

    def bits(self, text: Sentences) -> Floats:
        return self._sum(text, np.empty(0), np.empty(0))

    def expect(self, text: Sentences) -> tuple[Floats, Floats]:
        places, tensors = self.places, self.tensors
        slopes, lexical = _zeros(len(tensors.by_parent)), np.zeros(len(tensors.lexicon))
        bits, counts = self._sum(text, slopes, lexical), np.empty(len(places.is_binary))
        counts[places.is_binary] = slopes[places.in_by_parent] * self.binary
        shares = self.lexical / tensors.lexicon[places.in_lexicon]  # under 1 for duplicate rules
        counts[~places.is_binary] = lexical[places.in_lexicon] * shares
        return bits, counts

    def _sum(self, text: Sentences, slopes: Floats, lexical: Floats) -> Floats:
        lengths, padded, counting = text.lengths, self.tensors.padded, len(slopes) > 0
        square = self.tensors.square
        n_pairs = (lengths**2 // 2 if counting else lengths) * square
        needed = 8 * (n_pairs + 3 * lengths**2 * padded)
        fit = slice(lengths.searchsorted(1), needed.searchsorted(limit("chart_mb") * 10**6))
        bits = np.where(lengths > 0, np.nan, -np.inf)
        if fit.start < fit.stop:
            length = int(lengths[fit.stop - 1])
            chart = length**2 * padded
            work = Workspace(
                inside=aligned(chart),
                scales=np.empty(length),
                pairs=aligned(int(n_pairs[fit.stop - 1])),
                outside=aligned(chart if counting else 0),
                parents=aligned(chart if counting else 0),
                slopes=_zeros(length * square + padded**2 if counting else 0),
                transposed=_zeros(padded**2 if counting else 0),
            )
            sum_sentences(self.tensors, text.take(fit), work, bits[fit], slopes, lexical)
        return bits


def _zeros(size: int) -> Floats:
    array = aligned(size)
    array[:] = 0
    return array


def _filled(size: int, places: Longs, values: Floats) -> Floats:
    array = _zeros(size)
    np.add.at(array, places, values)
    return array
