"""Kernels that mutate whole nonterminals. Inside-outside steps then settle the new rules."""

import numpy as np
from numpy.random import Generator

from syntagma.base.arrays import Floats, Longs
from syntagma.base.jit import kernel
from syntagma.evolve.fitness import open_rules
from syntagma.evolve.genome import below

MERGE, DROP, BYPASS, SPLIT, SPLIT_TWO, ADD, REPLACE = range(7)
FADED = 1e-4  # A rule this weak recovers only if some sentence cannot do without it.


@kernel
def rename(weights: Floats, old: int, new: int, share: float, rng: Generator) -> None:
    """Turn a share of the mentions of `old` into `new`: all to merge them, half to split `old`."""
    k = weights.shape[1]
    rules = open_rules(weights)
    weights.fill(0.0)
    for rule in range(len(rules.rows)):
        for _ in range(6):
            parent, row = rules.parents[rule], rules.rows[rule]
            if parent == old and rng.random() < share:
                parent = new
            if rule < rules.binary and row // k == old and rng.random() < share:
                row += (new - old) * k
            if rule < rules.binary and row % k == old and rng.random() < share:
                row += new - old
            weights[row, parent] += rules.probabilities[rule] / 6


@kernel
def sprinkle(weights: Floats, among: Longs, rng: Generator) -> None:
    """Give a little weight to about a tenth of the rules over some of the nonterminals."""
    height, k = weights.shape
    size = len(among)
    for _ in range(4 + size**3 // 10):
        row = among[below(size, rng)] * k + among[below(size, rng)]
        if rng.random() < 0.2:
            row = k * k + below(height - k * k, rng)
        weights[row, among[below(size, rng)]] += 3 * rng.random() / size**2


@kernel
def rearrange(weights: Floats, rng: Generator) -> None:
    """Make one of the seven moves, at random."""
    k = weights.shape[1]
    rules = open_rules(weights)
    in_use = np.zeros(k, np.bool_)
    in_use[0] = True
    for rule in range(len(rules.rows)):
        weights[rules.rows[rule], rules.parents[rule]] = rules.probabilities[rule]
        in_use[rules.parents[rule]] = True
    order, used = np.zeros(k, np.int64), 0  # The nonterminals in use, then the spare ones.
    for nonterminal in range(k):
        order[nonterminal] = nonterminal
        if in_use[nonterminal]:
            order[nonterminal], order[used] = order[used], nonterminal
            used += 1

    move = below(REPLACE + 1, rng) if len(rules.rows) else ADD
    one, other = order[below(used, rng)], order[below(used, rng)]
    if move == MERGE:
        rename(weights, max(one, other), min(one, other), 1.0, rng)
    elif move == DROP:
        rule = below(len(rules.rows), rng)
        weights[rules.rows[rule], rules.parents[rule]] *= FADED
    elif move == BYPASS:
        for rule in range(rules.binary):
            row, parent = rules.rows[rule], rules.parents[rule]
            if parent != one and (row // k == one or row % k == one):
                weights[row, parent] *= FADED
    elif move in (SPLIT, SPLIT_TWO):
        splits = 2 if move == SPLIT_TWO else 1
        for spare in range(used, min(k, used + splits)):
            rename(weights, order[below(spare, rng)], order[spare], 0.5, rng)
    else:
        if move == ADD:
            used = min(k, used + 1 + below(2, rng))
        else:
            for row in range(len(weights)):
                weights[row, one] *= 0.01
        sprinkle(weights, order[:used], rng)
