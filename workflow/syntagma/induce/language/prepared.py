"""A corpus as every learner of a cohort sees it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import entr

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.errors import InputError, advice, warn
from syntagma.chart.requests import runs
from syntagma.corpus import Corpus
from syntagma.grammar.markov import markov_bits
from syntagma.induce.language.clustering import bigrams_of, ending_numbers
from syntagma.induce.language.clustering_kernels import Bigrams
from syntagma.induce.language.vocabulary import Units, units_of

LONGEST = 40  # words in a sentence that phrases are learned from
PIECE = 25  # words, where long lines must be cut
LEAST_TOKENS = 1000
LEAST_SAVING = 0.005  # of the bits of independent words, by a Markov chain
JOINERS = frozenset("-‐‑/'’_・")  # punctuation that makes no pause


class Rows(NamedTuple):
    """Sentences of one length, without their punctuation, a row each."""

    numbers: Longs
    places: Longs  # in the corpus's tokens
    units: Ints
    pauses: Bools  # whether punctuation parts the word from the next; one column fewer


@dataclass(frozen=True, eq=False)
class Prepared:
    """Sentence k has the words `places[edges[k]:edges[k + 1]]` of the corpus's tokens."""

    corpus: Corpus
    units: Units
    places: Longs
    edges: Longs
    token_edges: Longs  # [sentence, start or end]: with its punctuation
    pauses: Bools  # [word]: whether punctuation follows it

    @cached_property
    def words(self) -> Ints:
        """The unit of each word."""
        return self.units.of_spelling[self.corpus.tokens[self.places]]

    @cached_property
    def lengths(self) -> Longs:
        return np.diff(self.edges)

    @cached_property
    def bigrams(self) -> Bigrams:
        """Between the units that are words, and one more for the edge of a sentence."""
        edge = self.units.n_words
        ended = np.insert(self.words, self.edges[1:], edge)
        names = [*self.units.names[:edge], ""]
        return bigrams_of(np.roll(ended, 1), ended, ending_numbers(names))

    def uses_at(self, places: Longs) -> Floats:
        return np.bincount(self.words[places], minlength=len(self.units.names)).astype(np.float64)

    @cached_property
    def firsts(self) -> Floats:
        """[unit]: how many sentences of two words or more it starts."""
        return self.uses_at(self.edges[:-1][self.lengths > 1])

    @cached_property
    def lasts(self) -> Floats:
        return self.uses_at(self.edges[1:][self.lengths > 1] - 1)

    @cached_property
    def heads_last(self) -> bool:
        """Whether sentences vary more in their first word than their last, as Japanese ones do."""
        spellings = self.corpus.tokens[self.places[np.append(self.edges[:-1], self.edges[1:] - 1)]]
        units = self.units.of_spelling[spellings]
        words = np.where(self.units.is_form[units], len(self.units.names) + spellings, units)
        first, last = (entr(np.bincount(half) / len(half)).sum() for half in np.split(words, 2))
        return bool(first > last)

    def rows(self, numbers: Longs) -> Rows:
        words = self.edges[numbers][:, None] + np.arange(self.lengths[numbers[0]])
        return Rows(numbers, self.places[words], self.words[words], self.pauses[words[:, :-1]])

    def within(self, longest: int) -> Longs:
        """The sentences of two words or more, up to that many."""
        return np.flatnonzero((self.lengths > 1) & (self.lengths <= longest))


def by_length(lengths: Longs, numbers: Longs) -> list[Longs]:
    """Those of `numbers` that have each length, shortest first."""
    numbers = numbers[np.argsort(lengths[numbers], kind="stable")]
    return [numbers[run] for run in runs(lengths[numbers].astype(np.float64))]


def short_sample(corpus: Corpus, longest: int, count: int, random: np.random.Generator) -> Corpus:
    """Up to `count` lines of at most `longest` tokens; pieces of lines if none is so short."""
    short = np.flatnonzero((corpus.lengths > 0) & (corpus.lengths <= longest))
    if not len(short):
        corpus = Corpus.from_sentences(
            (
                line[k : k + PIECE]
                for line in corpus.sentences()
                for k in range(0, len(line), PIECE)
            ),
            kind=corpus.kind,
        )
        short = np.arange(len(corpus))
    return corpus.take(random.permutation(short)[:count])


def prepare(corpus: Corpus, quiet: bool = False) -> Prepared:
    """The corpus's words, apart from its punctuation, and what is known of each.

    Unless `quiet`, it warns of a corpus from which little can be learned.
    """
    corpus = corpus.plain()
    if not (corpus.weights > 0).all():
        corpus = corpus.take(corpus.weights > 0)
    if not len(corpus.tokens):
        raise InputError(
            f"{corpus.source} has no tokens to learn from. Give at least one sequence."
        )
    units = units_of(corpus)
    is_mark = units.is_mark
    places = np.flatnonzero(~is_mark[corpus.tokens])
    is_pause = is_mark & np.array([word not in JOINERS for word in units.spellings])
    before = np.flatnonzero(is_pause[corpus.tokens])
    pauses = np.zeros(len(places) + 1, bool)
    pauses[places.searchsorted(before)] = True
    lines = np.column_stack([corpus.offsets[:-1], corpus.offsets[1:]])
    bounds = places.searchsorted(lines)
    sizes = bounds[:, 1] - bounds[:, 0]
    lines, edges = lines[sizes > 0], np.append(bounds[sizes > 0, 0], len(places))
    if is_cut := bool(np.median(sizes[sizes > 0]) > LONGEST):
        edges = np.array([*_pieces(edges, pauses[1:]), len(places)])
        lines = np.column_stack([places[edges[:-1]], places[edges[1:] - 1] + 1])
    text = Prepared(corpus, units, places, edges, lines, pauses[1:])
    if not quiet and (doubt := _doubt(text, is_cut)):
        warn(f"{corpus.source}: {doubt}")
    return text


def _doubt(text: Prepared, is_cut: bool) -> str | None:
    if is_cut:
        return (
            f"most lines have over {LONGEST} words, so they are cut into pieces, and the phrases "
            "will be poor. Write one sentence on each line."
        ) + advice("If this is running text", "prose")
    sample = text.corpus.take(np.arange(min(len(text.corpus), 10_000))).distinct()
    if len(sample.tokens) < LEAST_TOKENS:
        return (
            "there is too little text for phrases to be more than guesses. Give some hundreds of "
            "different sentences, or better thousands."
        ) + advice("For a small exact language", "kind", "rules")
    alone, *chains = markov_bits(replace(sample, tokens=text.units.of_spelling[sample.tokens]))
    if min(chains) > (1 - LEAST_SAVING) * alone:
        return (
            "a word tells almost nothing of the next, so the grammar will be no better than a list "
            "of words, and its trees will mean nothing. Check that each line is a sentence."
        )
    return None


def _pieces(edges: Longs, pauses: Bools) -> Iterator[int]:
    """Where each piece starts. A piece ends at its last pause, if it has one."""
    for start, end in zip(edges[:-1].tolist(), edges[1:].tolist()):
        yield start
        while end - start > PIECE:
            start += PIECE - int(pauses[start : start + PIECE][::-1].argmax())
            yield start
