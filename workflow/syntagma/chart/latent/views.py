"""A treebank grammar at each grain: its categories, its first splits, one member, or all of it.

A coarser view averages the rules of subtypes, by how often the grammar expects to use each
(Petrov & Klein 2007).
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.ragged import offsets_of
from syntagma.chart.latent.forest import SUBTYPES, Singles, Tables, blank_rows
from syntagma.chart.latent.shape import PARENT, Layers
from syntagma.chart.latent.whole_chart import WholeChart, binary_rules
from syntagma.chart.latent.words import Taggings

_DEEPEST = 100  # levels of a tree, in counting expected uses


class Columns(NamedTuple):
    """Where each tag's emissions go in a view, and with what weight: 0 if it is not in it."""

    width: int
    places: Longs  # [nonterminal]
    shares: Floats

    def summed(self, found: Taggings) -> Floats:
        """[word, column]"""
        weights = found.probabilities * self.shares[found.tags]
        sums = np.bincount(self.cells(found), weights, found.length * self.width)
        return sums.astype(np.float64, copy=False).reshape(found.length, self.width)

    def best(self, found: Taggings) -> Singles:
        highest = np.zeros(found.length * self.width, np.float32)
        weights = found.probabilities * self.shares[found.tags]
        np.maximum.at(highest, self.cells(found), weights.astype(np.float32))
        return highest

    def cells(self, found: Taggings) -> Longs:
        return found.words * self.width + self.places[found.tags]


class ChartView(NamedTuple):
    chart: WholeChart
    columns: Columns


class MemberView(NamedTuple):
    tables: Tables
    columns: Columns
    rules: Ints  # for each of the tables' weights, a rule that went into it


class Views:
    def __init__(self, layers: Layers) -> None:
        self.layers, self.uses = layers, _expected_uses(layers)
        self.sides = layers.sides[:, layers.phrasal]
        self.members = np.array([name.member for name in layers.names])
        self.n_tags = layers.n_categories - layers.n_phrases
        shape, coarse = (layers.n_categories + 1,) * 3, np.append(layers.categories, -1)[self.sides]
        keys, self.coarse_rule = np.unique(
            np.ravel_multi_index(tuple(coarse + 1), shape), return_inverse=True
        )
        self.coarse_sides = np.array(np.unravel_index(keys, shape), np.int32) - 1

    def _shares(self, groups: Longs) -> Floats:
        """Each nonterminal's part of its group's uses; 0 in the group -1."""
        totals = np.bincount(groups + 1, self.uses)[groups + 1]
        return np.where(groups >= 0, self.uses / totals, 0.0)

    @cached_property
    def coarse(self) -> ChartView:
        layers = self.layers
        categories = layers.categories.astype(np.int64)
        shares = self._shares(categories)
        parts = layers.probabilities[layers.phrasal] * shares[self.sides[PARENT]]
        weights = np.bincount(self.coarse_rule, parts).astype(np.float64)
        rules = binary_rules(layers.n_phrases, layers.n_categories, self.coarse_sides, weights)
        columns = Columns(self.n_tags, categories - layers.n_phrases, shares)
        return ChartView(WholeChart(rules), columns)

    @cached_property
    def exact(self) -> ChartView:
        layers = self.layers
        is_tag, start = (
            layers.categories >= layers.n_phrases,
            layers.sides[PARENT, layers.choices[0]],
        )
        order = np.lexsort((layers.categories, self.members, is_tag))
        order = np.append(start, order[layers.categories[order] >= 0])
        numbers = np.full(len(layers.names) + 1, -1, np.int32)
        numbers[order] = np.arange(len(order))
        kept = np.append(layers.choices, layers.phrasal)
        kept = kept[np.argsort(numbers[layers.sides[PARENT, kept]], kind="stable")]
        n_tags = int(is_tag.sum())
        n_phrases, sides = len(order) - n_tags, numbers[layers.sides[:, kept]]
        rules = binary_rules(n_phrases, len(order), sides, layers.probabilities[kept])
        columns = Columns(n_tags, numbers.astype(np.int64) - n_phrases, np.ones(len(numbers)))
        return ChartView(WholeChart(rules), columns)

    def member(self, member: str, splits: int | None = None) -> MemberView:
        """One member's rules. Subtypes that agree in their first `splits` are merged into one."""
        layers = self.layers
        subtypes, seen = np.zeros(len(layers.names) + 1, np.int64), dict[str, dict[str, int]]()
        is_in = (self.members == member) & (layers.categories >= 0)
        for symbol in np.flatnonzero(is_in).tolist():
            paths = seen.setdefault(layers.names[symbol].category, {})
            subtypes[symbol] = paths.setdefault(layers.names[symbol].path[:splits], len(paths))
        places = layers.categories * SUBTYPES + subtypes[:-1]
        shares = self._shares(np.where(is_in, places, -1))
        kept = np.flatnonzero(is_in[self.sides[PARENT]])
        rules, (parents, lefts, rights) = layers.phrasal[kept], subtypes[self.sides[:, kept]]
        shape = self.coarse_sides.shape[1], SUBTYPES, SUBTYPES
        keys = np.ravel_multi_index((self.coarse_rule[kept], lefts, rights), shape)
        keys, rows = np.unique(keys, return_inverse=True)
        weights, origins = blank_rows(len(keys)).ravel(), np.zeros(len(keys) * SUBTYPES, np.int32)
        parts = layers.probabilities[rules] * shares[self.sides[PARENT, kept]]
        np.add.at(weights, rows * SUBTYPES + parents, parts.astype(np.float32))
        origins[rows * SUBTYPES + parents] = rules
        coarse, left, right = np.array(np.unravel_index(keys, shape), np.int32, order="C")
        tables = Tables(offsets_of(np.bincount(coarse, minlength=shape[0])), left, right, weights)
        columns = Columns(self.n_tags * SUBTYPES, places - layers.n_phrases * SUBTYPES, shares)
        return MemberView(tables, columns, origins)


def _expected_uses(layers: Layers) -> Floats:
    """How often a sentence's tree is expected to use each nonterminal; never quite 0."""
    rules, size = np.append(layers.choices, layers.phrasal), len(layers.names) + 1
    parents, lefts, rights = layers.sides[:, rules] % size
    weights = np.tile(layers.probabilities[rules], 2)
    children = csr_array((weights, (np.append(lefts, rights), np.tile(parents, 2))), (size, size))
    level, uses = np.zeros(size), np.full(size, 1e-30)
    level[parents[0]] = 1.0
    for _ in range(_DEEPEST):
        uses, level = uses + level, children @ level
    return uses[:-1]
