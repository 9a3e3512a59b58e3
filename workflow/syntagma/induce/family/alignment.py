"""A multiple alignment, as the slot of each base: a consensus column, or the gap between two."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.corpus import Corpus

UNKNOWN_BASE, GAP = 4, 5
FILLED = 0.5  # the share of the rows that makes a column consensus
ALIKE = (0.8, 0.95)  # identities at which rows share their weight


@dataclass(frozen=True, eq=False)
class Alignment:
    """`slots` goes with `corpus.tokens`: 2c + 1 for column c of `size`, and 2g for gap g."""

    corpus: Corpus
    slots: Ints
    size: int

    @classmethod
    def from_columns(cls, corpus: Corpus, columns: Ints | Longs, is_consensus: Bools) -> Alignment:
        slots = 2 * np.cumsum(is_consensus) - is_consensus
        return cls(corpus, slots[columns].astype(np.int32), int(is_consensus.sum()))

    @cached_property
    def owners(self) -> Longs:
        return self.corpus.owners

    @cached_property
    def sizes(self) -> Longs:
        """[row, slot]: how many bases it holds."""
        width = 2 * self.size + 1
        cells = np.bincount(self.owners * width + self.slots, minlength=len(self.corpus) * width)
        return cells.reshape(-1, width)

    @cached_property
    def places(self) -> Longs:
        """[row, column]: the position of its base in the sequence, or -1."""
        return np.where(self.sizes[:, 1::2] > 0, self.sizes.cumsum(axis=1)[:, 1::2] - 1, -1)

    @cached_property
    def bases(self) -> Longs:
        """[row, column]: a base from 0 to 3, UNKNOWN_BASE or GAP."""
        tokens = self.corpus.tokens[self.corpus.offsets[:-1, None] + self.places]
        return np.where(self.places >= 0, np.minimum(tokens, UNKNOWN_BASE), GAP)

    def spelt_out(self) -> tuple[Longs, Bools]:
        """Each base's column when inserts get columns too, and which of those are consensus.

        The first half of an insert goes to the left of its gap and the rest to the right, but a
        flank keeps next to the consensus.
        """
        widths = self.sizes.max(axis=0)
        widths[1::2] = 1
        edges, before = offsets_of(widths), self.sizes.cumsum(axis=1) - self.sizes
        size = self.sizes[self.owners, self.slots]
        rank = np.arange(len(self.slots)) - self.corpus.offsets[self.owners]
        rank -= before[self.owners, self.slots]
        goes_right = ((2 * rank >= size) | (self.slots == 0)) & (self.slots < 2 * self.size)
        columns = edges[self.slots] + rank + np.where(goes_right, widths[self.slots] - size, 0)
        return columns, np.repeat(np.arange(len(widths)) % 2 == 1, widths)

    def revised(self, weights: Floats, into_flanks: bool = True) -> Alignment:
        """The consensus becomes the columns that half of the rows fill."""
        columns, was_consensus = self.spelt_out()
        filled = np.bincount(columns, weights[self.owners], len(was_consensus)) / weights.sum()
        if not into_flanks:
            first, last = np.flatnonzero(was_consensus)[[0, -1]]
            filled[:first] = filled[last + 1 :] = 0
        return Alignment.from_columns(self.corpus, columns, filled >= min(FILLED, filled.max()))

    def take(self, rows: Longs) -> Alignment:
        places = positions(self.corpus.offsets[rows], self.corpus.offsets[rows + 1])
        return Alignment(self.corpus.take(rows), self.slots[places], self.size)

    def trimmed(self, first: int, stop: int) -> Alignment:
        """The columns outside `first:stop` become flanks."""
        slots = np.clip(self.slots - 2 * first, 0, 2 * (stop - first))
        return Alignment(self.corpus, slots.astype(np.int32), stop - first)

    @cached_property
    def identities(self) -> Floats:
        """[row, row]: the share of the shorter one's consensus bases that both have."""
        bases = (self.bases[..., None] == np.arange(4)).reshape(len(self.corpus), -1).astype(float)
        same = bases @ bases.T
        return same / np.maximum(np.minimum.outer(same.diagonal(), same.diagonal()), 1)

    @property
    def weights(self) -> Floats:
        """One over the number of rows that are like each row, as a geometric mean over ALIKE."""
        like, very_like = (np.maximum((self.identities >= cut).sum(axis=1), 1) for cut in ALIKE)
        return 1 / np.sqrt(like * very_like)
