"""Rewritings of a grammar that prepare it for reading from left to right."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import prod

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from syntagma.base.arrays import Bools, Floats, Ints
from syntagma.base.ragged import offsets_of, positions
from syntagma.grammar import Grammar, Production, Terminal, trim

PLAIN_STEPS = 40
NEWTON_STEPS = 200


def _rule_masses(grammar: Grammar, masses: Floats, allowed: Bools) -> Floats:
    """Each production's probability times its symbols' masses. An allowed terminal's is 1."""
    values = grammar.probabilities.copy()
    np.multiply.at(values, grammar.owners, np.append(masses, allowed[::-1])[grammar.symbols])
    return values


def _daughters(grammar: Grammar, weights: Floats) -> sparse.csc_array:
    """[A, B]: the sum of `weights` over the places where B is a daughter of A."""
    inner, size = grammar.symbols >= 0, len(grammar.nonterminals)
    cells = grammar.lhs[grammar.owners[inner]], grammar.symbols[inner]
    return sparse.csc_array((weights[inner], cells), shape=(size, size))


def yield_masses(grammar: Grammar, allowed: Bools) -> Floats:
    """The probability that each nonterminal derives a finite string of allowed terminals.

    Plain iteration finds which masses are not zero, and Newton's method the least fixed point.
    """
    size = len(grammar.nonterminals)
    masses = np.zeros(size)
    for step in range(size + PLAIN_STEPS + NEWTON_STEPS):
        values = _rule_masses(grammar, masses, allowed)
        gap = np.bincount(grammar.lhs, values, minlength=size) - masses
        if (gap <= 1e-15 * masses).all():
            break
        if step >= PLAIN_STEPS and not gap[masses == 0].any():
            own = np.append(np.where(masses > 0, masses, 1), np.ones(len(allowed)))
            slopes = _daughters(grammar, values[grammar.owners] / own[grammar.symbols])
            gap = spsolve(sparse.eye_array(size, format="csc") - slopes, gap)
        masses = np.clip(masses + gap, masses, 1.0)
    return masses


def conditioned(grammar: Grammar, allowed: Bools) -> Grammar:
    """The distribution given that the derivation ends and uses only allowed terminals."""
    values = _rule_masses(grammar, yield_masses(grammar, allowed), allowed)
    return trim(replace(grammar, probabilities=values))


def enclosed(grammar: Grammar, before: tuple[str, ...], after: tuple[str, ...]) -> Grammar:
    """Every sentence between new terminals."""
    marks = ~np.arange(len(before) + len(after)) - len(grammar.terminals)
    rhs = np.insert(marks, len(before), grammar.start)
    return replace(
        grammar,
        nonterminals=(*grammar.nonterminals, "whole sentence"),
        terminals=grammar.terminals + before + after,
        start=len(grammar.nonterminals),
        lhs=np.append(grammar.lhs, len(grammar.nonterminals)).astype(np.int32),
        offsets=np.append(grammar.offsets, grammar.offsets[-1] + len(rhs)),
        symbols=np.append(grammar.symbols, rhs).astype(np.int32),
        probabilities=np.append(grammar.probabilities, 1.0),
    )


def with_words_grouped(grammar: Grammar) -> tuple[Grammar, Ints, Floats]:
    """One terminal for all the words that a nonterminal derives directly and nothing else does.

    Also gives each old terminal's new one, and its share of that one's probability.
    """
    size, firsts = len(grammar.terminals), grammar.symbols[grammar.offsets[:-1]]
    uses = np.bincount(~grammar.symbols[grammar.symbols < 0], minlength=size)
    rules = np.flatnonzero((np.diff(grammar.offsets) == 1) & (firsts < 0))
    rules = rules[uses[~firsts[rules]] == 1]
    _, leading, family = np.unique(grammar.lhs[rules], return_index=True, return_inverse=True)
    words, totals = ~firsts[rules], np.bincount(family, grammar.probabilities[rules])
    leaders, shares = np.arange(size), np.ones(size)
    leaders[words], shares[words] = (
        words[leading][family],
        grammar.probabilities[rules] / totals[family],
    )
    names, groups = np.unique(leaders, return_inverse=True)
    probabilities = grammar.probabilities.copy()
    probabilities[rules], probabilities[rules[leading]] = 0.0, totals
    kept = probabilities > 0
    symbols = grammar.symbols[kept[grammar.owners]]
    symbols[symbols < 0] = ~groups[~symbols[symbols < 0]]
    grouped = replace(
        grammar,
        terminals=tuple(grammar.terminals[word] for word in names),
        lhs=grammar.lhs[kept],
        offsets=offsets_of(np.diff(grammar.offsets)[kept]),
        symbols=symbols,
        probabilities=probabilities[kept],
    )
    return grouped, groups.astype(np.int32), shares


def with_codes(grammar: Grammar, codes: Mapping[str, Sequence[int]]) -> Grammar:
    """With new terminals, each of which may be read in place of any of some old ones.

    A code's probability is the sum of theirs, so the result's weights add up to more than 1.
    """
    size, words = len(grammar.nonterminals), np.arange(len(grammar.terminals))
    meant = np.array([word for options in codes.values() for word in options], np.int64)
    written = len(words) + np.repeat(np.arange(len(codes)), [len(o) for o in codes.values()])
    added = len(words) + len(meant)
    symbols = np.where(grammar.symbols < 0, size + ~grammar.symbols, grammar.symbols)
    return replace(
        grammar,
        nonterminals=(*grammar.nonterminals, *(f"read as {word}" for word in grammar.terminals)),
        terminals=(*grammar.terminals, *codes),
        lhs=np.concatenate([grammar.lhs, size + words, size + meant]).astype(np.int32),
        offsets=np.append(grammar.offsets, grammar.offsets[-1] + 1 + np.arange(added)),
        symbols=np.concatenate([symbols, ~words, ~written]).astype(np.int32),
        probabilities=np.append(grammar.probabilities, np.ones(added)),
    )


def _in_pairs(grammar: Grammar) -> Iterator[Production]:
    for number, (lhs, rhs, probability) in enumerate(grammar.productions):
        while len(rhs) > 2:
            start = f"{number} up to {len(rhs)}"
            yield Production(lhs, (start, rhs[-1]), probability)
            lhs, rhs, probability = start, rhs[:-1], 1.0
        yield Production(lhs, rhs, probability)


def without_empties(grammar: Grammar) -> Grammar:
    """The distribution given that the sentence is not empty, with no empty production.

    Every derivation of `grammar` must end.
    """
    if np.diff(grammar.offsets).all():
        return grammar
    binary = grammar.with_productions(_in_pairs(grammar))
    masses = yield_masses(binary, np.zeros(len(binary.terminals), dtype=bool))
    empty: dict[str | Terminal, float] = dict(zip(binary.nonterminals, masses))
    variants = []
    for lhs, rhs, probability in binary.productions:
        for keeps in product((True, False), repeat=len(rhs)):
            kept = tuple(symbol for symbol, keep in zip(rhs, keeps) if keep)
            chances = (empty.get(symbol, 0.0) for symbol in rhs)
            weight = prod(1 - chance if keep else chance for chance, keep in zip(chances, keeps))
            if kept and weight > 0:
                variants.append(Production(lhs, kept, probability * weight))
    return trim(binary.with_productions(variants))


def expected_lengths(grammar: Grammar) -> Floats:
    """The mean number of words under each nonterminal, which must be finite."""
    size, weights = len(grammar.nonterminals), grammar.probabilities[grammar.owners]
    of_words = np.where(grammar.symbols < 0, weights, 0.0)
    own = np.bincount(grammar.lhs[grammar.owners], of_words, minlength=size)
    system = sparse.eye_array(size, format="csc") - _daughters(grammar, weights)
    return np.atleast_1d(spsolve(system, own))


def suffix_grammar(grammar: Grammar, reach: int) -> Grammar:
    """What follows a word picked at random from a long text, right for the first `reach` words.

    For each A -> X1 ... Xn and each k, "end of A" -> "end of Xk" Xk+1 ... Xn, in proportion to the
    words under Xk. A prefix's probability here is its expected count anywhere in a sentence of
    `grammar`, over the mean length. `grammar` must have no empty production.
    """
    size, owners = len(grammar.nonterminals), grammar.owners
    lengths = np.append(expected_lengths(grammar), np.ones(len(grammar.terminals)))
    starts = np.arange(len(grammar.symbols))
    ends = np.minimum(grammar.offsets[owners + 1], starts + reach)
    symbols, offsets = grammar.symbols[positions(starts, ends)], offsets_of(ends - starts)
    symbols[offsets[:-1][grammar.symbols >= 0]] += size
    weights = grammar.probabilities[owners] * lengths[grammar.symbols]
    probabilities = np.append(grammar.probabilities, weights / lengths[grammar.lhs[owners]])
    both = Grammar(
        (*grammar.nonterminals, *(f"end of {name}" for name in grammar.nonterminals)),
        grammar.terminals,
        grammar.start + size,
        np.append(grammar.lhs, grammar.lhs[owners] + size),
        np.append(grammar.offsets, offsets[1:] + grammar.offsets[-1]),
        np.append(grammar.symbols, symbols),
        probabilities,
    )
    return trim(both)
