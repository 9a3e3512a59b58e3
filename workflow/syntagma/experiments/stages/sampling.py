"""The rule `sample_teacher`, which draws each split's training sentences from a known grammar."""

from dataclasses import replace

from syntagma.base.files import filling
from syntagma.corpus.read import split_letters
from syntagma.experiments.parsed import write_parsed
from syntagma.experiments.stages.splits import TEACHER
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar, Symbol, Terminal, sample, write_grammar


def sample_teacher(variant: Variant, folder: str) -> None:
    given = variant.settings.get
    teacher = variant.grammar("teacher")
    if given("teacher_fit"):
        teacher = _fitted(teacher, variant)
    if not given("spaces"):
        teacher = _spelt_out(teacher)
    caps = {"max_depth": given("max_depth"), "max_length": variant["max_length"]}
    with filling(folder) as new:
        write_grammar(teacher, new / TEACHER)
        for split, seed in variant["seeds"].items():
            corpus = sample(teacher, variant["sentences"], seed, **caps)
            write_parsed(
                corpus if given("spaces") else replace(corpus, kind="letters"), new / split
            )


def _fitted(teacher: Grammar, variant: Variant) -> Grammar:
    from syntagma import chart

    real = variant.corpus("teacher_fit")
    real = real.take(chart.accepts(teacher, real))
    return chart.train(teacher, real, iterations=5, pseudocount=0.01).grammar


def _spelt_out(grammar: Grammar) -> Grammar:
    def letters(symbol: Symbol) -> list[Symbol]:
        if isinstance(symbol, Terminal):
            return [Terminal(letter) for letter in split_letters(symbol.word)]
        return [symbol]

    return grammar.with_productions(
        production._replace(rhs=tuple(part for s in production.rhs for part in letters(s)))
        for production in grammar.productions
    )
