"""The form in which the kernels read a grammar: each node a sum of products of other nodes."""

from typing import NamedTuple

from syntagma.arrays import Ints

# A term is (kind, a, b, rule). Rules count from 1, and rule 0 has weight 1.
SCALE = 0  # weight * a
JOIN = 1  # weight * a * b, over adjacent spans
BRACKET = 2  # a, without its first and last token, times the sum of the next b terms
ENDS = 3  # a on the first token * b on the last


class Plan(NamedTuple):
    """Nodes in an order in which each follows those that it needs over the same span."""

    offsets: Ints
    terms: Ints
    nodes: Ints  # [nonterminal]
    n_terminals: int
    n_narrow: int  # the first so many nodes span one token only
    root: int
