"""The method `adios`: one learner, or a cohort of them on permutations of the corpus."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from syntagma.adios import Model, Settings, learn, to_grammar
from syntagma.adios.given import read_classes
from syntagma.adios.learner import learner_seed
from syntagma.adios.rules import warn_if_patternless
from syntagma.adios.warming import warm_up
from syntagma.corpus import Corpus
from syntagma.experiments.induction import Learned, Learner, learner_method
from syntagma.experiments.variant import Experiment, Variant

if TYPE_CHECKING:
    import pandas as pd

    from syntagma.figures.style import Picture


def _learn(corpus: Corpus, variant: Variant, part: int, seed: int) -> Learned:
    classes = read_classes(variant.path("classes"), corpus) if variant["classes"] else []
    settings = Settings.of(variant.settings)
    model = learn(corpus, settings, seed=learner_seed(seed, part), classes=classes)
    warn_if_patternless(model)
    metrics = {
        "patterns": len(model.patterns),
        "classes": len(model.classes),
        "compression": model.compression(),
    }
    return Learned(to_grammar(model), metrics=metrics, tables={} if part else _tables(model))


def _tables(model: Model) -> dict[str, pd.DataFrame]:
    from syntagma.adios.inventory import (
        example_matrix,
        path_table,
        showcase,
        tree_table,
        unit_table,
    )

    tables = {
        "patterns": unit_table(model),
        "paths": path_table(model),
        "search_path": example_matrix(model.corpus),
    }
    if model.patterns:
        tables["pattern_tree"] = tree_table(model, showcase(model)[0])
    return tables


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.adios import compression_picture, matrix_picture, tree_picture

    for name, picture in (("pattern_tree", tree_picture), ("search_path", matrix_picture)):
        if (table := tables.get(name)) is not None:
            yield picture(table[table["variant"] == table["variant"].iloc[0]])
    if "recall" in (splits := tables["splits"]):
        measured = splits.dropna(subset=["compression", "recall"])
        if measured["variant"].nunique() > 2:
            yield compression_picture(measured)


METHOD = learner_method(
    Learner(_learn, lambda variant: variant["learners"], cohort=True, draw=_draw, warm_up=warm_up)
)
