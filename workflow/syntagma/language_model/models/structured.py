"""The structured language model of Solan (2006, section 4.1.2.8), and a better smoothed one.

Both match the last n words against every place in every path of each learner's grammar, and ask
what can come next there. Level n of an array is a history of n words; level 0 is the unigram.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.base.threads import ordered_map
from syntagma.grammar import Grammar
from syntagma.language_model.models.grammar_model import BEGIN, END, terminals_of
from syntagma.language_model.prefixes.earley import PrefixParser
from syntagma.language_model.prefixes.transforms import (
    enclosed,
    expected_lengths,
    suffix_grammar,
    without_empties,
)
from syntagma.language_model.text import Text

LONGEST_HISTORY = 10
LEVELS = LONGEST_HISTORY + 1
COUNT_BINS = (0.1, 0.7, 1.5, 3.0, 8.0, 30.0)
EM_STEPS = 50
UNSEEN_COUNT = 0.5


class PatternMatches(NamedTuple):
    """By [level, word]: the expected count of the history, and of the history with the word."""

    histories: Floats
    continued: Floats

    @property
    def probabilities(self) -> Floats:
        """Equation 4.3, with each tree weighted by how often it yields the history."""
        return self.continued / np.where(self.histories > 0, self.histories, 1.0)


class Learner:
    """One grammar whose sentences have a finite mean length, ready to match histories."""

    def __init__(self, grammar: Grammar, training: Text) -> None:
        marked = without_empties(enclosed(grammar, (BEGIN,), (END,)))
        suffixes = suffix_grammar(marked, LEVELS)
        self.parser = PrefixParser(suffixes)
        self.terminals = terminals_of(training.vocabulary, suffixes)
        self.begin = suffixes.terminals.index(BEGIN)
        self.tokens = expected_lengths(marked)[marked.start] * len(training)
        self.unigrams = np.append(np.maximum(training.counts, UNSEEN_COUNT), 0)

    def match(self, text: Text) -> PatternMatches:
        stream = np.insert(self.terminals[text.words], text.offsets[:-1], self.begin)
        sentence = np.repeat(np.arange(len(text)), np.diff(text.offsets))
        # One window starts at the word before each word, and runs on to the right.
        starts = np.arange(len(text.words)) + sentence
        ends = np.minimum(starts + LEVELS, text.offsets[sentence + 1] + sentence + 1)
        offsets = offsets_of(ends - starts)
        conditionals = self.parser.conditionals(stream[positions(starts, ends)], offsets)
        histories, continued = np.zeros((2, LEVELS, len(text.words)))
        histories[0], continued[0] = self.unigrams.sum(), self.unigrams[text.words]
        counts = self.tokens * conditionals[offsets[:-1]]
        for level in range(1, LEVELS):
            windows = np.flatnonzero(ends - starts > level)
            histories[level, windows + level - 1] = counts[windows]
            counts[windows] *= conditionals[offsets[windows] + level]
            continued[level, windows + level - 1] = counts[windows]
        return PatternMatches(histories, continued)


def linear_smoothing(matches: PatternMatches) -> Floats:
    """Equation 4.4: each i-gram whose history is matched has a weight in proportion to i."""
    weights = np.where(matches.histories > 0, np.arange(1, LEVELS + 1)[:, None], 0)
    return (weights * matches.probabilities).sum(axis=0) / weights.sum(axis=0)


class Cohort:
    """The grammars of several learners, as both structured models use them."""

    def __init__(self, grammars: Sequence[Grammar], training: Text) -> None:
        self.learners = list(ordered_map(lambda grammar: Learner(grammar, training), grammars))
        self.parameters = sum(map(len, grammars))

    def pooled(self, text: Text) -> PatternMatches:
        """The mean counts over the learners."""
        total = np.zeros((2, LEVELS, len(text.words)))
        for matches in ordered_map(lambda learner: learner.match(text), self.learners):
            total += matches
        return PatternMatches(*total / len(self.learners))

    def mean_history(self, text: Text) -> float:
        """The longest history that a learner matches, averaged over learners and words."""

        def mean(learner: Learner) -> float:
            return (learner.match(text).histories[1:, text.known] > 0).sum(axis=0).mean()

        return float(np.mean(list(ordered_map(mean, self.learners))))


def equally_branching(grammar: Grammar) -> Grammar:
    """Paths keep their frequencies; the members of each class are equally likely."""
    return grammar.with_weights(np.where(grammar.lhs == grammar.start, grammar.probabilities, 1.0))


class ThesisModel(Cohort):
    """Algorithm 6: the mean over learners, each with counted and with equal branching."""

    def __init__(self, grammars: Sequence[Grammar], training: Text) -> None:
        super().__init__([*grammars, *map(equally_branching, grammars)], training)
        self.parameters //= 2

    def predict(self, text: Text) -> Floats:
        each = ordered_map(lambda learner: linear_smoothing(learner.match(text)), self.learners)
        return sum(each, np.zeros(len(text.words))) / len(self.learners)


class SmoothedModel(Cohort):
    """The learners' counts pooled, and the levels interpolated (Jelinek & Mercer 1980).

    `trust[n, bin]` is the weight of level n against the shorter ones, by its history's count.
    """

    def __init__(self, grammars: Sequence[Grammar], training: Text) -> None:
        super().__init__(grammars, training)
        self.trust = np.full((LEVELS, len(COUNT_BINS) + 1), 0.5)

    def _cells(self, matches: PatternMatches) -> Longs:
        bins = np.digitize(matches.histories, COUNT_BINS)
        return np.arange(LEVELS)[:, None] * self.trust.shape[1] + bins

    def _terms(self, matches: PatternMatches, cells: Longs) -> Floats:
        """Each level's part of each word's probability."""
        trust = np.where(matches.histories > 0, self.trust.ravel()[cells], 0.0)
        trust[0] = 1.0
        trust[:-1] *= np.cumprod(1 - trust[:0:-1], axis=0)[::-1]
        return trust * matches.probabilities

    def fit(self, development: Text) -> None:
        """Choose `trust` by EM, with half a count for and half against each level."""
        matches = PatternMatches(*(part[:, development.known] for part in self.pooled(development)))
        cells, matched = self._cells(matches), matches.histories > 0
        for _ in range(EM_STEPS):
            terms = self._terms(matches, cells)
            used = terms / terms.sum(axis=0)
            stopped, reached = (
                np.bincount(cells[matched], share[matched], minlength=self.trust.size)
                for share in (used, used.cumsum(axis=0))
            )
            self.trust = ((stopped + 0.5) / (reached + 1)).reshape(self.trust.shape)

    def predict(self, text: Text) -> Floats:
        matches = self.pooled(text)
        return self._terms(matches, self._cells(matches)).sum(axis=0)
