"""Pruning a forest, and choosing a tree from it, by the expected uses of its edges."""

from collections.abc import Mapping, Sequence

import numpy as np

from syntagma.base.arrays import Bools, Floats
from syntagma.base.ragged import offsets_of
from syntagma.chart.latent.chart_kernels import BinaryRules
from syntagma.chart.latent.forest import Forest, vectors_for
from syntagma.chart.latent.forest_kernels import (
    choose_edges,
    fill_inside,
    fill_outside,
    mark_likely,
)
from syntagma.chart.latent.views import MemberView
from syntagma.chart.latent.words import Taggings
from syntagma.corpus.tree import Tree

BRACKET_COST = 0.45  # A bracket raises expected F1 if its probability is over about half of F1.
TAG_WEIGHT = 0.3
_TIE_BREAK = 1e-3
_NO_COUNTS = np.empty(0, np.float32)


def edge_uses(forest: Forest, view: MemberView, found: Taggings) -> Floats:
    vectors, emissions = vectors_for(forest), view.columns.summed(found).astype(np.float32)
    fill_inside(forest, view.tables, emissions.ravel(), vectors, False)
    fill_outside(forest, view.tables, vectors, _NO_COUNTS, _NO_COUNTS)
    return vectors.edges


def pruned(forest: Forest, uses: Floats, least: float) -> Forest:
    """Drop the edges used under `least` times. A node that remains keeps its likeliest edge."""
    nodes, edges = np.zeros(len(forest.leaves), bool), np.zeros(len(uses), bool)
    nodes[[0, -1]] = True
    mark_likely(forest, uses, least, nodes, edges)
    numbers = (nodes.cumsum() - 1).astype(np.int32)
    return forest._replace(
        offsets=offsets_of(edges)[forest.offsets[np.append(nodes, True)]],
        rules=forest.rules[edges],
        lefts=numbers[forest.lefts[edges]],
        rights=numbers[forest.rights[edges]],
        leaves=forest.leaves[nodes],
    )


def bracket_gains(forest: Forest, uses: Floats, makes_bracket: Bools) -> Floats:
    """[edge]: the probability of its bracket, less the cost of one; and those of its tags."""
    size = len(forest.leaves)
    owners = np.repeat(np.arange(size), np.diff(forest.offsets))
    uses = uses / uses[: forest.offsets[1]].sum()
    as_child = np.bincount(forest.lefts, uses, size) + np.bincount(forest.rights, uses, size)
    tags = np.where(forest.leaves >= 0, as_child, 0.0)
    brackets = np.where(makes_bracket, np.bincount(owners, uses)[owners] - BRACKET_COST, 0.0)
    ties = _TIE_BREAK * np.log(uses + 1e-30)
    return brackets + TAG_WEIGHT * (tags[forest.lefts] + tags[forest.rights]) + ties


def best_tree(
    forest: Forest,
    rules: BinaryRules,
    gains: Floats,
    names: Mapping[int, str],
    words: Sequence[str],
) -> Tree:
    """The tree whose edges have the highest total of `gains`. `names` are the categories'."""
    chosen = np.empty(len(forest.leaves), np.int32)
    choose_edges(forest, gains, np.empty(len(chosen)), chosen)
    nodes, children = [0], {}
    for node in nodes:
        if (edge := chosen[node]) >= 0:
            both = int(forest.lefts[edge]), int(forest.rights[edge])
            children[node] = [child for child in both if child < len(chosen) - 1]
            nodes += children[node]
    trees: dict[int, Tree] = {}
    for node in reversed(nodes):
        if node in children:
            category = int(rules.parents[forest.rules[chosen[node]]])
            trees[node] = Tree(names[category], tuple(trees[child] for child in children[node]))
        else:
            word, tag = divmod(int(forest.leaves[node]), rules.n_symbols - rules.n_phrases)
            trees[node] = Tree(names[rules.n_phrases + tag], (words[word],))
    return trees[0]
