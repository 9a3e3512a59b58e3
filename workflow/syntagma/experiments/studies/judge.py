"""The study `judge`: grammaticality judgements against the size of the corpus."""

from dataclasses import replace

import numpy as np
import pandas as pd

from syntagma.base.seeds import derive
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.variant import Variant
from syntagma.language_model.judging import judgement
from syntagma.language_model.judging.items import read_items


def run(variant: Variant, size: int) -> Findings:
    """Trained on `size` sentences, or on all of them for 0."""
    items = read_items(variant.path("items"), bool(variant["prose"]))[:: variant["every"]]
    corpus = variant.corpus()
    order = np.random.default_rng(derive(variant.seed, "sizes")).permutation(len(corpus))
    if size and size < len(corpus):
        part = corpus.take(np.sort(order[:size]))
        corpus = replace(part, source=f"{size:,} sentences of {variant['corpus']}")
    verdicts = judgement.judge(corpus, items, variant["scorer"], variant.seed, variant["items"])
    return Findings(tables={"verdicts": verdicts.assign(sentences=len(corpus), asked=size)})


def summarise(findings: Findings) -> Findings:
    by_size = {
        size: verdicts.drop(columns=["sentences", "asked"])
        for (_, size), verdicts in findings.tables["verdicts"].groupby(["asked", "sentences"])
    }
    summaries = {size: judgement.summarise(verdicts) for size, verdicts in by_size.items()}
    curve = pd.DataFrame({"sentences": size, **table.iloc[0]} for size, table in summaries.items())
    findings = Findings(
        tables={
            "sizes": curve.drop(columns="paradigm"),
            "paradigms": summaries[max(by_size)],
            "verdicts": by_size[max(by_size)],
        }
    )
    for metric, value in curve.iloc[-1][["accuracy", "answered", "precision"]].dropna().items():
        findings.metric(metric, value)
    return findings
