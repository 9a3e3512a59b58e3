"""EM on known trees, where only the subtypes are hidden."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from syntagma.chart.latent.forest import Forest, Singles, Vectors, blank_rows, vectors_for
from syntagma.chart.latent.forest_kernels import fill_inside, fill_outside
from syntagma.induce.treebank.model import Member

LEAST_ROW = 0.01  # expected uses
_NO_COUNTS = np.empty(0, np.float32)


def summed(
    member: Member,
    forests: Sequence[Forest],
    counts: Singles = _NO_COUNTS,
    word_counts: Singles = _NO_COUNTS,
) -> Iterator[tuple[Forest, Vectors]]:
    """Each forest with its inside and outside vectors, which last until the next is asked for."""
    tables, emissions = member.tables(), member.emissions()
    vectors = vectors_for(max(forests, key=lambda forest: len(forest.leaves)))
    vectors = vectors._replace(edges=np.empty(len(vectors.scales)))
    for forest in forests:
        fill_inside(forest, tables, emissions, vectors, False)
        fill_outside(forest, tables, vectors, counts, word_counts)
        yield forest, vectors


def recounted(member: Member, forests: Sequence[Forest]) -> Member:
    """One step of EM."""
    counts, word_counts = blank_rows(len(member.counts)), blank_rows(len(member.word_counts) + 1)
    for _ in summed(member, forests, counts.ravel(), word_counts.ravel()):
        pass
    return replace(member, counts=counts, word_counts=word_counts[:-1])


def fitted(member: Member, forests: Sequence[Forest], steps: int) -> Member:
    for step in range(steps):
        member = recounted(member, forests)
        if step % 3 == 2:
            member = member.without_rare_rows(LEAST_ROW)
    return member
