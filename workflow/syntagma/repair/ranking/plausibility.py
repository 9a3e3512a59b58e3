"""Local and global plausibility, each computed from the other (Kiyono & Tsujii 1994, section 3)."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.grammar import Grammar
from syntagma.repair.ranking.graph_kernels import (
    INSTANCE,
    Nodes,
    delete_and_share,
    mark_reachable,
    raise_global,
)

QUIET_CYCLES = 5


class Plausibility(NamedTuple):
    """`gp` of each generic hypothesis; `lp` of each node, and whether it outlived the deletions."""

    gp: Floats
    lp: Floats
    live: Bools
    cycles: int


def shortest_heights(grammar: Grammar) -> Floats:
    """The shortest path from a word up to each nonterminal; 1 for those that reach no word."""
    heights = np.zeros(len(grammar.nonterminals) + len(grammar.terminals))
    heights[: len(grammar.nonterminals)] = np.inf
    while True:
        lower = heights.copy()
        np.minimum.at(lower, grammar.lhs[grammar.owners], heights[grammar.symbols] + 1)
        if np.array_equal(lower, heights):
            return np.where(np.isinf(heights), 1.0, heights)[: len(grammar.nonterminals)]
        heights = lower


def initial_local_plausibility(
    width: Ints, height: Floats, sentence: Longs, lengths: Longs
) -> Floats:
    """The share of its sentence's structure that each instance leaves alone (section 3.2).

    A failed sentence has no tree to measure, so it is taken to be one level above its tallest
    hypothesis. That keeps every value above zero.
    """
    tallest = np.zeros(len(lengths))
    np.maximum.at(tallest, sentence, height)
    return 1.0 - width * height / (lengths * (tallest + 1))[sentence]


def reachable(nodes: Nodes, tops: Longs, linked: Bools) -> Bools:
    reached = np.zeros(len(nodes.kind), dtype=bool)
    reached[tops] = True
    mark_reachable(nodes, linked, reached)
    return reached


def iterate_plausibility(
    nodes: Nodes,
    tops: Longs,
    initial: Floats,
    copies: Floats,
    threshold: float,
    odds: Floats | float = 1.0,
) -> Plausibility:
    """Steps 1 to 4 of section 3.1.

    `initial` and `copies` have a value for each instance, in node order: its first local
    plausibility, and how often its sentence occurs. `odds` scales each generic hypothesis's global
    plausibility, and is 1 in the paper.
    """
    instances = np.flatnonzero(nodes.kind == INSTANCE)
    generic = nodes.hypothesis[instances]

    def global_plausibility(local: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return odds * np.abs(np.expm1(np.bincount(generic, copies * np.log1p(-local))))

    linked = np.ones(len(nodes.daughters), dtype=bool)
    live = reachable(nodes, tops, linked)
    gp = global_plausibility(initial)
    cycles = quiet = 0
    while quiet < QUIET_CYCLES:
        lp = np.zeros(len(nodes.kind))
        lp[tops] = 1.0
        delete_and_share(nodes, linked, raise_global(nodes, linked, live, gp), threshold, lp)
        before, live = live[instances].sum(), reachable(nodes, tops, linked)
        quiet = quiet + 1 if live[instances].sum() == before else 0
        gp = global_plausibility(lp[instances])
        cycles += 1
    return Plausibility(gp, lp, live, cycles)
