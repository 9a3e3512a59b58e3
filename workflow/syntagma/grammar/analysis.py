"""What each nonterminal can derive. Productions of probability zero count as absent."""

from collections.abc import Callable

import numpy as np

from syntagma.base.arrays import Bools, Floats
from syntagma.grammar.grammar import Grammar


def _least(
    grammar: Grammar, terminal: float, combine: Callable[[Floats], Floats]
) -> tuple[Floats, Floats]:
    """The least cost of each nonterminal and production, given how symbols' costs add up."""
    costs = np.full(len(grammar.nonterminals) + len(grammar.terminals), terminal)
    costs[: len(grammar.nonterminals)] = np.inf
    while True:
        by_production = np.where(grammar.probabilities > 0, combine(costs[grammar.symbols]), np.inf)
        lower = costs.copy()
        np.minimum.at(lower, grammar.lhs, by_production)
        if np.array_equal(lower, costs):
            return costs[: len(grammar.nonterminals)], by_production
        costs = lower


def shortest_yields(grammar: Grammar) -> tuple[Floats, Floats]:
    """The fewest tokens that each nonterminal, and each production, derives; inf if it cannot."""

    def total(costs: Floats) -> Floats:
        return np.bincount(grammar.owners, costs, minlength=len(grammar)).astype(np.float64)

    return _least(grammar, 1.0, total)


def lowest_trees(grammar: Grammar) -> tuple[Floats, Floats]:
    """The least height of a tree under each nonterminal, and under each production."""

    def height(costs: Floats) -> Floats:
        tallest = np.zeros(len(grammar))
        np.maximum.at(tallest, grammar.owners, costs)
        return tallest + 1

    return _least(grammar, 0.0, height)


def useful_productions(grammar: Grammar) -> Bools:
    """The productions that take part in some derivation of a sentence."""
    productive = np.isfinite(lowest_trees(grammar)[1])
    edges = (grammar.symbols >= 0) & productive[grammar.owners]
    mothers, daughters = grammar.lhs[grammar.owners[edges]], grammar.symbols[edges]
    reached = np.zeros(len(grammar.nonterminals), bool)
    reached[grammar.start] = True
    while (new := reached[mothers] & ~reached[daughters]).any():
        reached[daughters[new]] = True
    return productive & reached[grammar.lhs]
