"""The method `adios-probe`: grammaticality judgements (Solan 2006, 4.1.2.2 and 4.1.2.4.1)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from syntagma import chart
from syntagma.adios import Settings, learn, to_grammar
from syntagma.adios.warming import warm_up
from syntagma.base.arrays import Bools
from syntagma.base.errors import warn
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.experiments.method import Job, Method, Results
from syntagma.experiments.variant import Experiment, Variant
from syntagma.grammar import sample

if TYPE_CHECKING:
    import pandas as pd

    from syntagma.figures.style import Picture


def _probes(variant: Variant) -> tuple[list[str], Bools]:
    sentences = variant["grammatical"] + variant["ungrammatical"]
    return sentences, np.arange(len(sentences)) < len(variant["grammatical"])


def _train(variant: Variant, job: Job, checkpoint: Path) -> Bools:
    """Whether each learner accepts each sentence."""
    teacher, settings = variant.grammar("teacher"), Settings.of(variant.settings)
    sentences, grammatical = _probes(variant)
    probes = Corpus.from_sentences(sentences)
    for index in np.flatnonzero(chart.accepts(teacher, probes) != grammatical):
        warn(f"the teacher disagrees with the list that '{sentences[index]}' is in. Check it.")
    corpora = (
        sample(teacher, variant["sentences"], derive(variant.seed, "corpus", learner))
        for learner in range(variant["learners"])
    )
    return np.array([chart.accepts(to_grammar(learn(c, settings)), probes) for c in corpora])


def _score(variant: Variant, outcomes: Iterable[Bools]) -> Results:
    import pandas as pd

    (accepted,), (sentences, grammatical) = outcomes, _probes(variant)
    columns = {"sentence": sentences, "grammatical": grammatical, "accepted": accepted.mean(axis=0)}
    results = Results(tables={"judgements": pd.DataFrame(columns)})
    results.metric("grammatical_accepted", accepted[:, grammatical].mean())
    results.metric("ungrammatical_rejected", 1 - accepted[:, ~grammatical].mean())
    return results


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.adios import judgement_picture

    yield judgement_picture(tables["judgements"])


METHOD = Method(lambda variant: [Job("all")], _train, _score, _draw, warm_up)
