"""Every language model trained on one text, and their perplexities on another."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from syntagma import adios, chart
from syntagma.base import limits
from syntagma.base.arrays import Floats
from syntagma.base.errors import InputError, warn
from syntagma.corpus import Corpus
from syntagma.corpus.relatives import hold_out_groups
from syntagma.grammar import Grammar
from syntagma.language_model.learner import LEARNER
from syntagma.language_model.models.classes import ClassEnsemble
from syntagma.language_model.models.grammar_model import GrammarModel
from syntagma.language_model.models.interpolation import Interpolation, fit_weights
from syntagma.language_model.models.kneser_ney import KneserNey
from syntagma.language_model.models.recurrent import RecurrentModel
from syntagma.language_model.models.structured import Cohort, SmoothedModel, ThesisModel
from syntagma.language_model.text import LanguageModel, Text, Vocabulary, perplexity

LEARNERS = 10
WORDS_FOR_ALL_LEARNERS = 500_000
HELD_OUT = 0.1
INSIDE_OUTSIDE_STEPS = 2
PSEUDOCOUNT = 0.1
PARTS = ("kneser-ney-5", "classes", "recurrent", "structured-smoothed", "grammar")


@dataclass(frozen=True)
class Recipe:
    """`learners` ADIOS grammars make the structured models; `grammar` is a user's own."""

    learners: int = LEARNERS
    seed: int = 0
    grammar: Grammar | None = None


class Weights(NamedTuple):
    """What development text decides: the smoothed model's trust, and the shares of PARTS."""

    trust: Floats
    parts: Floats


def default_learners(corpus: Corpus) -> int:
    return min(WORDS_FOR_ALL_LEARNERS // len(corpus.tokens), LEARNERS)


def train_parts(corpus: Corpus, recipe: Recipe) -> dict[str, LanguageModel]:
    training = Vocabulary.of(corpus).encode(corpus)
    models: dict[str, LanguageModel] = {}
    own = None
    if recipe.grammar is not None:  # First, since it may be refused.
        own = GrammarModel(recipe.grammar, training.vocabulary, training.counts)
    for order in (2, 3, 5):
        models[f"kneser-ney-{order}"] = KneserNey(training, order)
    models["classes"] = ClassEnsemble(training, recipe.seed)
    models["recurrent"] = RecurrentModel(training, recipe.seed)
    if recipe.learners:
        cohort = adios.learn_cohort(corpus, LEARNER, recipe.learners, recipe.seed)
        grammars = [adios.to_grammar(model) for model in cohort]
        models["structured"] = ThesisModel(grammars, training)
        fitted = [
            chart.train(grammar, corpus, INSIDE_OUTSIDE_STEPS, PSEUDOCOUNT, quiet=True).grammar
            for grammar in grammars
        ]
        models["structured-smoothed"] = SmoothedModel(fitted, training)
    if own is not None:
        models["grammar"] = own
    return models


def held_out(corpus: Corpus, seed: int) -> tuple[Corpus, Corpus]:
    """Most of a corpus, and the rest."""
    rest, held = hold_out_groups(corpus, HELD_OUT * len(corpus), seed)
    if not len(held):
        raise InputError(
            f"{corpus.source} has one sentence, repeats aside, so none can be held out to fit "
            "the weights. Write one sentence on each line, or give development text."
        )
    return rest, held


def fit(models: dict[str, LanguageModel], development: Text) -> Weights:
    trust: Floats = np.empty(0)
    if isinstance(smoothed := models.get("structured-smoothed"), SmoothedModel):
        smoothed.fit(development)
        trust = smoothed.trust
    parts = [models[name].predict(development) for name in PARTS if name in models]
    return Weights(trust, fit_weights(np.array(parts)[:, development.known]))


def train_models(
    corpus: Corpus, development: Corpus | None, recipe: Recipe
) -> dict[str, LanguageModel]:
    """Each model by name, over `Vocabulary.of(corpus)`.

    Without development text, weights are fitted on a tenth of the corpus by models of the rest.
    """
    if development is None:
        rest, tenth = held_out(corpus, recipe.seed)
        weights = fit(train_parts(rest, recipe), Vocabulary.of(rest).encode(tenth))
        models = train_parts(corpus, recipe)
        if isinstance(smoothed := models.get("structured-smoothed"), SmoothedModel):
            smoothed.trust = weights.trust
    else:
        models = train_parts(corpus, recipe)
        weights = fit(models, Vocabulary.of(corpus).encode(development))
    parts = [models[name] for name in PARTS if name in models]
    return models | {"interpolated": Interpolation(parts, weights.parts)}


def check_texts(corpus: Corpus, other: Corpus) -> None:
    """Refuse a text that the models of `corpus` cannot read."""
    for text in (corpus, other):
        longest = int(text.lengths.argmax())
        what = f"{text.place(longest)}: {text.lengths[longest]:,} words"
        limits.check("length", text.lengths[longest], what, "Write one sentence on each line.")
    known = Vocabulary.of(corpus).encode(other).known
    unknown, words = int((~known).sum()), len(other.tokens)
    if unknown == words:
        raise InputError(
            f"{other.source}: none of its words occurs in {corpus.source}. "
            "Check that both are in one language, in the same case, and split alike."
        )
    if unknown > words / 10:
        warn(f"{other.source}: {unknown:,} of {words:,} words do not occur in {corpus.source}.")


def compare_models(
    corpus: Corpus, test: Corpus, development: Corpus | None, recipe: Recipe
) -> pd.DataFrame:
    """A row for each model. `weight` is its share in the interpolation."""
    for other in (test, development):
        if other is not None:
            check_texts(corpus, other)
    models = train_models(corpus, development, recipe)
    mixture = models.pop("interpolated")
    assert isinstance(mixture, Interpolation)
    text = Vocabulary.of(corpus).encode(test)
    predictions = {name: model.predict(text) for name, model in models.items()}
    weights = dict(zip((name for name in PARTS if name in models), mixture.weights))
    predictions["interpolated"] = mixture.weights @ np.array([predictions[n] for n in weights])
    rows = [
        {
            "model": name,
            "perplexity": perplexity(text, predictions[name]),
            "parameters": model.parameters,
            "history": model.mean_history(text) if isinstance(model, Cohort) else np.nan,
            "weight": weights.get(name, np.nan),
            "scored": text.known.sum(),
            "unknown": (~text.known).sum(),
        }
        for name, model in (models | {"interpolated": mixture}).items()
    ]
    return pd.DataFrame(rows)
