"""Random grammars, so that a learner can be measured on languages that it was not built for."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from syntagma.grammar import Grammar, Production, Symbol, Terminal, write_grammar
from syntagma.grammar.sampling import draw

SOURCES: tuple[str, ...] = ()
FILES = tuple(f"random-{seed}.pcfg" for seed in range(1, 21))
_TRIAL_SENTENCES = 200


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    for seed, name in enumerate(FILES, 1):
        write_grammar(random_target(seed), folder / name)


def random_target(seed: int) -> Grammar:
    """A grammar of 3 to 7 phrases over 5 to 10 word classes, often recursive and ambiguous.

    Grammars are drawn until one has sentences of 5 to 15 words on average, most of them different.
    """
    random = np.random.default_rng(seed)
    while True:
        grammar = _draw_grammar(random)
        corpus, abandoned = draw(grammar, _TRIAL_SENTENCES, seed, max_length=60)
        if (
            not abandoned
            and 5 <= corpus.lengths.mean() <= 15
            and len(corpus.distinct()) > 0.7 * len(corpus)
        ):
            return grammar


def _draw_grammar(random: np.random.Generator) -> Grammar:
    phrases = ["S", *(f"P{n}" for n in range(1, random.integers(3, 8)))]
    classes = [f"C{n}" for n in range(1, random.integers(6, 12))]
    names = phrases + classes

    def pick(options: list[str], size: int | np.integer) -> list[Symbol]:
        return [options[index] for index in random.integers(len(options), size=size)]

    options = {
        name: [
            pick(names[rank + 1 :], random.choice(3, p=[0.25, 0.5, 0.25]) + 1)
            for _ in range(random.integers(2, 4))
        ]
        for rank, name in enumerate(phrases)
    }
    for rank, name in enumerate(names[1:], 1):
        if not any(name in rhs for alternatives in options.values() for rhs in alternatives):
            alternatives = options[phrases[random.integers(min(rank, len(phrases)))]]
            rhs = alternatives[random.integers(len(alternatives))]
            rhs.insert(random.integers(len(rhs) + 1), name)
    productions = [
        Production(name, tuple(rhs), random.uniform(1, 3))
        for name in phrases
        for rhs in options[name]
    ]
    for rank, name in enumerate(phrases):
        if random.random() < 0.35:
            rhs = pick(classes, random.integers(1, 3))
            rhs.insert(random.integers(len(rhs) + 1), phrases[random.integers(rank + 1)])
            productions.append(Production(name, tuple(rhs), random.uniform(0.7, 1.5)))
    words: list[str] = []
    for name in classes:
        for _ in range(random.integers(1, 7)):
            shared = bool(words) and random.random() < 0.05
            words.append(words[random.integers(len(words))] if shared else f"w{len(words)}")
            productions.append(Production(name, (Terminal(words[-1]),), random.uniform(1, 3)))
    return Grammar.from_productions(productions, "S")
