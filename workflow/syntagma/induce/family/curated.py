"""A curated alignment's consensus columns and structure."""

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints
from syntagma.base.errors import warn
from syntagma.chart.agreement import nested
from syntagma.chart.reading import dot_bracket
from syntagma.corpus import Corpus
from syntagma.corpus.pairs import SHORTEST_LOOP, left_ends, partners_in, without_gaps
from syntagma.induce.family.alignment import FILLED, Alignment


def curated_alignment(corpus: Corpus) -> tuple[Alignment, str]:
    """The alignment, and its SS_cons over the consensus columns; "" if it has none."""
    assert corpus.columns is not None
    width = max(len(corpus.consensus), int(corpus.columns.max()) + 1)
    weights = Alignment.from_columns(corpus, corpus.columns, np.ones(width, bool)).weights
    filled = np.bincount(corpus.columns, weights[corpus.owners], width) / weights.sum()
    is_consensus = filled >= min(FILLED, filled.max())
    if not corpus.consensus:
        return Alignment.from_columns(corpus, corpus.columns, is_consensus), ""
    stated = partners_in(corpus.consensus.ljust(width, "."))
    partners = nested(stated)
    if lost := ((stated >= 0).sum() - (partners >= 0).sum()) // 2:
        warn(
            f"{corpus.source}: {lost} pairs of SS_cons cross others, and a grammar leaves them out."
        )
    _keep_loops(partners, filled, is_consensus)
    alignment = Alignment.from_columns(corpus, corpus.columns, is_consensus)
    return alignment, dot_bracket(without_gaps(partners, is_consensus))


def _keep_loops(partners: Ints, filled: Floats, is_consensus: Bools) -> None:
    """Give each pair three consensus columns inside it, the fullest, or else unpair it."""
    lefts = left_ends(partners)
    for left in lefts[::-1].tolist():
        right = partners[left]
        inner = np.arange(left + 1, right)
        if not (is_consensus[left] and is_consensus[right]):
            partners[[left, right]] = -1
        elif is_consensus[inner].sum() < SHORTEST_LOOP:
            fullest = inner[np.argsort(-filled[inner], kind="stable")[:SHORTEST_LOOP]]
            if (filled[fullest] > FILLED / 2).sum() == SHORTEST_LOOP:
                is_consensus[fullest] = True
            else:
                partners[[left, right]] = -1
