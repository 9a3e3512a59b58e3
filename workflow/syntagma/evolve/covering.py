"""The covering grammar: every rule in Chomsky normal form over k nonterminals and some words."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from syntagma.base.arrays import Floats
from syntagma.base.errors import InputError
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, Production, Symbol, Terminal, trim
from syntagma.grammar.analysis import useful_productions

MAX_NONTERMINALS = 32
MAX_WORDS = 64


@dataclass(frozen=True)
class Covering:
    nonterminals: int
    words: tuple[str, ...]

    @property
    def shape(self) -> tuple[int, int]:
        """Of the weight matrix: right-hand sides by nonterminals."""
        return self.nonterminals**2 + len(self.words), self.nonterminals

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def gate_bits(self) -> int:
        """From one to three, so that about 20 rules of a random genome are open if that can be."""
        return min(3, max(1, round(math.log2(self.size / 20))))

    def grammar(self, weights: Floats) -> Grammar | None:
        """The useful rules that have weight, or None if they derive no sentence."""
        k = self.nonterminals
        productions = []
        for parent, row in np.argwhere(weights.T > 0).tolist():
            rhs: tuple[Symbol, ...] = (
                (str(row // k), str(row % k))
                if row < k * k
                else (Terminal(self.words[row - k * k]),)
            )
            productions.append(Production(str(parent), rhs, weights[row, parent]))
        if not productions:
            return None
        grammar = Grammar.from_productions(productions, "0")
        if not useful_productions(grammar).any():
            return None
        grammar = trim(grammar)
        names = ("S", *(f"N{number}" for number in range(1, len(grammar.nonterminals))))
        return replace(grammar, nonterminals=names)

    def founder(self, rng: Generator) -> Floats:
        """Random weights that EM can start from: every word has a rule.

        They use a random number of the nonterminals. Half of the time, where there is room, each
        word also has a nonterminal to itself, which suits some languages and not others.
        """
        k, words = self.nonterminals, len(self.words)
        used = int(rng.integers(min(words + 2, k // 2 + 1), k + 1))
        phrasal = used - words if used >= words + 2 and rng.random() < 0.5 else used
        density = 0.5 if phrasal < used else max(0.125, 6 / used**2)
        weights = np.zeros(self.shape)
        binary, lexical = weights[: k * k].reshape(k, k, k), weights[k * k :]
        block = used, used, phrasal
        binary[:used, :used, :phrasal] = rng.random(block) * (rng.random(block) < density)
        lexical[:, :phrasal] = rng.random((words, phrasal))
        lexical[:, phrasal:used] = np.eye(words, used - phrasal)
        return weights


def words_of(corpus: Corpus) -> tuple[str, ...]:
    if not len(corpus.tokens):
        raise InputError(f"{corpus.source} has no sentence to learn from.")
    return tuple(sorted(corpus.vocabulary[token] for token in np.unique(corpus.tokens)))


def cover(corpus: Corpus, nonterminals: int | None = None) -> Covering:
    """With no number given there are nonterminals to spare, and fitness decides how many to use."""
    words = words_of(corpus)
    covering = Covering(nonterminals or min(2 * len(words) + 8, MAX_NONTERMINALS), words)
    if covering.nonterminals > MAX_NONTERMINALS or len(words) > MAX_WORDS:
        fewer = "Ask for fewer nonterminals, or use" if len(words) <= MAX_WORDS else "Use"
        raise InputError(
            f"{corpus.source}: the covering grammar of {covering.nonterminals:,} nonterminals and "
            f"{len(words):,} words would have {covering.size:,} rules, which is too large to "
            f"evolve (the limits are {MAX_NONTERMINALS} nonterminals and {MAX_WORDS} words). "
            f"{fewer} 'syntagma learn', which needs no covering grammar."
        )
    return covering
