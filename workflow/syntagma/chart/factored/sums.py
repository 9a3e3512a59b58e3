"""A factored grammar as matrices, and sums over its parses: the kernels' Python side."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from syntagma.base.arrays import Ints, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.chart.factored.kernels import (
    OVERWRITE,
    Cells,
    FactoredBatch,
    FactoredResults,
    FactorTables,
    Reals,
    product,
    sum_sentences,
)
from syntagma.chart.factored.tree_kernels import NodeValues, sum_trees
from syntagma.chart.simd import VECTOR_BYTES, aligned

LANES = VECTOR_BYTES // 4  # numbers of phrases and of classes are padded to a multiple of this
_CEILINGS = {4: 2.0**100, 8: 2.0**800}  # by the bytes of a number


class Matrices(NamedTuple):
    """Probabilities, or their counts, or their *slopes*: the log likelihood's derivatives by them.

    The children are the phrases, then the classes.
    """

    root: Reals  # [child]
    slots: Reals  # [child, slot]: the phrases' left slots, then their right ones
    emissions: Reals  # [token, class]

    @property
    def size(self) -> int:
        return self.slots.shape[1] // 2


def padded(number: int) -> int:
    return -(-number // LANES) * LANES


@lru_cache(maxsize=128)
def all_spans(length: int) -> tuple[Longs, Longs]:
    """The start and end of each span of a chart, width by width."""
    counts = np.arange(length, 0, -1)
    starts = positions(np.zeros(length, np.int64), counts)
    return starts, starts + np.repeat(np.arange(1, length + 1), counts)


def wide_spans(length: int) -> tuple[Longs, Longs]:
    """The spans of two tokens or more, which are the rows of weights and of posteriors."""
    starts, ends = all_spans(length)
    return starts[length:], ends[length:]


def batch_of(rows: Ints | Longs) -> FactoredBatch:
    """Sentences of one length, a row each."""
    numbers, length = np.arange(len(rows)), rows.shape[1]
    tokens, starts = rows.astype(np.int32).ravel(), numbers * length
    return FactoredBatch(
        tokens, starts, starts + length, starts * (length - 1) // 2, np.ones(len(rows))
    )


def multiplied(a: Reals, b: Reals) -> Reals:
    """a @ b, without BLAS and its threads. The rows of `b` are whole vectors."""
    out, shape = aligned(len(a) * b.shape[1], b.dtype), (len(a), len(b), b.shape[1])
    steps, flat = ((1, len(a)), a.T.ravel()) if a.flags.fortran else ((len(b), 1), a.ravel())
    product(out, flat, steps, b.ravel(), shape, OVERWRITE)
    return out.reshape(len(a), b.shape[1])


def _filled(values: Reals) -> Reals:
    array = aligned(values.size, values.dtype)
    array.reshape(values.shape)[:] = values
    return array


def chart_bytes(length: Longs, size: int) -> Longs:
    return 8 * (3 * size + 1) * length * (length + 1)


def _cells(length: int, size: int, dtype: DTypeLike) -> Cells:
    spans = length * (length + 1) // 2
    return Cells(
        np.empty(length + 2, np.int64),
        np.empty(length),
        np.empty(length + 1),
        np.empty(length * (length + 1)),
        *(aligned(spans * size * times, dtype) for times in (1, 2, 1, 2)),
    )


class FactoredSums:
    """Sums over the parses of sentences of two tokens or more, in the matrices' precision."""

    def __init__(self, matrices: Matrices) -> None:
        self.matrices, size, dtype = matrices, matrices.size, matrices.slots.dtype
        self.nothing = np.empty(0, dtype)
        self.tables = FactorTables(
            size,
            _CEILINGS[dtype.itemsize],
            matrices.root,
            _filled(matrices.slots[:size]),
            _filled(matrices.slots[:size].T),
            multiplied(matrices.emissions, matrices.slots[size:]).ravel(),
        )

    def findings(self, sentences: int, spans: int = 0, slopes: bool = False) -> FactoredResults:
        """Room for the bits, and perhaps for posteriors and for slopes."""
        tables = self.tables.root, self.tables.upward, self.tables.words
        return FactoredResults(
            np.empty(sentences),
            np.zeros(spans, self.nothing.dtype),
            *(np.zeros_like(table) if slopes else self.nothing for table in tables),
        )

    def run(
        self, text: FactoredBatch, found: FactoredResults, weights: Reals | None = None
    ) -> Cells:
        """Fill in `found`, and return the last sentence's chart."""
        longest = int((text.ends - text.starts).max(initial=0))
        cells = _cells(longest, self.tables.size, self.nothing.dtype)
        sum_sentences(self.tables, text, self.nothing if weights is None else weights, cells, found)
        return cells

    def of_trees(self, trees: Sequence[Ints], masks: Reals) -> FactoredResults:
        """The slopes where the parses are known but for their symbols: see `sum_trees`."""
        found, size, dtype = self.findings(0, slopes=True), self.tables.size, self.nothing.dtype
        nodes, offsets = np.concatenate(trees), offsets_of([len(tree) for tree in trees])
        widths = size, 2 * size, 2 * size, 1
        work = NodeValues._make(np.zeros(len(nodes) * width, dtype) for width in widths)
        sum_trees(self.tables, nodes, offsets, masks.ravel(), work, np.empty(size, dtype), found)
        return found

    def slopes(self, found: FactoredResults) -> Matrices:
        _, slots, emissions = self.matrices
        size = self.tables.size
        words = found.words.reshape(-1, 2 * size)
        return Matrices(
            found.root,
            np.vstack([found.upward.reshape(size, -1), multiplied(emissions.T, words)]),
            multiplied(words, slots[size:].T),
        )
