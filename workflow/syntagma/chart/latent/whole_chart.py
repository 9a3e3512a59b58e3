"""A sentence's whole chart under a binary grammar: its probability, and its likely edges."""

import math

import numpy as np

from syntagma.base.arrays import Floats, Ints
from syntagma.base.ragged import offsets_of
from syntagma.chart.latent.chart_kernels import (
    STARTS,
    BinaryRules,
    InsideChart,
    Pairs,
    fill_chart,
    likely_edges,
)
from syntagma.chart.latent.forest import Forest
from syntagma.chart.simd import aligned


class WholeChart:
    """Symbol 0 is the start. Emissions are [word of the sentence, tag]."""

    def __init__(self, rules: BinaryRules) -> None:
        self.rules, self.pairs = rules, _pairs(rules)

    def megabytes(self, length: int) -> float:
        return 8e-6 * length * (self.rules.n_symbols + self.rules.n_phrases * length / 2)

    def bits(self, emissions: Floats) -> float:
        return self._fill(emissions)[1]

    def forest(self, emissions: Floats, least: float) -> Forest | None:
        """The edges expected over `least` times. A leaf is its index in the flat `emissions`."""
        chart, bits = self._fill(emissions)
        if bits == -math.inf:
            return None
        items, edges = likely_edges(self.rules, chart, least)
        (phrases, first_edges), (rules, lefts, rights) = items.T, edges.T
        first_tag = self.rules.n_phrases * chart.length
        children = np.append(lefts, rights)
        tags = np.unique(children[(children >= first_tag) & (children < chart.rows[2])])
        places = np.concatenate([phrases, tags, [-1]])
        nodes = np.empty(len(chart.cells) + 1, np.int32)
        nodes[places] = np.arange(len(places))
        tag, word = np.divmod(tags - first_tag, chart.length)
        leaves = np.full(len(places), -1, np.int32)
        leaves[len(items) : -1] = word * emissions.shape[1] + tag
        return Forest(
            np.append(first_edges, np.full(len(tags) + 2, len(edges))),
            rules.astype(np.int32),
            nodes[lefts],
            nodes[rights],
            leaves,
            np.zeros(1, np.int32),
            np.ones(1),
        )

    def _fill(self, emissions: Floats) -> tuple[InsideChart, float]:
        rules, length = self.rules, len(emissions)
        sizes = rules.n_phrases * np.arange(length - 1, 0, -1)
        rows = offsets_of([0, rules.n_symbols * length, *sizes])
        chart = InsideChart(
            length, rows, np.zeros(rows[-1] + STARTS), aligned(rules.n_symbols * STARTS)
        )
        largest = emissions.max(axis=1, initial=0)
        if not length or not largest.all():
            return chart, -math.inf
        chart.cells[rules.n_phrases * length : rows[2]] = (emissions.T / largest).ravel()
        raised = fill_chart(rules, self.pairs, chart)
        if not (whole := chart.cells[rows[length]]):
            return chart, -math.inf
        return chart, math.log2(whole) - raised * length + float(np.log2(largest).sum())


def binary_rules(n_phrases: int, n_symbols: int, sides: Ints, weights: Floats) -> BinaryRules:
    """`sides` has a column a rule, sorted by parent: the parent, the left child and the right."""
    parents, lefts, rights = np.ascontiguousarray(sides, np.int32)
    offsets = offsets_of(np.bincount(parents, minlength=n_phrases))
    return BinaryRules(n_phrases, n_symbols, offsets, parents, lefts, rights, weights)


def _pairs(rules: BinaryRules) -> Pairs:
    binary = np.flatnonzero(rules.rights >= 0)
    keys = rules.lefts[binary].astype(np.int64) * rules.n_symbols + rules.rights[binary]
    order = binary[np.argsort(keys, kind="stable")]
    _, firsts, sizes = np.unique(keys, return_index=True, return_counts=True)
    return Pairs(
        rules.lefts[binary[firsts]],
        rules.rights[binary[firsts]],
        offsets_of(sizes),
        rules.parents[order],
        rules.weights[order],
        np.flatnonzero(rules.rights < 0)[::-1].copy(),
    )
