"""A linear SVM a class, its measures (Tables 4.12 to 4.14) and each class's own patterns (4.15)."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from sklearn.dummy import DummyClassifier
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.metrics import multilabel_confusion_matrix
from sklearn.pipeline import make_pipeline
from sklearn.svm import LinearSVC

from syntagma.base.arrays import Bools
from syntagma.biology.classify.features import Features
from syntagma.biology.classify.labels import LabelledSplits

COST = 10.0
PATTERNS_A_CLASS = 5


def predict(counts: csr_array, task: LabelledSplits, seed: int) -> np.ndarray:
    """The class of each tested sequence, by a model not trained on it, and of the unlabelled."""
    predicted = np.full(len(task.labels), "", object)
    for train, test in [*task.splits, (task.used, task.labels == "")]:
        if test.any():
            predicted[test] = _fit_and_predict(counts, task.labels, train, test, seed)
    return predicted


def _fit_and_predict(
    counts: csr_array, labels: np.ndarray, train: Bools, test: Bools, seed: int
) -> np.ndarray:
    if counts.shape[1] and len(set(labels[train])) > 1:
        svm = LinearSVC(C=COST, dual=True, tol=0.01, max_iter=10_000, random_state=seed)
        model = make_pipeline(TfidfTransformer(sublinear_tf=True), svm)
    else:
        model = DummyClassifier()
    return model.fit(counts[train], labels[train]).predict(counts[test])


def class_table(truth: np.ndarray, predicted: np.ndarray) -> pd.DataFrame:
    """Each class against the rest. Q is the share of those yes-or-no answers that are right."""
    classes = np.unique(truth)
    confusion = multilabel_confusion_matrix(truth, predicted, labels=classes)
    (tn, fp), (fn, tp) = confusion.transpose(1, 2, 0)
    return pd.DataFrame({"class": classes, "tp": tp, "fn": fn, "fp": fp, "tn": tn}).assign(
        q=(tp + tn) / len(truth),
        recall=tp / (tp + fn),
        precision=tp / np.maximum(tp + fp, 1),
        f1=2 * tp / (2 * tp + fp + fn),
    )


def specific_patterns(features: Features, task: LabelledSplits) -> pd.DataFrame:
    """The patterns in most sequences of one class, of those that are in no other class."""
    present, labels = (features.counts[task.used] > 0).astype(np.int32), task.labels[task.used]
    everywhere, rows = present.sum(axis=0), []
    for label in np.unique(labels):
        within = present[labels == label].sum(axis=0)
        own = np.flatnonzero((within == everywhere) & (within > 1))
        for column in own[np.argsort(-within[own], kind="stable")[:PATTERNS_A_CLASS]]:
            rows.append((label, features.names[column], within[column], np.sum(labels == label)))
    return pd.DataFrame(rows, columns=["class", "pattern", "sequences", "class_size"])
