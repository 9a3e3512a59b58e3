"""Whole-grammar constructions."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from syntagma.base import limits
from syntagma.base.ragged import offsets_of
from syntagma.grammar.analysis import useful_productions
from syntagma.grammar.grammar import Grammar, Production, Symbol, Terminal


def trim(grammar: Grammar) -> Grammar:
    """Without the productions and symbols that no sentence uses, renormalised and untied."""
    kept = useful_productions(grammar)
    symbols = grammar.symbols[kept[grammar.owners]]
    names = np.union1d(grammar.lhs[kept], [grammar.start]).astype(int)
    words = np.unique(~symbols[symbols < 0])
    codes = np.zeros(len(grammar.nonterminals) + len(grammar.terminals), np.int32)
    codes[names], codes[~words] = np.arange(len(names)), ~np.arange(len(words))
    return replace(
        grammar,
        nonterminals=tuple(grammar.nonterminals[name] for name in names),
        terminals=tuple(grammar.terminals[word] for word in words),
        start=int(codes[grammar.start]),
        lhs=codes[grammar.lhs[kept]],
        offsets=offsets_of(np.diff(grammar.offsets)[kept]),
        symbols=codes[symbols],
        probabilities=grammar.probabilities[kept],
        ties={},
    ).with_weights(grammar.probabilities[kept])


def mixture(grammars: Sequence[Grammar]) -> Grammar:
    """A grammar that picks one of `grammars` at random. The k-th one's X is called X^k."""
    if len(grammars) == 1:
        return grammars[0]
    words = {word: None for grammar in grammars for word in grammar.terminals}
    word_codes = {word: ~index for index, word in enumerate(words)}
    names, starts, lhs, symbols = ["START"], [], [], []
    for number, grammar in enumerate(grammars, 1):
        shifted = range(len(names), len(names) + len(grammar.nonterminals))
        codes = np.array([*shifted, *(word_codes[w] for w in reversed(grammar.terminals))])
        names += [f"{name}^{number}" for name in grammar.nonterminals]
        starts.append(codes[grammar.start])
        lhs.append(codes[grammar.lhs])
        symbols.append(codes[grammar.symbols])
    count = len(grammars)
    return Grammar(
        tuple(names),
        tuple(words),
        0,
        np.concatenate([np.zeros(count), *lhs]).astype(np.int32),
        offsets_of(np.concatenate([np.ones(count), *(np.diff(g.offsets) for g in grammars)])),
        np.concatenate([starts, *symbols]).astype(np.int32),
        np.concatenate([np.full(count, 1 / count), *(g.probabilities for g in grammars)]),
        grammars[0].background,
        grammars[0].unknown,
    )


def dense(terminals: Sequence[str], nonterminals: int, seed: int) -> Grammar:
    """Every production in Chomsky normal form, with random probabilities to start EM from."""
    size = nonterminals * (nonterminals**2 + len(terminals))
    limits.check("productions", size, f"a dense grammar of {size:,} productions")
    names = ["S", *(f"N{number}" for number in range(1, nonterminals))]
    pairs: list[tuple[Symbol, ...]] = list(product(names, names))
    words: list[tuple[Symbol, ...]] = [(Terminal(word),) for word in terminals]
    random = np.random.default_rng(seed)
    # Under half of the weight goes to pairs, so that derivations end.
    return Grammar.from_productions(
        Production(name, rhs, share * weight)
        for name in names
        for options, share in ((pairs, 0.45), (words, 0.55))
        for rhs, weight in zip(options, random.dirichlet(np.ones(len(options))))
    )
