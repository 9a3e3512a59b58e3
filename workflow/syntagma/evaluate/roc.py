"""ROC curves from scores, of which some may be -inf, which scikit-learn refuses."""

import numpy as np
from numpy.typing import ArrayLike

from syntagma.base.arrays import Floats


def roc_curve(positive: ArrayLike, negative: ArrayLike) -> tuple[Floats, Floats]:
    """False and true positive rates at every threshold, from (0, 0) to (1, 1)."""
    classes = np.sort(np.asarray(negative, float)), np.sort(np.asarray(positive, float))
    thresholds = np.unique(np.concatenate(classes))[::-1]
    false, true = (np.append(0.0, 1 - np.searchsorted(c, thresholds) / len(c)) for c in classes)
    return false, true


def auc(positive: ArrayLike, negative: ArrayLike) -> float:
    """The chance that a positive outscores a negative; a tie counts half."""
    false, true = roc_curve(positive, negative)
    return float(np.trapezoid(true, false))
