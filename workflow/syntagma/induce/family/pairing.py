"""The consensus structure of an alignment, from how its sequences fold and its columns covary."""

from collections.abc import Sequence

import numpy as np
from scipy.special import xlogy

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import kernel
from syntagma.chart.reading import dot_bracket
from syntagma.corpus.pairs import SHORTEST_LOOP
from syntagma.induce.family.alignment import Alignment
from syntagma.induce.family.estimation import CANONICAL

FOLDING_POWER = 0.6
CLASH_COST, PAIR_COST, HELIX_COST = 0.8, 0.18, 0.45


@kernel
def _add_folding(pairs: Floats, places: Longs, weight: float, total: Floats) -> None:
    for left, i in enumerate(places):
        for right in range(left + 1, len(places) if i >= 0 else 0):
            if places[right] >= 0:
                total[left, right] += weight * pairs[i, places[right]]


def pair_counts(alignment: Alignment, weights: Floats) -> Floats:
    """[column, column, base, base], as shares of all the rows."""
    bases = (alignment.bases[..., None] == np.arange(4)).reshape(len(weights), -1).astype(float)
    counts = (bases.T * (weights / weights.sum())) @ bases
    return counts.reshape(alignment.size, 4, alignment.size, 4).transpose(0, 2, 1, 3)


def covariation(counts: Floats) -> Floats:
    """Mutual information in bits, times the share of the rows that have both bases."""

    def negentropy(shares: Floats, axes: int | tuple[int, ...]) -> Floats:
        return xlogy(shares, shares).sum(axis=axes)

    both = counts.sum(axis=(-2, -1))
    sides = negentropy(counts.sum(axis=-1), -1) + negentropy(counts.sum(axis=-2), -1)
    return np.maximum(negentropy(counts, (-2, -1)) + xlogy(both, both) - sides, 0) / np.log(2)


def pair_scores(alignment: Alignment, weights: Floats, folds: Sequence[Floats]) -> Floats:
    """[column, column]: high if the sequences fold so, and their bases covary and can pair."""
    folding = np.zeros((alignment.size,) * 2)
    for pairs, places, weight in zip(folds, alignment.places, weights / weights.sum()):
        _add_folding(pairs, places, weight, folding)
    counts = pair_counts(alignment, weights)
    information = covariation(counts)
    np.fill_diagonal(information, 0)
    means = information.mean(axis=0)
    information -= np.outer(means, means) / max(means.mean(), 1e-9)  # what any two columns share
    clashes = counts[:, :, ~CANONICAL].sum(axis=2)
    return folding**FOLDING_POWER + information - CLASH_COST * clashes - PAIR_COST


def consensus_structure(alignment: Alignment, weights: Floats, folds: Sequence[Floats]) -> str:
    return dot_bracket(best_helices(pair_scores(alignment, weights, folds), HELIX_COST))


@kernel
def best_helices(scores: Floats, helix_cost: float) -> Ints:
    """The nested pairs of highest total, less a cost for each unbroken stack of them."""
    size = len(scores)
    best = np.zeros((size + 1, size + 1))  # [first, stop]
    closed = np.full((size + 1, size + 1), -np.inf)  # [i, j], before the cost of its own stack
    for i in range(size - 1, -1, -1):
        best[i] = best[i + 1]
        for j in range(i + SHORTEST_LOOP + 1, size):
            closed[i, j] = scores[i, j] + max(best[i + 1, j], closed[i + 1, j - 1])
            gain = closed[i, j] - helix_cost
            for stop in range(j + 1, size + 1 if gain > best[i, j + 1] else 0):
                best[i, stop] = max(best[i, stop], gain + best[j + 1, stop])
    partners, pending = np.full(size, -1, np.int32), [(0, size)]
    while pending:
        i, stop = pending.pop()
        while i < stop and best[i, stop] == best[i + 1, stop]:
            i += 1
        if i < stop:
            j = i + int(np.argmax(closed[i, i:stop] + best[i + 1 : stop + 1, stop]))
            pending.append((j + 1, stop))
            partners[i], partners[j] = j, i
            while closed[i + 1, j - 1] > best[i + 1, j]:
                i, j = i + 1, j - 1
                partners[i], partners[j] = j, i
            pending.append((i + 1, j))
    return partners
