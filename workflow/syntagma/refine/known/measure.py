"""How well a grammar finds known structures: each sequence's F1 of base pairs or brackets."""

from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Ints
from syntagma.chart import accurate_trees, pair_posteriors
from syntagma.chart.accuracy import accurate_structure
from syntagma.corpus import Corpus
from syntagma.corpus.corpus import UNKNOWN
from syntagma.corpus.tree import words_and_spans
from syntagma.grammar import Grammar

PAIR_WEIGHTS = (1, 2, 3, 4, 6)


class StructureAccuracy(NamedTuple):
    """The mean of the sequences' F1, for RNA at the best of the pair weights."""

    f1: float
    pair_weight: int | None


def measure(
    grammar: Grammar, corpus: Corpus, weights: Sequence[int] = PAIR_WEIGHTS
) -> StructureAccuracy:
    if corpus.trees:
        trees = enumerate(accurate_trees(grammar, corpus))
        found = [_f1(_spans(corpus.trees[k]), _spans(t.penn() if t else "")) for k, t in trees]
        return StructureAccuracy(float(np.mean(found)), None)
    scores = np.array(list(_pair_scores(grammar, corpus, weights)))
    best = int(scores.mean(axis=0).argmax())
    return StructureAccuracy(float(scores[:, best].mean()), weights[best])


def _pair_scores(grammar: Grammar, corpus: Corpus, weights: Sequence[int]) -> Iterator[list[float]]:
    for index, pairs in enumerate(pair_posteriors(grammar, corpus)):
        known = corpus.partners_of(index)
        yield [
            0.0
            if pairs is None
            else _f1(_pairs(known, known), _pairs(accurate_structure(pairs, weight), known))
            for weight in weights
        ]


def _pairs(partners: Ints, known: Ints) -> set[tuple[int, int]]:
    """Those that can be judged: something is known of one of their bases."""
    pairs = enumerate(partners.tolist())
    return {(i, j) for i, j in pairs if j > i and not known[i] == known[j] == UNKNOWN}


def _spans(penn: str) -> set[tuple[int, int]]:
    """All but single words and the whole."""
    spans = [(start, end) for _, start, end in words_and_spans(penn)[1]]
    return {span for span in spans if span[1] - span[0] > 1 and span != spans[-1]}


def _f1(known: Set[tuple[int, int]], found: Set[tuple[int, int]]) -> float:
    return 2 * len(known & found) / (len(known) + len(found)) if known or found else 1.0
