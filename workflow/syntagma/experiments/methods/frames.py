"""The method `frames`: which reading frame compresses best."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from syntagma.adios import Settings, distil, learn
from syntagma.biology.frames import codon_compression, codons, lossless_compression
from syntagma.experiments.method import Job, Method, Results
from syntagma.experiments.variant import Experiment, Variant

if TYPE_CHECKING:
    from syntagma.figures.style import Picture


def train(variant: Variant, job: Job, checkpoint: Path) -> pd.DataFrame:
    bases, rows = variant.corpus(), []
    for frame in range(3):
        corpus = codons(bases, frame)
        if variant["classes"]:
            model = learn(corpus, Settings(variant["eta"], variant["alpha"]), seed=variant.seed)
        else:
            (model,) = distil(corpus, variant["eta"], [variant["alpha"]], seed=variant.seed)
        measures = lossless_compression(model), codon_compression(corpus), model.compression()
        rows.append((frame, *measures, len(model.patterns)))
    return pd.DataFrame(rows, columns=["frame", "compression", "codons_only", "memory", "patterns"])


def score(variant: Variant, outcomes: Iterable[pd.DataFrame]) -> Results:
    (frames,) = outcomes
    results = Results(tables={"frames": frames})
    for frame, compression in enumerate(frames["compression"]):
        results.metric("compression", compression, f"frame {frame}")
    best, second, _ = sorted(frames["compression"])
    results.metric("best_frame", frames["compression"].argmin())
    results.metric("gap", second - best)
    return results


def draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.frames import compression_by_frame

    yield compression_by_frame(tables["frames"])


METHOD = Method(lambda variant: [Job("all")], train, score, draw)
