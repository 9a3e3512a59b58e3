"""After an EXPAND in a grammar with ties: which of the copy's tables become its own."""

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.grammar import Grammar
from syntagma.grammar.ties import TERMINALS, choices_of, families, tables_by_family, untied
from syntagma.refine.heuristics import evidence


def untied_copy(grammar: Grammar, uses: Floats) -> Grammar:
    """Each tied family of the last nonterminal leaves its table, if the evidence is for that."""
    if not grammar.ties:
        return grammar
    choices, named, tied = choices_of(grammar), families(grammar), tables_by_family(grammar)
    totals, result = choices.counts(uses), grammar
    copied = np.flatnonzero(grammar.lhs == len(grammar.nonterminals) - 1)
    for family in dict.fromkeys(named[p] for p in copied if named[p] in tied):
        own = [p for p in copied if named[p] == family]
        options, columns = np.unique(choices.options[TERMINALS, own], return_inverse=True)
        if evidence(np.bincount(columns, uses[own]).astype(np.float64), totals[options]) > 0:
            result = untied(result, [family])
    return result
