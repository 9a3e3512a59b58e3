"""A learner as a method of the workflow."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from syntagma.experiments.induction.learner import Learner
from syntagma.experiments.induction.runs import Run, run_batch
from syntagma.experiments.induction.splits import split_names
from syntagma.experiments.method import Job, Method, Results, batch_jobs
from syntagma.experiments.variant import Experiment, Variant

if TYPE_CHECKING:
    import pandas as pd

    from syntagma.figures.style import Picture


def learner_method(learner: Learner) -> Method:
    def jobs(variant: Variant) -> list[Job]:
        units = len(split_names(variant)) * learner.parts(variant)
        return batch_jobs(range(units), variant["batch"])

    def train(variant: Variant, job: Job, checkpoint: Path) -> list[Run]:
        return list(run_batch(learner, variant, job.params))

    def score(variant: Variant, outcomes: Iterable[list[Run]]) -> Results:
        from syntagma.experiments.induction.scoring import score_runs

        return score_runs(learner, variant, chain.from_iterable(outcomes))

    def draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
        from syntagma.figures.learners import learner_pictures

        sweeps = {v.name: (v.series, v.swept) for v in experiment.variants}
        yield from learner_pictures(tables, sweeps)
        yield from learner.draw(experiment, tables)

    return Method(jobs, train, score, draw, learner.warm_up, learns=True)
