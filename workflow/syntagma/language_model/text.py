"""The one vocabulary, and the one treatment of unknown words and sentence ends, of all models.

A model predicts each word of the training text and the end of the sentence. A word outside the
vocabulary is never predicted and never scored; it stays in the history of the words after it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.corpus import Corpus
from syntagma.corpus.corpus import Kind

ABSENT = -1


@dataclass(frozen=True)
class Vocabulary:
    """Words are numbered from 0. Then comes the end of the sentence, then the unknown word."""

    words: tuple[str, ...]
    kind: Kind = "words"

    @classmethod
    def of(cls, corpus: Corpus) -> Vocabulary:
        """The words that occur in a corpus."""
        used = np.unique(corpus.tokens)
        return cls(tuple(corpus.vocabulary[token] for token in used), corpus.kind)

    @property
    def end(self) -> int:
        return len(self.words)

    @property
    def unknown(self) -> int:
        return len(self.words) + 1

    @property
    def outcomes(self) -> int:
        """How many things can come next: the words and the end."""
        return len(self.words) + 1

    @cached_property
    def index(self) -> dict[str, int]:
        return {word: number for number, word in enumerate(self.words)}

    def number(self, words: Sequence[str]) -> Ints:
        return np.array([self.index.get(word, self.unknown) for word in words], dtype=np.int32)

    def as_corpus(self, end: str, unknown: str) -> Corpus:
        """A corpus with no sentences, whose token codes are this vocabulary's numbers."""
        empty = Corpus.from_sentences([], kind=self.kind)
        return replace(empty, vocabulary=(*self.words, end, unknown))

    def encode(self, corpus: Corpus) -> Text:
        words = self.number(corpus.vocabulary)[corpus.tokens]
        ended = np.insert(words, corpus.offsets[1:], self.end)
        return Text(self, ended, corpus.offsets + np.arange(len(corpus) + 1))


@dataclass(frozen=True, eq=False)
class Text:
    """Sentences as one flat array of numbered words, each sentence followed by its end."""

    vocabulary: Vocabulary
    words: Ints
    offsets: Longs

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @cached_property
    def positions(self) -> Longs:
        """How many words of its sentence come before each word."""
        return np.arange(len(self.words)) - np.repeat(self.offsets[:-1], np.diff(self.offsets))

    @cached_property
    def known(self) -> Bools:
        return self.words < self.vocabulary.unknown

    @cached_property
    def counts(self) -> Longs:
        """How often each outcome occurs."""
        return np.bincount(self.words[self.known], minlength=self.vocabulary.outcomes)

    def before(self, distance: int, classes: Ints | None = None) -> Ints:
        """The word `distance` places before each word, or its class.

        Just before a sentence stands the end of a sentence, and before that ABSENT.
        """
        words = np.roll(self.words, distance)
        words[self.positions < distance] = self.vocabulary.end
        if classes is not None:
            words = classes[words]
        words[self.positions < distance - 1] = ABSENT
        return words

    def sentence_bits(self, probabilities: Floats) -> Floats:
        """The log probability of each sentence, from those of its known words."""
        with np.errstate(divide="ignore"):
            bits = np.log2(np.where(self.known, probabilities, 1.0))
        return np.add.reduceat(bits, self.offsets[:-1])


class LanguageModel(Protocol):
    """Anything that gives a distribution over the next word."""

    @property
    def parameters(self) -> int:
        """How many numbers the model stores."""

    def predict(self, text: Text) -> Floats:
        """The probability of each word given those before it; arbitrary at unknown words."""


def perplexity(text: Text, probabilities: Floats) -> float:
    """2 to the mean number of bits of the known words and the ends of sentences."""
    return float(2.0 ** (-text.sentence_bits(probabilities).sum() / text.known.sum()))
