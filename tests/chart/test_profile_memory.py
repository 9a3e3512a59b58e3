"""A family's grammar under the limit on a chart's memory."""

import numpy as np
import pytest

from syntagma import chart
from syntagma.base.limits import set_limits
from syntagma.chart.profile.grammar import family_grammar
from syntagma.chart.profile.model import Profile
from syntagma.chart.profile.states import BASE, PAIR, Consensus, states_of
from syntagma.corpus import Corpus

HAIRPIN = Consensus("(" * 20 + "...." + ")" * 20, (20, 21, 22))


@pytest.fixture(scope="module")
def family():
    """Mostly pairs of G and C around a loop of A, and seldom a gap."""
    states = states_of(HAIRPIN)
    edges = np.where(np.isin(states.kinds[states.targets], [PAIR, BASE]), 1.0, 1e-3)
    emissions = np.full((len(states.kinds), 4, 4), 0.01)
    emissions[states.kinds == PAIR, 2, 1] = emissions[states.kinds == BASE, 0, 0] = 1.0
    return family_grammar(Profile(HAIRPIN, edges, emissions), tuple("acgu"))


def rna(sequence):
    return Corpus.from_sentences([list(sequence)], kind="rna")


def test_a_member_is_scored_within_bands_where_its_whole_chart_does_not_fit(family):
    member = rna("g" * 20 + "aaaa" + "c" * 20)
    whole = chart.score(family, member)
    set_limits(chart_mb=1)
    assert whole > -20 and chart.score(family, member) == pytest.approx(whole, abs=1e-4)


def test_a_sequence_with_no_chart_that_fits_gets_a_warning(family):
    set_limits(chart_mb=1)
    with pytest.warns(match=r"chart_mb=1\) is taken as unrelated"):
        chart.score(family, rna("gcau" * 60))
