"""The method `perplexity`: language models side by side."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from syntagma.corpus import Corpus
from syntagma.experiments.method import Job, Method, Results
from syntagma.experiments.variant import Experiment, Variant
from syntagma.language_model.comparison import Recipe, compare_models, default_learners

if TYPE_CHECKING:
    from syntagma.figures.style import Picture


def _train(variant: Variant, job: Job, checkpoint: Path) -> pd.DataFrame:
    corpus = variant.corpus()
    learners = default_learners(corpus) if variant["learners"] is None else variant["learners"]
    grammar = variant.grammar() if variant["grammar"] else None
    development = variant.corpus("dev") if variant["dev"] else None
    recipe = Recipe(learners, variant.seed, grammar)
    return compare_models(corpus, variant.corpus("test"), development, recipe)


def _score(variant: Variant, outcomes: Iterable[pd.DataFrame]) -> Results:
    (models,) = outcomes
    results = Results(tables={"models": models})
    for model, row in models.set_index("model").iterrows():
        for metric, value in row[["perplexity", "parameters", "history"]].dropna().items():
            results.metric(metric, value, model)
    return results


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.language import perplexity_picture

    yield perplexity_picture(tables["models"])


def _warm_up() -> None:
    corpus = Corpus.from_sentences(["a b", "b a"])
    compare_models(corpus, corpus, corpus, Recipe(learners=1))


METHOD = Method(lambda variant: [Job("all")], _train, _score, _draw, _warm_up)
