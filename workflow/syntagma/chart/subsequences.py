"""The best-scoring parts of sequences, by probability or by log-odds against a background."""

from typing import NamedTuple

import numpy as np

from syntagma.base import limits
from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.ragged import positions
from syntagma.chart.background import Background, token_odds
from syntagma.chart.encoding import check_lengths, encode, naming_records
from syntagma.chart.parser import parser_for
from syntagma.chart.requests import Sentences, Spans
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar

_WINDOW_STARTS = 512


class Subsequences(NamedTuple):
    """For each sequence, its best `start:end`; 0, 0 and -inf where no part has a parse."""

    start: Longs
    end: Longs
    bits: Floats


class BestSpans(NamedTuple):
    """For each token of a corpus, the best span that starts there; 0 and -inf if there is none."""

    lengths: Ints
    bits: Floats


def best_subsequence(
    grammar: Grammar,
    corpus: Corpus,
    log_odds: bool = True,
    background: Background = None,
    max_length: int | None = None,
) -> Subsequences:
    """The non-empty part of each sequence that scores best, summed over its parses.

    `background` is a distribution over terminals, or each token's own probability, aligned with
    `corpus.tokens`. It defaults to the grammar's, and then to a uniform one. Ties go to the first
    start, then to the shortest part.
    """
    if max_length is None:
        check_lengths(corpus)
        max_length = int(corpus.lengths.max(initial=0))
    background = background if log_odds else np.ones(len(corpus.tokens))
    spans = _search(grammar, corpus, max_length, background, exact=True)
    start, end = np.zeros((2, len(corpus)), np.int64)
    bits, filled = np.full(len(corpus), -np.inf), corpus.lengths > 0
    firsts = corpus.offsets[:-1][filled]
    bits[filled] = np.maximum.reduceat(spans.bits, firsts)
    ties = np.flatnonzero(spans.bits == np.repeat(bits, corpus.lengths))
    best = ties[np.searchsorted(ties, firsts)]
    start[filled] = best - firsts
    end[filled] = start[filled] + spans.lengths[best]
    return Subsequences(start, end, bits)


def best_spans(
    grammar: Grammar, corpus: Corpus, max_length: int, background: Background = None
) -> BestSpans:
    """The best log-odds from each token, over spans of at most `max_length` within its sequence.

    Sequences may have any length, and the time is linear in it. This is the search for genomes:
    it may work in single precision, good to 1e-4 bits, and a score under -60 may then read -inf.
    """
    return _search(grammar, corpus, max_length, background, exact=False)


def _search(
    grammar: Grammar, corpus: Corpus, max_length: int, background: Background, exact: bool
) -> BestSpans:
    max_length = min(max_length, int(corpus.lengths.max(initial=0)))
    limits.check("length", max_length, f"{corpus.source}: a span of {max_length:,} tokens")
    text, size = encode(grammar, corpus), len(corpus.tokens)
    odds = token_odds(grammar, text, background)
    spans = Spans(max_length, exact, odds, np.full(size, -np.inf), np.zeros(size, np.int32))
    if max_length > 0:
        with naming_records(corpus):
            parser_for(grammar).find_spans(_windows(text, max_length), spans, "searching")
    return BestSpans(spans.lengths, spans.bits)


def _windows(text: Sentences, max_length: int) -> Sentences:
    """Long sequences in overlapping pieces, each answering for a block of starts."""
    block = max(_WINDOW_STARTS, max_length)
    counts = -(-text.lengths // block)
    windows = text.take(np.repeat(np.arange(len(counts)), counts))
    starts = windows.starts + block * positions(np.zeros_like(counts), counts)
    stops = np.minimum(starts + block, windows.ends)
    ends = np.minimum(stops + max_length - 1, windows.ends)
    return windows._replace(starts=starts, ends=ends, stops=stops)
