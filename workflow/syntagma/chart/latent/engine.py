"""Scores, best derivations and most accurate trees under a treebank grammar.

A score sums over the whole chart. Trees are sought from coarse to fine: among the edges that are
likely under the categories alone, and then under the first few splits.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.base.limits import limit
from syntagma.base.progress import progress
from syntagma.base.threads import ordered_map
from syntagma.chart.encoding import check_lengths, encode, naming_records
from syntagma.chart.latent.decoding import best_tree, bracket_gains, edge_uses, pruned
from syntagma.chart.latent.forest import SUBTYPES, Forest, vectors_for
from syntagma.chart.latent.forest_kernels import fill_inside, trace_best
from syntagma.chart.latent.shape import LEFT, Layers
from syntagma.chart.latent.views import ChartView, MemberView, Views
from syntagma.chart.latent.words import Tagger, Taggings
from syntagma.chart.requests import ChartTooLargeError, Sentences
from syntagma.corpus import Corpus
from syntagma.corpus.tree import Tree
from syntagma.grammar import Grammar

T = TypeVar("T")
FIRST_SPLITS = 3


class Pruning(NamedTuple):
    """An edge is dropped if it is expected fewer times than this."""

    by_categories: float = 1e-6
    by_first_splits: float = 1e-4


class LatentEngine:
    def __init__(self, grammar: Grammar, layers: Layers, pruning: Pruning) -> None:
        self.grammar, self.layers, self.pruning = grammar, layers, pruning
        self.views, self.tagger = Views(layers), Tagger(layers, len(grammar.terminals))
        tops = layers.sides[LEFT, layers.choices].tolist()
        self.choices = dict(
            zip((layers.names[top].member for top in tops), layers.choices.tolist())
        )
        self.refined = sorted(filter(None, self.choices)) or [""]

    @cached_property
    def members(self) -> dict[str, MemberView]:
        return {member: self.views.member(member) for member in self.choices}

    @cached_property
    def first_splits(self) -> list[MemberView]:
        return [self.views.member(member, FIRST_SPLITS) for member in self.refined[:2]]

    def bits(self, text: Sentences, label: str) -> Floats:
        view = self.views.exact

        def score(index: int) -> float:
            found = self._taggings(text, index, view)
            return view.chart.bits(view.columns.summed(found))

        return np.array(list(_each(score, len(text.starts), label)), np.float64)

    def derivations(self, text: Sentences) -> Iterator[tuple[list[int], float]]:
        """The rules of each sentence's best derivation, leftmost first, and its bits."""

        def derive(index: int) -> tuple[list[int], float]:
            found = self._taggings(text, index, self.views.coarse)
            forest = self._forest(found)
            rules = self._best_derivation(forest, found) if forest else []
            bits = float(np.log2(self.layers.probabilities[rules]).sum())
            return rules, bits if rules else -math.inf

        return iter(_each(derive, len(text.starts), "parsing"))

    def accurate_trees(self, corpus: Corpus, hide: bool = True) -> Iterator[Tree | None]:
        """The trees with the most brackets expected to be right, in the mean over the members.

        Without `hide`, nodes are named by category.
        """
        check_lengths(corpus)
        text, labels = encode(self.grammar, corpus), self._labels
        names = dict(zip(self.layers.categories.tolist(), (n.category for n in self.layers.names)))
        rules = self.views.coarse.chart.rules
        makes_bracket = np.array([bool(labels[names[parent]]) for parent in rules.parents.tolist()])

        def parse(index: int) -> Tree | None:
            found = self._taggings(text, index, self.views.coarse)
            if (forest := self._forest(found)) is None:
                return None
            uses = self._mean_uses(forest, [self.members[each] for each in self.refined], found)
            gains = bracket_gains(forest, uses, makes_bracket[forest.rules])
            tree = best_tree(forest, rules, gains, names, corpus.sentence(index))
            return tree.relabelled(labels) if hide else tree

        with naming_records(corpus):
            yield from _each(parse, len(corpus), "parsing")

    @cached_property
    def _labels(self) -> dict[str, str]:
        """The label that each category is shown with; "" for one that makes no bracket."""
        labels, names = self.grammar.labels, zip(self.grammar.nonterminals, self.layers.names)
        return {name.category: labels.get(symbol, name.category) for symbol, name in names}

    def _taggings(self, text: Sentences, index: int, view: ChartView) -> Taggings:
        if view.chart.megabytes(int(text.ends[index] - text.starts[index])) > limit("chart_mb"):
            raise ChartTooLargeError(int(text.numbers[index]))
        return self.tagger.taggings(text, index)

    def _forest(self, found: Taggings) -> Forest | None:
        chart, columns = self.views.coarse
        forest = chart.forest(columns.summed(found), self.pruning.by_categories)
        if forest is None:
            return None
        uses = self._mean_uses(forest, self.first_splits, found)
        return pruned(forest, uses, self.pruning.by_first_splits)

    def _mean_uses(self, forest: Forest, views: list[MemberView], found: Taggings) -> Floats:
        """Each edge's expected uses, averaged over the `views` that derive the sentence.

        If none does, all the members are tried.
        """
        for group in (views, self.members.values()):
            each = (edge_uses(forest, view, found) for view in group)
            if whole := [uses for uses in each if uses[: forest.offsets[1]].sum() > 0.5]:
                return np.mean(whole, axis=0)
        return np.ones(len(forest.rules))

    def _best_derivation(self, forest: Forest, found: Taggings) -> list[int]:
        best, highest = None, -math.inf
        for member, view in self.members.items():
            vectors = vectors_for(forest)
            fill_inside(forest, view.tables, view.columns.best(found), vectors, True)
            if share := float(vectors.inside[0]) * self.layers.probabilities[self.choices[member]]:
                score = math.log(share) + vectors.scales[0]
                if score > highest:
                    best, highest = (member, vectors), score
        if best is None:
            return []
        member, vectors = best
        view, rules = self.members[member], [self.choices[member]]
        cells, weights = view.columns.cells(found), view.columns.shares[found.tags]
        for node, subtype, row in trace_best(forest, view.tables, vectors):
            if row >= 0:
                rules.append(int(view.rules[row * SUBTYPES + subtype]))
                continue
            ways = np.flatnonzero(cells == forest.leaves[node] * SUBTYPES + subtype)
            way = ways[np.argmax(found.probabilities[ways] * weights[ways])]
            rules += [int(rule) for rule in (found.links[way], found.rules[way]) if rule >= 0]
        return rules


def _each(function: Callable[[int], T], count: int, label: str) -> Iterable[T]:
    return progress(ordered_map(function, range(count)), label, count)
