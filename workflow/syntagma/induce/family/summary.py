"""What a profile says of each of its columns, for reports and pictures."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.special import xlogy

from syntagma.base.arrays import Floats, Ints
from syntagma.chart.profile.model import Profile
from syntagma.chart.profile.states import PAIR, helix_numbers
from syntagma.corpus.pairs import partners_in
from syntagma.induce.family.pairing import covariation

if TYPE_CHECKING:
    import pandas as pd

CONSERVED = 0.75  # the share of a base that is written in upper case
COVARYING = 0.3  # bits of mutual information


class Columns(NamedTuple):
    shares: Floats  # [column, base]
    conservation: Floats  # bits, from 0 to 2
    partners: Ints
    helices: list[int]  # 0 for an unpaired column
    covariation: Floats  # of a column with its partner, in bits


def columns_of(profile: Profile) -> Columns:
    states, structure = profile.states, profile.consensus.structure
    shares = profile.chain.odds * profile.background
    information, is_pair = np.zeros(len(structure)), states.kinds == PAIR
    for slots in (states.left_slots, states.right_slots):
        information[slots[is_pair] // 2] = covariation(profile.emissions[is_pair])
    conservation = 2 + xlogy(shares, shares).sum(axis=1) / np.log(2)
    return Columns(
        shares, conservation, partners_in(structure), helix_numbers(structure), information
    )


def consensus_sequence(profile: Profile, letters: Sequence[str]) -> str:
    """Each column's commonest base, in upper case where it is conserved."""
    shares = columns_of(profile).shares
    bases = zip(shares.argmax(axis=1), shares.max(axis=1))
    return "".join(letters[b].upper() if p >= CONSERVED else letters[b].lower() for b, p in bases)


def column_table(profile: Profile, letters: tuple[str, ...]) -> "pd.DataFrame":
    """Positions count from 1, and an unpaired one has partner 0 and helix 0."""
    import pandas as pd

    columns = columns_of(profile)
    return pd.DataFrame(
        {
            "position": np.arange(len(columns.partners)) + 1,
            "base": list(consensus_sequence(profile, letters)),
            "conservation_bits": columns.conservation.round(3),
            "partner": columns.partners + 1,
            "helix": columns.helices,
            "covariation_bits": columns.covariation.round(3),
        }
    )
