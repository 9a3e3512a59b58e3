"""Precision, recall and F1, from how many of each sequence's predictions are right."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np


class Matches(NamedTuple):
    """One sequence's brackets or base pairs: those in both, and how many each side has."""

    shared: int
    gold: int
    predicted: int


def accuracy(matches: Sequence[Matches], prefix: str = "") -> dict[str, float]:
    """The mean over sequences of each score, and the `pooled_` scores of their totals.

    A share of nothing is 1 if the other side has nothing either, and otherwise 0.
    """
    counts = np.array(matches, float)
    scores = {}
    for kind, rows in (("", counts), ("pooled_", counts.sum(axis=0, keepdims=True))):
        shared, gold, predicted = rows.T
        wholes = {"precision": predicted, "recall": gold, "f1": (gold + predicted) / 2}
        for name, whole in wholes.items():
            shares = np.divide(shared, whole, out=np.zeros(len(rows)), where=whole > 0)
            scores[prefix + kind + name] = float(np.where(gold + predicted, shares, 1).mean())
    return scores
