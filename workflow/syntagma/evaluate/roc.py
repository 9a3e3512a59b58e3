"""ROC curves by scikit-learn. It refuses a score of -inf, so it is given the scores' ranks."""

import numpy as np
from numpy.typing import ArrayLike

from syntagma.base.arrays import Floats


def roc_curve(positive: ArrayLike, negative: ArrayLike) -> tuple[Floats, Floats]:
    """False and true positive rates at every threshold, from (0, 0) to (1, 1)."""
    from scipy.stats import rankdata
    from sklearn import metrics

    scores = np.append(positive, negative)
    is_positive = np.arange(len(scores)) < np.size(positive)
    false, true, _ = metrics.roc_curve(is_positive, rankdata(scores), drop_intermediate=False)
    return false, true


def auc(positive: ArrayLike, negative: ArrayLike) -> float:
    """The chance that a positive outscores a negative; a tie counts half."""
    false, true = roc_curve(positive, negative)
    return float(np.trapezoid(true, false))
