"""Precision and recall against the grammar that generated the corpus (Solan 2006, 4.1.1.1)."""

import math
from typing import NamedTuple

import numpy as np

from syntagma.base.seeds import derive
from syntagma.chart import accepts
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.grammar.sampling import draw

# How many sentences are drawn for each one wanted, in the search for unseen ones.
_OVERDRAW = 20
SEEN_NOTE = (
    "Every sentence to test on was also in the training set, so recall fell back on seen "
    "sentences. It does not show that the grammar generalises."
)


class Accuracy(NamedTuple):
    precision: float
    recall: float
    f1: float


def f1_score(precision: float, recall: float) -> float:
    return 2 * precision * recall / (precision + recall) if precision + recall else 0.0


def unseen_sentences(
    grammar: Grammar,
    training: Corpus,
    n: int,
    seed: int,
    max_depth: int | None = None,
    max_length: int = 100,
) -> Corpus:
    """Up to `n` sampled sentences that are not in `training`."""
    seen = set(training.sentences())
    for size in (2 * n, _OVERDRAW * n):
        drawn = draw(grammar, size, seed, max_depth=max_depth, max_length=max_length).corpus
        new = [index for index, sentence in enumerate(drawn.sentences()) if sentence not in seen]
        if len(new) >= n:
            break
    return drawn.take(new[:n])


def precision(
    learned: Grammar, teacher: Grammar, n: int, seed: int, max_length: int = 100
) -> float:
    """The share of the learner's sentences that the teacher accepts."""
    generated = draw(learned, n, derive(seed, "precision"), max_length=max_length).corpus
    return _accepted(teacher, generated) if len(generated) else 0.0


def novel_precision(
    learned: Grammar, teacher: Grammar, training: Corpus, n: int, seed: int, max_length: int = 100
) -> float:
    """Precision on sentences that training lacks, which memorising cannot raise.

    It is NaN for a grammar that generates none.
    """
    novel = unseen_sentences(learned, training, n, derive(seed, "novel"), None, max_length)
    return _accepted(teacher, novel) if len(novel) else math.nan


def _accepted(grammar: Grammar, sentences: Corpus) -> float:
    distinct = sentences.distinct()
    return float(np.average(accepts(grammar, distinct), weights=distinct.weights))


def has_unseen(
    teacher: Grammar, training: Corpus, n: int, seed: int, max_length: int = 100
) -> bool:
    """Whether `compare` has unseen sentences to measure recall on."""
    return bool(unseen_sentences(teacher, training, n, derive(seed, "recall"), None, max_length))


def recall_sentences(
    teacher: Grammar,
    training: Corpus,
    n: int,
    seed: int,
    max_depth: int | None = None,
    max_length: int = 100,
) -> Corpus:
    """The teacher's unseen sentences, weighted; any of its sentences if training has them all."""
    seed = derive(seed, "recall")
    unseen = unseen_sentences(teacher, training, n, seed, max_depth, max_length)
    if not len(unseen):
        unseen = draw(teacher, n, seed, max_depth=max_depth, max_length=max_length).corpus
    return unseen.distinct()


def compare(
    learned: Grammar,
    teacher: Grammar,
    training: Corpus,
    seed: int,
    n: int = 1000,
    max_depth: int | None = None,
    max_length: int = 100,
) -> Accuracy:
    """Precision on `n` generated sentences, and recall on `n` that training did not have."""
    target = recall_sentences(teacher, training, n, seed, max_depth, max_length)
    recall = _accepted(learned, target)
    exact = precision(learned, teacher, n, seed, max_length)
    return Accuracy(exact, recall, f1_score(exact, recall))
