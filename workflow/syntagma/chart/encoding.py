"""From a corpus to the engines' input, within the stated limits."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

import numpy as np

from syntagma.base import limits
from syntagma.base.arrays import Ints, Longs
from syntagma.base.ragged import offsets_of
from syntagma.chart.requests import ChartTooLargeError, Sentences
from syntagma.corpus import Corpus
from syntagma.corpus.corpus import Kind
from syntagma.grammar import Grammar
from syntagma.grammar.new_words import guesses_by_form, word_matches

_SCAN = "To search a long sequence, use 'syntagma scan'; otherwise split it."


def check_lengths(corpus: Corpus) -> None:
    """Refuse the first sequence that is too long for a chart."""
    for index in np.flatnonzero(corpus.lengths > limits.limit("length"))[:1]:
        length = corpus.lengths[index]
        limits.check("length", length, f"{corpus.place(index)}: {length:,} tokens", _SCAN)


def encode(grammar: Grammar, corpus: Corpus) -> Sentences:
    offsets, by_form = np.array(corpus.offsets, np.int64), guesses_by_form(grammar)
    return Sentences(
        np.require(corpus.tokens, np.int32, ["C", "W"]),
        *_matches(corpus.vocabulary, corpus.kind, grammar.terminals, grammar.unknown, by_form),
        offsets[:-1],
        offsets[1:],
        offsets[1:],
        np.array(corpus.weights, np.float64),
        np.arange(len(corpus)),
    )


@lru_cache(maxsize=8)
def _matches(
    vocabulary: tuple[str, ...],
    kind: Kind,
    terminals: tuple[str, ...],
    unknown: str | None,
    by_form: bool,
) -> tuple[Longs, Ints]:
    words = Corpus(np.empty(0, np.int32), offsets_of([]), vocabulary, (), np.empty(0), kind)
    matches = word_matches(words, terminals, unknown, by_form)
    flat = np.array([terminal for found in matches for terminal in found], np.int32)
    return offsets_of([len(found) for found in matches]), flat


def check_chart(corpus: Corpus, index: int, megabytes: float) -> None:
    what = f"{corpus.place(index)}: the chart of {corpus.lengths[index]:,} tokens"
    limits.check("chart_mb", megabytes, what, _SCAN)


@contextmanager
def naming_records(corpus: Corpus) -> Iterator[None]:
    """Turn a chart that outgrows the limit into an error that names its sequence."""
    try:
        yield
    except ChartTooLargeError as error:
        check_chart(corpus, error.number, np.inf)
