"""The method `judge`: grammaticality judgements against the size of the corpus."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from syntagma.base.seeds import derive
from syntagma.experiments.method import Job, Method, Results
from syntagma.experiments.variant import Experiment, Variant
from syntagma.language_model.items import read_items
from syntagma.language_model.judgement import judge, summarise

if TYPE_CHECKING:
    from syntagma.figures.style import Picture


def _jobs(variant: Variant) -> list[Job]:
    if variant["sizes"] is None:
        return [Job("all")]
    return [Job(f"size-{size}", size) for size in sorted(variant["sizes"])]


def _train(variant: Variant, job: Job, checkpoint: Path) -> tuple[int, pd.DataFrame]:
    items, corpus = read_items(variant.path("items"))[:: variant["every"]], variant.corpus()
    order = np.random.default_rng(derive(variant.seed, "sizes")).permutation(len(corpus))
    if job.params and job.params < len(corpus):
        part = corpus.take(np.sort(order[: job.params]))
        corpus = replace(part, source=f"{job.params:,} sentences of {variant['corpus']}")
    return len(corpus), judge(corpus, items, variant["scorer"], variant.seed, variant["items"])


def _score(variant: Variant, outcomes: Iterable[tuple[int, pd.DataFrame]]) -> Results:
    by_size = dict(outcomes)
    summaries = {size: summarise(verdicts) for size, verdicts in by_size.items()}
    curve = pd.DataFrame({"sentences": size, **table.iloc[0]} for size, table in summaries.items())
    results = Results(
        tables={
            "sizes": curve.drop(columns="paradigm"),
            "paradigms": summaries[max(by_size)],
            "verdicts": by_size[max(by_size)],
        }
    )
    for metric, value in curve.iloc[-1][["accuracy", "answered", "precision"]].dropna().items():
        results.metric(metric, value)
    return results


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.language import growth_picture, paradigm_picture

    yield growth_picture(tables["sizes"])
    yield paradigm_picture(tables["paradigms"])


METHOD = Method(_jobs, _train, _score, _draw)
