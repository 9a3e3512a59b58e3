"""What an alignment shows of each of its columns, for reports and pictures."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.special import xlogy

from syntagma.base.arrays import Floats, Ints
from syntagma.chart.profile.states import helix_numbers
from syntagma.corpus.pairs import partners_in
from syntagma.induce.family.estimation import base_counts
from syntagma.induce.family.pairing import covariation, pair_counts
from syntagma.induce.family.search import Fit

if TYPE_CHECKING:
    import pandas as pd

CONSERVED = 0.75  # the share of a base that is written in upper case
COVARYING = 0.3  # bits of mutual information


class ColumnSummary(NamedTuple):
    """From the weighted sequences alone, with no prior."""

    bases: str
    conservation: Floats  # bits, from 0 to 2
    partners: Ints
    helices: list[int]  # 0 for an unpaired column
    covariation: Floats  # of a column with its partner, in bits


def columns_of(fit: Fit) -> ColumnSummary:
    alignment, weights, partners = fit.alignment, fit.weights, partners_in(fit.structure)
    counts = base_counts(alignment, weights) + 1e-9
    shares = counts / counts.sum(axis=1, keepdims=True)
    together = pair_counts(alignment, weights)[np.arange(alignment.size), partners]
    return ColumnSummary(
        consensus_sequence(shares, alignment.corpus.vocabulary),
        2 + xlogy(shares, shares).sum(axis=1) / np.log(2),
        partners,
        helix_numbers(fit.structure),
        np.where(partners >= 0, covariation(together), 0),
    )


def consensus_sequence(shares: Floats, letters: Sequence[str]) -> str:
    """From [column, base]: each column's commonest base, in upper case where it is conserved."""
    bases = zip(shares.argmax(axis=1), shares.max(axis=1))
    return "".join(letters[b].upper() if p >= CONSERVED else letters[b].lower() for b, p in bases)


def column_table(fit: Fit) -> "pd.DataFrame":
    """Positions count from 1, and an unpaired one has partner 0 and helix 0."""
    import pandas as pd

    columns = columns_of(fit)
    return pd.DataFrame(
        {
            "position": np.arange(len(columns.partners)) + 1,
            "base": list(columns.bases),
            "conservation_bits": columns.conservation.round(3),
            "partner": columns.partners + 1,
            "helix": columns.helices,
            "covariation_bits": columns.covariation.round(3),
        }
    )
