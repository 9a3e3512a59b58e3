"""ROC curves of scores that tie, or are -inf."""

import numpy as np

from syntagma.evaluate.pooling import mean_roc
from syntagma.evaluate.roc import auc


def test_a_tie_counts_half_even_at_minus_infinity():
    assert auc([-np.inf, 1.0], [-np.inf, 0.0]) == 2.5 / 4


def test_the_mean_curve_takes_the_top_of_each_step():
    negative = np.arange(100.0)
    curve = mean_roc([(negative + 0.5, negative)] * 2)
    at_steps = curve["true_positive_rate"][1:-1:5]
    np.testing.assert_allclose(at_steps, np.arange(1, 101) / 100)
