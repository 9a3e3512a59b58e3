"""Which labelled sequences a classifier is trained and tested on."""

from collections import Counter

import numpy as np
import pandas as pd

from syntagma.base.errors import InputError, some, warn
from syntagma.biology.classify.labels import LabelledSplits
from syntagma.corpus import Corpus
from syntagma.evaluate.folds import assign_folds

FOLDS = 5


def label_folds(
    table: pd.DataFrame, column: str, smallest: int, corpus: Corpus, seed: int
) -> np.ndarray:
    """Each sequence's fold as text, from "1", keeping relatives together; "" if it is not used.

    If the table's `split` says "train" and "test", those take the place of folds.
    """
    labels = table[column].to_numpy(object)
    side = table["split"].str.lower().to_numpy() if "split" in table else np.full(len(labels), "")
    train, test = side == "train", side == "test"
    stated = train.any() and test.any()
    labelled = (labels != "") & (train | test if stated else True)
    sizes = Counter(labels[labelled])
    kept = {label for label, size in sizes.items() if size >= smallest}
    if stated:
        kept &= set(labels[train]) & set(labels[test])
    needed = f"{smallest} sequences" + (", some in train and some in test" if stated else "")
    small = sorted(set(sizes) - kept)
    if len(kept) < 2:
        raise InputError(
            f"{corpus.source}: '{column}' has {len(kept)} of the 2 classes needed"
            + (f", as these are too small to split: {some(small)}" if small else "")
            + f". A class needs {needed}. Label more sequences, or lower 'smallest_class'."
        )
    if small:
        warn(f"'{column}': left out as too small to split: {some(small)}. A class needs {needed}.")
    used = labelled & np.array([label in kept for label in labels])
    if stated:
        return np.where(used, side, "")
    folds = np.zeros(len(labels), np.int64)
    codes = np.unique(labels[used], return_inverse=True)[1]
    folds[used] = assign_folds(corpus.take(used), min(FOLDS, int(used.sum())), seed, codes) + 1
    return np.where(used, folds.astype(str), "")


def make_task(labels: np.ndarray, folds: np.ndarray) -> LabelledSplits:
    """From what `label_folds` gave."""
    used = folds != ""
    tested = sorted(set(folds[used]) - {"train"})
    return LabelledSplits(labels, [(used & (folds != fold), folds == fold) for fold in tested])
