"""EXPAND on known trees: give some contexts of a nonterminal a subtype of their own.

A context is the rule above a node and the node's place in it, so it names parent and sibling.
"""

import numpy as np
from scipy.sparse import csr_array

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.induce.treebank.binary import BinaryTrees
from syntagma.refine.heuristics import evidence

LEAST_EVIDENCE = 20.0  # bits
_TRIES, _STEPS = 3, 6


def expand_by_context(
    trees: BinaryTrees, leaves: Ints, random: np.random.Generator
) -> tuple[list[list[str]], Longs]:
    """Each category's subtypes, and each node's: two where its contexts are of two kinds."""
    contexts, weights = _contexts(trees), trees.node_weights
    productions = np.where(trees.rules >= 0, trees.rules, leaves)
    order = np.argsort(trees.symbols, kind="stable")
    found, firsts = np.unique(trees.symbols[order], return_index=True)
    paths, subtypes = [[""] for _ in trees.categories], np.zeros(len(order), np.int64)
    for category, nodes in zip(found.tolist(), np.split(order, firsts[1:])):
        rows = np.unique(contexts[nodes], return_inverse=True)[1]
        columns = np.unique(productions[nodes], return_inverse=True)[1]
        bits, moved = best_division(csr_array((weights[nodes], (rows, columns))), random)
        if bits > LEAST_EVIDENCE:
            paths[category], subtypes[nodes] = ["0", "1"], moved[rows]
    return paths, subtypes


def _contexts(trees: BinaryTrees) -> Longs:
    contexts = np.full(len(trees.symbols), -1, np.int64)
    for side, distances in enumerate((trees.lefts, trees.rights)):
        parents = np.flatnonzero(distances)
        contexts[parents + distances[parents]] = 2 * trees.rules[parents] + side
    return contexts


def best_division(counts: csr_array, random: np.random.Generator) -> tuple[float, Bools]:
    """The rows that are most unlike the rest, and the evidence for that. Columns are productions.

    Each try starts from one context, and moves each context to the side that predicts it better.
    """
    total, sizes = counts.sum(axis=0), counts.sum(axis=1)
    best = 0.0, np.zeros(len(sizes), bool)
    for first in random.choice(len(sizes), _TRIES, p=sizes / sizes.sum()):
        moved = np.arange(len(sizes)) == first
        for _ in range(_STEPS):
            apart = moved @ counts
            moved = counts @ (_log_shares(apart, total) - _log_shares(total - apart, total)) > 0
        bits = float(evidence(moved @ counts, total))
        best = (bits, moved) if bits > best[0] else best
    return best


def _log_shares(counts: Floats, total: Floats) -> Floats:
    smoothed = np.maximum(counts, 0) + 10 * total / total.sum()
    return np.log(smoothed / smoothed.sum())
