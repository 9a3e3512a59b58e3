"""A treebank as binary trees with no unary cycle, in flat arrays."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.ragged import offsets_of
from syntagma.chart.latent.forest import Forest
from syntagma.corpus import Corpus
from syntagma.corpus.tree import words_and_spans

TREES_IN_A_FOREST = 64
PARENT, LEFT, RIGHT = range(3)  # the first axis of `BinaryTrees.sides`


class Category(NamedTuple):
    """`role` is "phrase", "tag", or that of a hidden helper.

    Those are the "top" of every tree, the first "part" of a phrase with more than two children, and
    the "word" that stands in a phrase with no tag.
    """

    label: str
    role: str
    depth: int = 0  # how many unary rules just above it would have closed a cycle

    @property
    def shown(self) -> str:
        return self.label if self.role in ("phrase", "tag") else ""


class BinaryTrees(NamedTuple):
    """Tree t has the nodes `offsets[t]:offsets[t + 1]`, parents first. Its top is category 0."""

    categories: list[Category]
    sides: Ints  # [PARENT, LEFT or RIGHT; rule]: a category, or -1 for no right child. Sorted.
    offsets: Longs
    weights: Floats  # [tree]
    symbols: Ints  # [node]: its category
    rules: Ints  # [node]: -1 for a tag
    words: Ints  # [node]: its token; -1 for a phrase
    lefts: Ints  # [node]: how far ahead its child is, or 0
    rights: Ints

    @property
    def node_weights(self) -> Floats:
        return np.repeat(self.weights, np.diff(self.offsets))

    def forests(self, leaves: Ints) -> Iterator[Forest]:
        """A few trees each. `leaves` has each node's row of the emissions."""
        cuts = [*range(0, len(self.weights), TREES_IN_A_FOREST), len(self.weights)]
        for first, last in pairwise(cuts):
            nodes = slice(self.offsets[first], self.offsets[last])
            is_phrase = np.append(self.rules[nodes] >= 0, False)
            phrases = np.flatnonzero(is_phrase)
            lefts, rights = self.lefts[nodes][phrases], self.rights[nodes][phrases]
            yield Forest(
                offsets_of(is_phrase),
                self.rules[nodes][phrases],
                (phrases + lefts).astype(np.int32),
                np.where(rights > 0, phrases + rights, len(is_phrase) - 1).astype(np.int32),
                np.append(leaves[nodes], -1).astype(np.int32),
                (self.offsets[first:last] - nodes.start).astype(np.int32),
                self.weights[first:last],
            )


def binary_trees(corpus: Corpus) -> BinaryTrees:
    """Every sentence must have a tree."""
    numbers = {("", "top"): 0}
    trees = [_binarised(penn, numbers) for penn in corpus.trees]
    symbols, lefts, rights = np.concatenate(trees).T.copy()
    offsets = offsets_of([len(tree) for tree in trees])
    categories = _without_cycles([Category(*key) for key in numbers], symbols, lefts, rights)
    phrases, words = np.flatnonzero(lefts), np.full(len(symbols), -1, np.int32)
    # Within a tree, tags run from the last word to the first.
    mirrored = (corpus.offsets[:-1] + corpus.offsets[1:] - 1)[corpus.owners]
    words[lefts == 0] = corpus.tokens[mirrored - np.arange(len(mirrored))]
    right = np.where(rights[phrases] > 0, symbols[phrases + rights[phrases]], -1)
    shape = (len(categories) + 1,) * 3
    sides = symbols[phrases] + 1, symbols[phrases + lefts[phrases]] + 1, right + 1
    rules = np.full(len(symbols), -1, np.int32)
    keys, rules[phrases] = np.unique(np.ravel_multi_index(sides, shape), return_inverse=True)
    distinct = np.array(np.unravel_index(keys, shape), np.int32) - 1
    weights = np.array(corpus.weights, np.float64)
    return BinaryTrees(categories, distinct, offsets, weights, symbols, rules, words, lefts, rights)


def _binarised(penn: str, numbers: dict[tuple[str, str], int]) -> Ints:
    """A row a node: its category, and the distance to each child. New categories are numbered."""
    spans = words_and_spans(penn)[1]
    nodes: list[tuple[int, int, int]] = []
    waiting: list[tuple[int, int]] = []  # the first word and the node of each finished subtree
    read = 0

    def add(label: str, role: str, *children: int) -> int:
        left, right, *_ = *(len(nodes) - child for child in children), 0, 0
        nodes.append((numbers.setdefault((label, role), len(numbers)), left, right))
        return len(nodes) - 1

    for label, start, end in spans:
        if start == end:
            continue
        is_tag = end - start == 1 and read < end
        for word in range(read, end):
            node = add(label, "tag") if word == start and is_tag else add("", "word")
            waiting.append((word, node))
        read = end
        if is_tag:
            continue
        children = []
        while waiting and waiting[-1][0] >= start:
            children.append(waiting.pop()[1])
        while len(children) > 2:
            children.append(add(label, "part", children.pop(), children.pop()))
        waiting.append((start, add(label, "phrase", *reversed(children))))
    add("", "top", waiting[0][1])
    return np.array(nodes[::-1], np.int32)


def _without_cycles(
    categories: list[Category], symbols: Ints, lefts: Ints, rights: Ints
) -> list[Category]:
    """Phrases under a unary rule that closes a cycle get new categories, in `symbols` too."""
    unary = np.flatnonzero((lefts > 0) & (rights == 0))
    unary = unary[lefts[unary + lefts[unary]] > 0]
    children = unary + lefts[unary]
    rules = list(zip(symbols[unary].tolist(), symbols[children].tolist()))
    closing, depths = _closing(Counter(rules)), dict[int, int]()
    numbers = {category: number for number, category in enumerate(categories)}
    for node, child, rule in zip(unary.tolist(), children.tolist(), rules):
        depth = depths.get(node, 0)
        if rule in closing:
            depth += 1
        if depth:
            depths[child] = depth
            deeper = categories[symbols[child]]._replace(depth=depth)
            symbols[child] = numbers.setdefault(deeper, len(numbers))
    return list(numbers)


def _closing(rules: Counter[tuple[int, int]]) -> set[tuple[int, int]]:
    """The unary rules that would close a cycle of commoner ones."""
    below: dict[int, set[int]] = defaultdict(set)
    closing = set()
    for (parent, child), _ in rules.most_common():
        reached = below[child] | {child}
        if parent in reached:
            closing.add((parent, child))
            continue
        below[parent] |= reached
        for others in below.values():
            if parent in others:
                others |= reached
    return closing
