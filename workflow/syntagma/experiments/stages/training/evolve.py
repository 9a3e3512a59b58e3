"""The method `evolve`: Keller and Lutz's genetic algorithm."""

import numpy as np
import pandas as pd

from syntagma.corpus import Corpus
from syntagma.evolve.search import Evolution, evolve, weights_of
from syntagma.evolve.settings import EvolutionSettings
from syntagma.experiments.stages.training.learners import LearnedGrammar
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar


def evolve_grammar(corpus: Corpus, variant: Variant, part: int, seed: int) -> LearnedGrammar:
    evolution = evolve(corpus, EvolutionSettings.of(variant.settings), seed)
    metrics = {
        "nonterminals": len(evolution.grammar.nonterminals),
        "parameters": evolution.covering.size,
        "evaluations": evolution.history[-1].evaluations,
    }
    return LearnedGrammar(
        evolution.grammar,
        metrics,
        lambda: {"generations": _generations(evolution), "torus": _torus(evolution)},
        _fittest(evolution) if variant["teacher"] and variant["check_language"] else {},
    )


def _fittest(evolution: Evolution) -> dict[int, Grammar]:
    """Each set of rules that was a population's fittest, by when it first was."""
    seen, milestones = set(), {}
    for generation in evolution.history:
        weights = weights_of(generation.fittest, evolution.covering)
        if (rules := np.flatnonzero(weights).tobytes()) not in seen:
            seen.add(rules)
            if (grammar := evolution.covering.grammar(weights)) is not None:
                milestones[generation.evaluations] = grammar
    return milestones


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


def warm_up() -> None:
    evolve(Corpus.from_sentences(["a b"]), EvolutionSettings(nonterminals=3, evaluations=1000))
