"""The rule `score_classes`: how often the held-out predictions are right, class by class."""

from collections.abc import Sequence

import pandas as pd

from syntagma.biology.classify.svm import class_table
from syntagma.experiments.stages.findings import Findings, read_findings

_NOTE = "Patterns are found in all the sequences, the held-out ones included, without their labels."


def score_classes(folders: Sequence[str]) -> Findings:
    findings, tables = read_findings(*folders), []
    sizes, calls = findings.tables.pop("sizes"), findings.tables["predictions"]
    for column, features, size in sizes.itertuples(index=False):
        own = (calls["column"] == column) & (calls["features"] == features)
        tested = calls[own & (calls["label"] != "")]
        classes = class_table(*(tested[side].to_numpy(object) for side in ("label", "predicted")))
        keys = {"column": column, "features": features}
        tables.append(classes.assign(**keys)[[*keys, *classes]])
        label = f"{column}, {features}" if sizes["column"].nunique() > 1 else features
        findings.metric("accuracy", classes["tp"].sum() / len(tested), label)
        for measure in ("q", "recall", "precision", "f1"):
            findings.metric(measure, classes[measure].mean(), label)
        findings.metric("classes", len(classes), label)
        findings.metric("features", size, label)
    findings.tables["classes"] = pd.concat(tables)
    findings.notes.append(_NOTE)
    return findings
