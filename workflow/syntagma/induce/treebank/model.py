"""One member while it is learned: the subtypes of each category, and their expected counts."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.ragged import offsets_of
from syntagma.chart.latent.forest import SUBTYPES, Singles, Tables, blank_rows
from syntagma.induce.treebank.binary import PARENT, BinaryTrees
from syntagma.induce.treebank.lexicon import Lexicon, sums_by

SMOOTHING = 0.01  # the share of a subtype's rules that is its category's
RULE_PRIOR = 1.0  # imaginary uses of a subtype, which are like those of its category
RULE = 0  # the first axis of `Member.rows` is RULE, LEFT, RIGHT
_ROWS = (2**31, SUBTYPES, SUBTYPES)


@dataclass(frozen=True, eq=False)
class Member:
    """One of the refined grammars that a treebank grammar mixes.

    A *row* is a rule among categories, with a subtype for each child. Rows are sorted.
    """

    sides: Ints  # as in `BinaryTrees`
    lexicon: Lexicon
    paths: list[list[str]]  # [category][subtype]: the side that it took at each split
    rows: Ints  # [RULE, or the subtype of LEFT or RIGHT; row]
    counts: Singles  # [row, the parent's subtype]
    word_counts: Singles  # [unit, subtype]

    @cached_property
    def blocks(self) -> list[slice]:
        """[category]: its rows."""
        edges = self.sides[PARENT, self.rows[RULE]].searchsorted(np.arange(len(self.paths) + 1))
        return [slice(*ends) for ends in pairwise(edges.tolist())]

    @cached_property
    def uses(self) -> Floats:
        """[category, subtype]"""
        of_phrases = [self.counts[block].sum(axis=0) for block in self.blocks]
        return sums_by(self.lexicon.tags, self.word_counts, len(self.paths)) + of_phrases

    def probabilities(self) -> Singles:
        """[row, the parent's subtype], smoothed."""
        weights = blank_rows(len(self.counts))
        for paths, block, uses in zip(self.paths, self.blocks, self.uses):
            if block.start < block.stop:
                weights[block, : len(paths)] = _smoothed(self.counts[block], uses[: len(paths)])
        return weights

    def tables(self) -> Tables:
        offsets = offsets_of(np.bincount(self.rows[RULE], minlength=self.sides.shape[1]))
        _, lefts, rights = np.ascontiguousarray(self.rows)
        return Tables(offsets, lefts, rights, self.probabilities().ravel())

    def emissions(self) -> Singles:
        """A flat row a unit, and then one for pairings that the lexicon lacks."""
        rows = blank_rows(len(self.word_counts) + 1)
        rows[:-1], rows[-1] = self.lexicon.emissions(self.word_counts), 1e-9
        return rows.ravel()

    def with_rows(self, rows: Ints, counts: Singles) -> Member:
        """The rows may be in any order, and equal ones are added up."""
        keys, groups = np.unique(np.ravel_multi_index(tuple(rows), _ROWS), return_inverse=True)
        rows = np.array(np.unravel_index(keys, _ROWS), np.int32)
        return replace(
            self, rows=rows, counts=sums_by(groups, counts, len(keys)).astype(np.float32)
        )

    def without_rare_rows(self, least: float) -> Member:
        kept = self.counts.sum(axis=1) >= least
        return replace(self, rows=self.rows[:, kept], counts=self.counts[kept])


def _smoothed(counts: Singles, uses: Floats) -> Singles:
    """From one category's counts, each subtype's probabilities, mixed with the category's."""
    counts, uses = counts[:, : len(uses)], uses + 1e-10
    lent = SMOOTHING + (1 - SMOOTHING) * RULE_PRIOR / (uses + RULE_PRIOR)
    own, pooled = np.array([(1 - lent) / uses, lent / uses.sum()], np.float32)
    return counts * own + counts.sum(axis=1, keepdims=True) * pooled


def counted(
    trees: BinaryTrees, lexicon: Lexicon, paths: list[list[str]], subtypes: Longs
) -> Member:
    """From trees in which each node's subtype is known."""
    phrases, weights = np.flatnonzero(trees.rules >= 0), trees.node_weights
    rights = np.where(trees.rights[phrases] > 0, subtypes[phrases + trees.rights[phrases]], 0)
    sides = trees.rules[phrases], subtypes[phrases + trees.lefts[phrases]], rights
    keys, rows = np.unique(np.ravel_multi_index(sides, _ROWS), return_inverse=True)
    counts, word_counts = np.zeros((len(keys), SUBTYPES)), np.zeros((len(lexicon.tags), SUBTYPES))
    np.add.at(counts, (rows, subtypes[phrases]), weights[phrases])
    tags = np.flatnonzero(trees.rules < 0)
    np.add.at(word_counts, (lexicon.leaves(trees)[tags], subtypes[tags]), weights[tags])
    distinct = np.array(np.unravel_index(keys, _ROWS), np.int32)
    return Member(
        trees.sides,
        lexicon,
        paths,
        distinct,
        counts.astype(np.float32),
        word_counts.astype(np.float32),
    )


def plain_member(trees: BinaryTrees, lexicon: Lexicon) -> Member:
    paths = [[""] for _ in trees.categories]
    return counted(trees, lexicon, paths, np.zeros(len(trees.symbols), np.int64))
