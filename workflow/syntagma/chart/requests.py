"""What every engine is given: sentences as arrays, and where to put the best spans."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from syntagma.base.arrays import Bools, Floats, Ints, Longs

# Outside probabilities are at most about 1, so beside a total this large, whatever underflowed in
# plain doubles is nothing. A fast engine leaves a smaller total to the sparse one.
SAFE = 2.0**-900


class Sentences(NamedTuple):
    """Stretches `starts:ends` of a corpus's tokens.

    Token t matches the terminals `matches[match_offsets[t]:match_offsets[t + 1]]`.
    """

    tokens: Ints
    match_offsets: Longs
    matches: Ints
    starts: Longs
    ends: Longs
    stops: Longs  # best spans are wanted from the tokens before these
    weights: Floats
    numbers: Longs  # in the corpus

    @property
    def lengths(self) -> Longs:
        return self.ends - self.starts

    def take(self, which: Longs | Bools | slice | list[int]) -> Sentences:
        return Sentences._make((*self[:3], *(column[which] for column in self[3:])))


class Spans(NamedTuple):
    """A search for the best span from each token. The arrays are aligned with the tokens."""

    max_length: int
    exact: bool  # double precision, and each sentence's best span right however low it scores
    odds: Floats  # covering a token multiplies a span's probability by this
    bits: Floats
    lengths: Ints


class Constituents(NamedTuple):
    """How often a sentence's parse is expected to have each nonterminal over each span."""

    starts: Longs
    ends: Longs
    nonterminals: Longs
    uses: Floats

    def take(self, which: Longs | Bools) -> Constituents:
        return Constituents._make(column[which] for column in self)


class ChartTooLargeError(Exception):
    def __init__(self, number: int) -> None:
        self.number = number


def runs(values: Floats) -> list[slice]:
    """The stretches of equal values."""
    edges = [0, *((values[1:] != values[:-1]).nonzero()[0] + 1).tolist(), len(values)]
    return [slice(start, stop) for start, stop in pairwise(edges) if start < stop]
