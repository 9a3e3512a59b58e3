"""New rules as the rows of an array: the mother, and then the daughters, padded with -1.

Symbols are numbered with the nonterminals first and the words after them.
"""

import numpy as np

from syntagma.base.arrays import Bools, Ints, Longs
from syntagma.grammar import Grammar


def numbered(grammar: Grammar, symbols: np.ndarray) -> Longs:
    """A grammar's own symbols in this numbering."""
    return np.where(symbols < 0, len(grammar.nonterminals) + ~symbols, symbols).astype(np.int64)


def mothers_of(rules: Ints) -> Ints:
    return rules[..., 0]


def daughters_of(rules: Ints) -> Ints:
    return rules[..., 1:]


def are_lexical(rules: Ints, nonterminals: int) -> Bools:
    """Which rules have a word as their only daughter."""
    first, *others = daughters_of(rules).T
    return (first >= nonterminals) & (np.max(others, axis=0, initial=-1) < 0)
