"""Refining on known structures: the method `refine`, and `learn` on RNAs of many families."""

from dataclasses import replace

import pandas as pd

from syntagma.base.seeds import derive
from syntagma.chart import warm_up
from syntagma.corpus import Corpus
from syntagma.experiments.stages.training.learners import LearnedGrammar
from syntagma.experiments.units import heuristic_runs
from syntagma.experiments.variant import Variant
from syntagma.grammar.pairing import paired
from syntagma.induce.folding import learn_folding
from syntagma.refine import Settings
from syntagma.refine.known.loop import KnownRefinement, refine_known

__all__ = ["expand_known", "warm_up"]


def expand_known(corpus: Corpus, variant: Variant, part: int, seed: int) -> LearnedGrammar:
    """For `refine`, `part` numbers one of `heuristic_runs`."""
    if variant.method == "learn":
        return _learned(learn_folding(corpus, seed))
    heuristic, run = heuristic_runs(variant["heuristics"], variant["random_runs"])[part]
    settings = Settings(
        heuristic, variant["steps"], pseudocount=variant["pseudocount"], seed=derive(seed, run)
    )
    return _learned(refine_known(*paired(variant.grammar(), corpus), settings))


def _learned(result: KnownRefinement) -> LearnedGrammar:
    """The milestone 0 is counting alone, with the pair weight that suits it."""
    first = result.stages[0]
    weight = first.held_out and first.held_out.pair_weight
    weighted = {"pair_weight": weight} if weight else {}
    return LearnedGrammar(
        result.grammar,
        {"rules": len(result.grammar), "nonterminals": len(result.grammar.nonterminals)},
        lambda: {"known_steps": pd.DataFrame(result.rows(), columns=result.columns)},
        {0: replace(first.grammar, extras={**first.grammar.extras, **weighted})},
    )
