"""What an alignment bears out: whether its pairs are real, and where the family begins and ends."""

from enum import Enum

import numpy as np
from scipy.special import rel_entr

from syntagma.base.arrays import Floats, Longs
from syntagma.corpus.pairs import left_ends, partners_in
from syntagma.induce.family.estimation import CANONICAL, base_counts, composition
from syntagma.induce.family.pairing import pair_counts
from syntagma.induce.family.search import Fit

FEW_PAIRS, SOME_PAIRS = 0.1, 0.25  # as shares of the columns
KEPT = 0.5  # Real pairs break at most this often, beside columns that change apart.
LEAST_EXPECTED = 5.0  # broken pairs, for that to be tested
LEAST_INFORMATION = 0.12  # bits, in the average column of a family's end
RAGGED = 3.0  # bases: the spread of a flank's length


class Support(Enum):
    FOR, UNTESTED, AGAINST = range(3)


def support_for(fit: Fit) -> Support:
    """Whether the paired columns change together, so that they can still pair."""
    weights, partners = fit.weights, partners_in(fit.structure)
    lefts = left_ends(partners)
    counts = pair_counts(fit.alignment, weights)[lefts, partners[lefts]] * weights.sum()
    totals = np.maximum(counts.sum(axis=(1, 2), keepdims=True), 1e-9)
    apart = counts.sum(axis=2, keepdims=True) * counts.sum(axis=1, keepdims=True) / totals
    broken, expected = counts[:, ~CANONICAL].sum(), apart[:, ~CANONICAL].sum()
    paired = np.mean(partners >= 0)
    if expected >= LEAST_EXPECTED and broken <= KEPT * expected:
        return Support.FOR if paired >= FEW_PAIRS or len(lefts) > 5 else Support.AGAINST
    return Support.UNTESTED if paired >= SOME_PAIRS else Support.AGAINST


def without_flanks(fit: Fit) -> Fit:
    """Unpaired ends become flanks where they share neither their bases nor their length."""
    alignment, weights = fit.alignment, fit.weights
    counts = base_counts(alignment, weights)
    totals = counts.sum(axis=1)
    expected = np.outer(totals, composition(alignment, weights))
    # By chance alone, a column of four kinds of base seems to hold 1.5 nats in all.
    information = (rel_entr(counts, expected).sum(axis=1) - 1.5) / np.log(2) / weights.sum()
    sizes, structure = alignment.sizes[~fit.unrelated], fit.structure
    first = _flank(information, sizes, structure)
    stop = alignment.size - _flank(information[::-1], sizes[:, ::-1], structure[::-1])
    if stop <= first:
        return fit
    return fit._replace(alignment=alignment.trimmed(first, stop), structure=structure[first:stop])


def _flank(information: Floats, sizes: Longs, structure: str) -> int:
    """How many of the first columns are flank."""
    unpaired = len(structure) - len(structure.lstrip("."))
    count = int(np.append(0, np.cumsum(information[:unpaired] - LEAST_INFORMATION)).argmin())
    low, high = np.quantile(sizes[:, : 2 * count + 1].sum(axis=1), [0.25, 0.75])
    return count if high - low > 2 * RAGGED else 0
