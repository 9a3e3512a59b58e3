"""The best-scoring parts of sequences, by probability or by log-odds against a background."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from syntagma import limits
from syntagma.arrays import Floats, Ints, Longs
from syntagma.chart.encoding import check_lengths, encode, naming_records
from syntagma.chart.parser import Parser
from syntagma.chart.requests import Sentences, Spans
from syntagma.corpus import Corpus
from syntagma.corpus.matching import is_nucleotide_alphabet
from syntagma.errors import InputError, some
from syntagma.grammar import Grammar
from syntagma.ragged import positions

Background = Mapping[str, float] | Floats | None

_WINDOW_STARTS = 256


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
    spans = best_spans(grammar, corpus, max_length, background)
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

    Sequences may have any length, and the time is linear in it.
    """
    max_length = min(max_length, int(corpus.lengths.max(initial=0)))
    limits.check("length", max_length, f"{corpus.source}: a span of {max_length:,} tokens")
    text, size = encode(grammar, corpus), len(corpus.tokens)
    odds = _odds(grammar, text, background)
    spans = Spans(max_length, odds, np.full(size, -np.inf), np.zeros(size, np.int32))
    if max_length > 0:
        with naming_records(corpus):
            Parser.of(grammar).find_spans(_windows(text, max_length), spans, "searching")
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


def _odds(grammar: Grammar, text: Sentences, background: Background) -> Floats:
    """One over each token's background. An ambiguity code has that of all it stands for."""
    if isinstance(background, np.ndarray):
        if background.shape != text.tokens.shape or not background.min(initial=1) > 0:
            raise ValueError("a background array needs a positive value for each token")
        return np.divide(1.0, background, dtype=np.float64)
    sizes = np.diff(text.match_offsets)
    by_terminal = _distribution(grammar, background or grammar.background)
    words = np.repeat(np.arange(len(sizes)), sizes)
    by_word = np.bincount(words, by_terminal[text.matches], minlength=len(sizes))
    return (1 / np.where(sizes > 0, by_word, 1.0))[text.tokens]


def _distribution(grammar: Grammar, background: Mapping[str, float] | None) -> Floats:
    terminals = grammar.terminals
    if background is None:
        return np.ones(len(terminals)) / len(terminals)
    if is_nucleotide_alphabet(terminals) and not set(terminals) <= set(background):
        terminals = tuple(terminal.lower().replace("u", "t") for terminal in terminals)
        background = {base.lower().replace("u", "t"): p for base, p in background.items()}
    values = np.array([background.get(terminal, 0.0) for terminal in terminals])
    if missing := [word for word, p in zip(grammar.terminals, values) if not p > 0]:
        raise InputError(
            f"the background gives no probability to {some(missing)}, so log-odds would be "
            "infinite. Give every terminal of the grammar a value above zero."
        )
    return values / sum(background.values())
