"""The method `adios`: one learner of a cohort, on its own permutation of the corpus."""

import pandas as pd

from syntagma.adios import AdiosSettings, Model, inventory, learn, to_grammar
from syntagma.adios.given import read_classes
from syntagma.adios.learner import learner_seed
from syntagma.adios.rules import warn_if_patternless
from syntagma.adios.warming import warm_up
from syntagma.corpus import Corpus
from syntagma.experiments.stages.training.learners import LearnedGrammar
from syntagma.experiments.variant import Variant

__all__ = ["adios_learner", "warm_up"]


def adios_learner(corpus: Corpus, variant: Variant, part: int, seed: int) -> LearnedGrammar:
    classes = read_classes(variant.path("classes"), corpus) if variant["classes"] else []
    settings = AdiosSettings.of(variant.settings)
    model = learn(corpus, settings, seed=learner_seed(seed, part), classes=classes)
    warn_if_patternless(model)
    metrics = {
        "patterns": len(model.patterns),
        "classes": len(model.classes),
        "compression": model.compression(),
    }
    return LearnedGrammar(to_grammar(model), metrics, lambda: _tables(model))


def _tables(model: Model) -> dict[str, pd.DataFrame]:
    tables = {
        "patterns": inventory.unit_table(model),
        "paths": inventory.path_table(model),
        "search_path": inventory.example_matrix(model.corpus),
    }
    if model.patterns:
        tables["pattern_tree"] = inventory.tree_table(model, inventory.showcase(model)[0])
    return tables
