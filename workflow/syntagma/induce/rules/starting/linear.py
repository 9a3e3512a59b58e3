"""A covering grammar whose productions have at most one nonterminal, as stems and loops do."""

from collections.abc import Sequence

import numpy as np

from syntagma.grammar import Grammar, Production, Symbol, Terminal

STATES = 5
MOVING_ON = 0.15  # against 1 for staying in a state
ENDING, ENDING_EARLY = 0.4, 0.001
EVENNESS = 3  # the Dirichlet parameter of the first probabilities


def linear_grammar(words: Sequence[str], random: np.random.Generator) -> Grammar:
    """A chain of states, each of which emits any word on its left, its right, or both sides."""
    terminals = [Terminal(word) for word in words]
    productions = []
    for state in range(STATES):
        name, last = f"N{state}", state == STATES - 1
        families: list[tuple[float, list[tuple[Symbol, ...]]]] = [
            (ENDING if last else ENDING_EARLY, [(a,) for a in terminals])
        ]
        for inner, weight in [(name, 1.0)] + [(f"N{state + 1}", MOVING_ON)] * (not last):
            families += [
                (weight, [(a, inner, b) for a in terminals for b in terminals]),
                (weight, [(a, inner) for a in terminals]),
                (weight, [(inner, a) for a in terminals]),
            ]
        for weight, family in families:
            shares = random.dirichlet(np.full(len(family), EVENNESS))
            productions += [Production(name, rhs, weight * p) for rhs, p in zip(family, shares)]
    return Grammar.from_productions(productions)
