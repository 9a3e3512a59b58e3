"""Adding productions to a grammar, and taking them out."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from syntagma.grammar import Grammar, Production, Terminal


def with_production(grammar: Grammar, production: Production, share: float) -> Grammar:
    """The grammar with a last production that takes `share` of its mother's probability.

    Its nonterminals must be the grammar's. Every symbol keeps its number.
    """
    words = [symbol.word for symbol in production.rhs if isinstance(symbol, Terminal)]
    terminals = tuple(dict.fromkeys([*grammar.terminals, *words]))
    symbols = [
        ~terminals.index(s.word) if isinstance(s, Terminal) else grammar.nonterminals.index(s)
        for s in production.rhs
    ]
    mother = grammar.nonterminals.index(production.lhs)
    left = np.where(grammar.lhs == mother, 1 - share, 1.0)
    weights = np.append(grammar.probabilities * left, share)
    return replace(
        grammar,
        terminals=terminals,
        lhs=np.append(grammar.lhs, mother).astype(np.int32),
        offsets=np.append(grammar.offsets, grammar.offsets[-1] + len(symbols)),
        symbols=np.append(grammar.symbols, symbols).astype(np.int32),
        probabilities=weights,
    ).with_weights(weights)


def adding(grammar: Grammar, productions: Iterable[Production]) -> Grammar:
    """The grammar with more productions, each as probable as its mother's average one."""
    sizes = dict(zip(grammar.nonterminals, np.bincount(grammar.lhs).tolist()))
    new = [rule._replace(probability=1 / (sizes.get(rule.lhs) or 1)) for rule in productions]
    return grammar.with_productions([*grammar.productions, *new])


def removing(grammar: Grammar, productions: Collection[Production]) -> Grammar:
    """The grammar without some productions. A nonterminal that is left with none stays."""
    gone = {(rule.lhs, rule.rhs) for rule in productions}
    return grammar.with_productions(r for r in grammar.productions if (r.lhs, r.rhs) not in gone)
