"""The method `classify`: labelled sequences told apart by their patterns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from syntagma.base.errors import InputError
from syntagma.base.seeds import derive
from syntagma.biology.classify.features import FEATURES
from syntagma.biology.classify.labels import labels_from_headers, labels_from_table
from syntagma.corpus import Corpus
from syntagma.corpus.alphabets import LETTERS
from syntagma.evaluate.classify_splits import make_task
from syntagma.experiments.layout import folder_name
from syntagma.experiments.method import Job, Method, Results
from syntagma.experiments.variant import DEFAULT, Experiment, Variant

if TYPE_CHECKING:
    from syntagma.figures.style import Picture


def jobs(variant: Variant) -> list[Job]:
    return [Job(name) for name in dict.fromkeys(variant["features"])]


def train(variant: Variant, job: Job, checkpoint: Path) -> list[Results]:
    """One kind of features, tested on each column of labels."""
    from syntagma.biology.classify.svm import class_table, predict, specific_patterns

    corpus, columns = variant.corpus(), [column.lower() for column in variant["columns"]]
    if corpus.kind not in LETTERS:
        raise InputError(f"{corpus.source} reads as text. Give DNA, RNA or protein in FASTA.")
    if variant["labels"]:
        table = labels_from_table(variant.path("labels"), corpus, columns)
    else:
        table = labels_from_headers(corpus, columns)
    smallest, seed = variant["smallest_class"], derive(variant.seed, "classify")
    tasks = {column: make_task(table, column, smallest, corpus, seed) for column in columns}
    features = FEATURES[job.name](corpus, seed)

    outcomes = []
    for column, task in tasks.items():
        predicted = predict(features.counts, task, seed)
        tested = np.any([test for _, test in task.splits], axis=0)
        classes = class_table(task.labels[tested], predicted[tested])
        calls = pd.DataFrame({"id": corpus.ids, "label": task.labels, "predicted": predicted})
        tables = {
            "classes": classes,
            "predictions": calls[predicted != ""],
            "patterns": specific_patterns(features, task),
        }
        keys = {"column": column, "features": job.name}
        results = Results(tables={n: t.assign(**keys)[[*keys, *t]] for n, t in tables.items()})
        label = f"{column}, {job.name}" if len(tasks) > 1 else job.name
        results.metric("accuracy", classes["tp"].sum() / tested.sum(), label)
        for measure in ("q", "recall", "precision", "f1"):
            results.metric(measure, classes[measure].mean(), label)
        results.metric("classes", len(classes), label)
        results.metric("features", len(features.names), label)
        outcomes.append(results)
    return outcomes


def score(variant: Variant, outcomes: Iterable[list[Results]]) -> Results:
    parts = [results for outcome in outcomes for results in outcome]
    return Results(
        [metric for part in parts for metric in part.metrics],
        {name: pd.concat([part.tables[name] for part in parts]) for name in parts[0].tables},
    )


def draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.classify import by_class

    for (variant, column), rows in tables["classes"].groupby(["variant", "column"], sort=False):
        name = column if variant == DEFAULT else f"{variant}-{column}"
        yield by_class(rows, f"classes-{folder_name(name)}")


def warm_up() -> None:
    corpus = Corpus.from_sentences([f"{a}MKVLW{a}" for a in LETTERS["protein"]] * 3, kind="protein")
    for features in FEATURES.values():
        features(corpus, 0)


METHOD = Method(jobs, train, score, draw, warm_up)
