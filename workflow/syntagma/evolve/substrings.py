"""The distinct substrings of a corpus, and every way to split each in two.

An inside probability depends only on the words that a span covers, so one chart cell serves
every occurrence of a substring. Over a small alphabet that saves most of the work.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Floats, Longs

Cells = NDArray[np.uint32]


class Substrings(NamedTuple):
    """Chart cells, numbered by length. Cell w is word w, and the next cell is "any word"."""

    first_cell: Cells  # the substrings of n words are first_cell[n] up to first_cell[n + 1]
    first_split: Cells  # where their splits begin in left and right, ordered by split point
    left: Cells
    right: Cells
    sentence_cells: Cells
    sentence_lengths: Longs
    sentence_counts: Floats


def index_substrings(sentences: list[Longs], counts: Floats, words: int) -> Substrings:
    """Index non-empty sentences of the numbers 0 to `words`, the last meaning any word."""
    tokens = np.concatenate(sentences)
    lengths = np.array([len(sentence) for sentence in sentences])
    ends = np.cumsum(lengths)
    remaining = np.repeat(ends, lengths) - np.arange(len(tokens))

    cell_at = {1: tokens}
    first_cell, first_split = [0, 0, words + 1], [0, 0, 0]
    left, right = [tokens[:0]], [tokens[:0]]
    for length in range(2, lengths.max() + 1):
        starts = np.flatnonzero(remaining >= length)
        keys = cell_at[length - 1][starts] * (words + 1) + tokens[starts + length - 1]
        _, first, ranks = np.unique(keys, return_index=True, return_inverse=True)
        cell_at[length] = np.zeros_like(tokens)
        cell_at[length][starts] = first_cell[-1] + ranks
        for split in range(1, length):
            left.append(cell_at[split][starts[first]])
            right.append(cell_at[length - split][starts[first] + split])
        first_cell.append(first_cell[-1] + len(first))
        first_split.append(first_split[-1] + len(first) * (length - 1))

    whole = [cell_at[length][end - length] for length, end in zip(lengths, ends, strict=True)]
    return Substrings(
        first_cell=np.array(first_cell, np.uint32),
        first_split=np.array(first_split, np.uint32),
        left=np.concatenate(left).astype(np.uint32),
        right=np.concatenate(right).astype(np.uint32),
        sentence_cells=np.array(whole, np.uint32),
        sentence_lengths=lengths,
        sentence_counts=np.array(counts, np.float64),
    )
