"""The training and test sets of a learner: a teacher's trials, folds, or a given test file."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from syntagma import chart
from syntagma.base.errors import InputError
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.corpus.read import split_letters
from syntagma.corpus.shuffle import dinucleotide_shuffle
from syntagma.evaluate.teacher import recall_sentences
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar, Terminal, sample


class Split(NamedTuple):
    training: Corpus
    test: Corpus | None
    negatives: Corpus | None
    seed: int


def split_names(variant: Variant) -> list[str]:
    """The first is the split whose grammar is saved."""
    if bool(variant["corpus"]) == bool(variant["teacher"]):
        raise InputError("give either 'corpus' (a file) or 'teacher' (a grammar to sample).")
    if variant["teacher"]:
        return [f"trial {number}" for number in range(1, variant["trials"] + 1)]
    folds = variant["folds"] if variant.is_folded else 0
    return ["all", *(f"fold {number}" for number in range(1, folds + 1))]


class Splits:
    """Reads a variant's inputs once, for all the splits that a job needs."""

    def __init__(self, variant: Variant) -> None:
        self._variant = variant

    @cached_property
    def teacher(self) -> Grammar | None:
        variant = self._variant
        if not variant["teacher"]:
            return None
        teacher = variant.grammar("teacher")
        if variant["teacher_fit"]:
            real = variant.corpus("teacher_fit")
            real = real.take(chart.accepts(teacher, real))
            teacher = chart.train(teacher, real, iterations=5, pseudocount=0.01).grammar
        return teacher if variant["spaces"] else _spelt_out(teacher)

    @cached_property
    def _corpus(self) -> Corpus:
        return self._variant.corpus()

    def __getitem__(self, index: int) -> Split:
        variant, seed = self._variant, derive(self._variant.seed, "split", index)
        if self.teacher is not None:
            return self._trial(self.teacher, seed)
        if index == 0:
            training, test = self._corpus, variant.corpus("test") if variant["test"] else None
        else:
            held = variant.folds() == index - 1
            training, test = self._corpus.take(~held), self._corpus.take(held)
        if test is None or not len(test):
            return Split(training, None, None, seed)
        if variant["negatives"]:
            negatives = variant.corpus("negatives")
            if index:
                negatives = negatives.take(variant.folds("negatives") == index - 1)
            return Split(training, test, negatives, seed)
        shuffled = (
            dinucleotide_shuffle(test, derive(seed, "shuffle")) if test.is_nucleotide else None
        )
        return Split(training, test, shuffled, seed)

    def _trial(self, teacher: Grammar, seed: int) -> Split:
        variant = self._variant
        caps = {"max_depth": variant["max_depth"], "max_length": variant["max_length"]}
        training = sample(teacher, variant["sentences"], derive(seed, "corpus"), **caps)
        test = recall_sentences(teacher, training, variant["test_sentences"], seed, **caps)
        if not variant["spaces"]:
            training, test = replace(training, kind="letters"), replace(test, kind="letters")
        return Split(training, test, None, seed)


def _spelt_out(grammar: Grammar) -> Grammar:
    return grammar.with_productions(
        production._replace(
            rhs=tuple(
                part
                for symbol in production.rhs
                for part in (
                    map(Terminal, split_letters(symbol.word))
                    if isinstance(symbol, Terminal)
                    else [symbol]
                )
            )
        )
        for production in grammar.productions
    )
