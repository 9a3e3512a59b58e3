"""The method `classify`: each sequence's class, by a model that was not trained on it."""

import pandas as pd

from syntagma.base.seeds import derive
from syntagma.biology.classify.features import FEATURES
from syntagma.corpus import Corpus
from syntagma.corpus.alphabets import LETTERS
from syntagma.evaluate.classify_splits import make_task
from syntagma.experiments.stages.findings import Findings, joined
from syntagma.experiments.stages.running import Batch
from syntagma.experiments.stages.splits import SplitReader


def classify(batch: Batch) -> None:
    """One kind of features, tested on each column of labels."""
    from syntagma.biology.classify.svm import predict, specific_patterns

    variant, (unit,) = batch.variant, batch.units
    corpus, seed = variant.corpus(), derive(variant.seed, "classify")
    features, parts = FEATURES[unit.part](corpus, seed), []
    for column, rows in pd.DataFrame(SplitReader(variant).fold_table).groupby("set", sort=False):
        task = make_task(rows["label"].to_numpy(object), rows["fold"].to_numpy(object))
        predicted = predict(features.counts, task, seed)
        calls = pd.DataFrame({"id": corpus.ids, "label": task.labels, "predicted": predicted})
        tables = {
            "predictions": calls[predicted != ""],
            "patterns": specific_patterns(features, task),
            "sizes": pd.DataFrame({"size": [len(features.names)]}),
        }
        keys = {"column": column, "features": unit.part}
        parts.append(Findings(tables={n: t.assign(**keys)[[*keys, *t]] for n, t in tables.items()}))
    joined(parts).write(batch.folder)


def warm_up() -> None:
    corpus = Corpus.from_sentences([f"{a}MKVLW{a}" for a in LETTERS["protein"]] * 3, kind="protein")
    for features in FEATURES.values():
        features(corpus, 0)
