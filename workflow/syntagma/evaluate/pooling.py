"""ROC curves of scores pooled over folds, averaged over repeated runs."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from syntagma.base.arrays import Floats
from syntagma.evaluate.roc import auc, roc_curve

Scores = tuple[Floats, Floats]  # of the positives and of the negatives


def pooled(folds: Sequence[Scores], row: int) -> Scores:
    """One row of each fold's matrices, end to end. A fold with fewer rows gives its last."""
    positive, negative = (
        np.concatenate([matrix[min(row, len(matrix) - 1)] for matrix in side])
        for side in zip(*folds)
    )
    return positive, negative


def mean_auc(runs: Sequence[Scores]) -> tuple[float, float]:
    """The mean, and half the width of its 95% confidence interval (NaN for one run)."""
    areas = np.array([auc(*run) for run in runs])
    if len(areas) == 1:
        return areas[0], np.nan
    return areas.mean(), stdtrit(len(areas) - 1, 0.975) * areas.std(ddof=1) / np.sqrt(len(areas))


def mean_roc(runs: Sequence[Scores]) -> pd.DataFrame:
    """One run's curve exactly, or the mean true positive rate of several at each false one."""
    false, true = roc_curve(*runs[0])
    if len(runs) > 1:
        grid = np.arange(501) / 500  # Divided as the rates are, so a step counts from its top.
        means = np.mean([np.interp(grid, *roc_curve(*run)) for run in runs], axis=0)
        false, true = np.append(0.0, grid), np.append(0.0, means)
    return pd.DataFrame({"false_positive_rate": false, "true_positive_rate": true})


def auc_by_step(runs: Sequence[Sequence[Scores]]) -> pd.DataFrame:
    """`runs[r][f]` holds the scores of run r and fold f, with a row for each step."""
    steps = range(max(len(positive) for folds in runs for positive, _ in folds))
    mean, margin = np.transpose([mean_auc([pooled(folds, s) for folds in runs]) for s in steps])
    return pd.DataFrame({"step": steps, "auc": mean, "low": mean - margin, "high": mean + margin})
