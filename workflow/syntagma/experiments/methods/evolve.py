"""The method `evolve`: Keller and Lutz's genetic algorithm."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from syntagma.corpus import Corpus
from syntagma.evolve.search import Evolution, evolve, weights_of
from syntagma.evolve.settings import Settings
from syntagma.experiments.induction import Learned, Learner, learner_method
from syntagma.experiments.induction.success import success_metrics
from syntagma.experiments.variant import Experiment, Variant
from syntagma.grammar import Grammar

if TYPE_CHECKING:
    from syntagma.figures.style import Picture


def _learn(corpus: Corpus, variant: Variant, part: int, seed: int) -> Learned:
    evolution = evolve(corpus, Settings.of(variant.settings), seed)
    grammar, last = evolution.grammar, evolution.history[-1]
    metrics: dict[str, float] = {
        "nonterminals": len(grammar.nonterminals),
        "parameters": evolution.covering.size,
        "evaluations": last.evaluations,
    }
    metrics |= success_metrics(variant, grammar, _fittest(evolution), last.evaluations)
    tables = {"generations": _generations(evolution), "torus": _torus(evolution)}
    return Learned(grammar, metrics=metrics, tables=tables)


def _fittest(evolution: Evolution) -> Iterator[tuple[int, Grammar]]:
    """Each set of rules that was a population's fittest, when it first was."""
    seen = set()
    for generation in evolution.history:
        weights = weights_of(generation.fittest, evolution.covering)
        if (rules := np.flatnonzero(weights).tobytes()) not in seen:
            seen.add(rules)
            if (grammar := evolution.covering.grammar(weights)) is not None:
                yield generation.evaluations, grammar


def _generations(evolution: Evolution) -> pd.DataFrame:
    rows = [
        (g.population + 1, g.evaluations, g.fitness.max(), np.median(g.fitness))
        for g in evolution.history
    ]
    return pd.DataFrame(rows, columns=["population", "evaluations", "best", "median"])


def _torus(evolution: Evolution) -> pd.DataFrame:
    """Six views of the first population, most of them between its last leap and its takeover."""
    first = [generation for generation in evolution.history if generation.population == 0]
    fitness = np.array([generation.fitness.ravel() for generation in first])
    shares = (fitness >= 0.95 * fitness.max()).mean(axis=1)
    arrival, takeover = np.argmax(shares > 0), np.argmax(shares >= 0.9 * shares.max())
    shown = np.unique([0, arrival // 2, *np.linspace(arrival, takeover, 4).astype(int)])
    rows = [
        (first[index].evaluations, row, column, value)
        for index in shown
        for (row, column), value in np.ndenumerate(first[index].fitness)
    ]
    return pd.DataFrame(rows, columns=["evaluations", "row", "column", "fitness"])


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.evolution import fitness_over_time, successes, torus

    sources = {
        variant.name: Path(variant.settings.get("teacher") or variant["corpus"]).stem
        for variant in experiment.variants
        if variant.method == "evolve"
    }
    if "success" in tables["splits"]:
        yield successes(tables["splits"])
    yield fitness_over_time(tables["generations"], sources)
    yield torus(tables["torus"])


def _warm_up() -> None:
    evolve(Corpus.from_sentences(["a b"]), Settings(nonterminals=3, evaluations=1000))


METHOD = learner_method(Learner(_learn, draw=_draw, warm_up=_warm_up))
