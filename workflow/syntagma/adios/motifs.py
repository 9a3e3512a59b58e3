"""MEX as a motif extractor: the significant sub-paths of a graph that is never rewired.

Counts never change here, so no trie is needed. Repeats are counted a length at a time, each in one
pass along the corpus, and then tested from the longest down, since a longer span is a context for
the spans at its two ends.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from syntagma.adios.loading import criterion_of, path_vertices, unweighted
from syntagma.adios.motif_kernel import Drops, SpanCounts, score_spans
from syntagma.adios.settings import AdiosSettings
from syntagma.adios.state import END, REACH
from syntagma.base.arrays import Ints, Longs
from syntagma.corpus import Corpus

_TABLE_CELLS = 8  # for each key; past that, keys are sorted rather than tallied


class MexMotif(NamedTuple):
    """`log_p` is the larger of the two sides' log B (eq. 3.4), in the motif's best context."""

    tokens: tuple[int, ...]
    occurrences: int
    log_p: float


class _Repeats(NamedTuple):
    """The spans of one length that occur more than once, numbered by what they spell."""

    spellings: Ints  # of each span, in the corpus's order
    counts: Ints  # of each spelling


def find_motifs(
    corpus: Corpus, eta: float = 0.9, alpha: float = 0.01, *, min_length: int = 2
) -> list[MexMotif]:
    """Every sub-path that is significant on some path, best first. An edge is no drop here."""
    vertices = path_vertices(unweighted(corpus))
    size = len(vertices)
    criterion = criterion_of(AdiosSettings(eta=eta, alpha=alpha, procedure="thesis"), size)
    repeats, longest = {}, np.zeros(size, np.uint8)  # by position, its longest repeat
    for length, (starts, found) in enumerate(_repeats_by_length(vertices), 1):
        repeats[length], longest[starts] = found, length

    def counts_at(length: int) -> Ints:
        counts = np.ones(size, np.int32)
        if length in repeats:
            counts[longest >= length] = repeats[length].counts[repeats[length].spellings]
        return counts

    drops, ranked = Drops(np.zeros(size), np.zeros(size)), []
    top = min(len(repeats), REACH - 1)
    own, longer = counts_at(top), counts_at(top + 1)
    for length in range(top, max(min_length, 2) - 1, -1):
        counts = SpanCounts(counts_at(length - 1), own, longer)
        starts = np.flatnonzero(longest >= length)
        log_p = np.empty(len(starts))
        score_spans(vertices, starts, length, counts, drops, criterion, log_p)
        passed = log_p < criterion.log_alpha
        spellings = repeats[length].spellings[passed]
        _, firsts, motifs = np.unique(spellings, return_index=True, return_inverse=True)
        best = np.zeros(len(firsts))
        np.minimum.at(best, motifs, log_p[passed])
        for start, least in zip(starts[passed][firsts].tolist(), best.tolist()):
            motif = MexMotif(tuple(vertices[start : start + length].tolist()), own[start], least)
            ranked.append((least, -length, start, motif))
        own, longer = counts.shorter, counts.own
    return [motif for *_, motif in sorted(ranked)]


def _repeats_by_length(vertices: Ints) -> Iterator[tuple[Longs, _Repeats]]:
    """From length 1 to REACH, the repeated spans' starts and spellings. None runs past an END."""
    codes = vertices - END
    alphabet = int(codes.max()) + 1
    starts, keys = np.arange(1, len(vertices)), codes[1:].astype(np.int64)
    for length in range(1, REACH + 1):
        if len(keys) and keys.max() > _TABLE_CELLS * len(keys):
            keys = np.unique(keys, return_inverse=True)[1]
        counts = np.bincount(keys)
        numbers = np.where(counts > 1, np.cumsum(counts > 1, dtype=np.int32) - 1, -1)[keys]
        starts, spellings = starts[numbers >= 0], numbers[numbers >= 0]
        if not len(starts):
            return
        yield starts, _Repeats(spellings, counts[counts > 1].astype(np.int32))
        unfinished = vertices[starts + length - 1] != END
        starts = starts[unfinished]
        keys = spellings[unfinished].astype(np.int64) * alphabet + codes[starts + length]
