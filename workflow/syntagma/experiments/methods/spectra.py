"""The method `spectra`: corpora compared by the shapes of their patterns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from syntagma import adios
from syntagma.base.errors import InputError
from syntagma.experiments.method import Job, Method, Results
from syntagma.experiments.variant import Experiment, Variant
from syntagma.language_model.learner import LEARNER
from syntagma.language_model.spectra import distances, pattern_types, spectra

if TYPE_CHECKING:
    from syntagma.figures.style import Picture


def _jobs(variant: Variant) -> list[Job]:
    return [Job(f"text-{number}", name) for number, name in enumerate(variant["texts"], 1)]


def _train(variant: Variant, job: Job, checkpoint: Path) -> tuple[str, Counter[str]]:
    corpus = variant.corpus("texts", job.params)
    corpus = corpus.take(np.arange(len(corpus))[: variant["sentences"]])
    settings = LEARNER if variant["procedure"] == "thesis" else adios.Settings()
    types = pattern_types(adios.learn(corpus, settings, seed=variant.seed))
    if not types:
        raise InputError(
            f"{corpus.source}: ADIOS found no pattern, so it has no spectrum. Give more text."
        )
    return job.params, types


def _score(variant: Variant, outcomes: Iterable[tuple[str, Counter[str]]]) -> Results:
    counts = dict(outcomes)
    table = spectra(counts)
    shares = table.rename_axis(index="text", columns="shape").stack().rename("share")
    apart = distances(table).rename_axis(index="text", columns="other").stack().rename("distance")
    results = Results(tables={"spectra": shares.reset_index(), "distances": apart.reset_index()})
    for name, types in counts.items():
        results.metric("patterns", types.total(), name)
        results.metric("collocations", (types["TT"] + types["TTT"]) / types.total(), name)
    return results


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.language import dendrogram_picture, spectrum_picture

    yield spectrum_picture(tables["spectra"])
    yield dendrogram_picture(tables["spectra"])


METHOD = Method(_jobs, _train, _score, _draw)
