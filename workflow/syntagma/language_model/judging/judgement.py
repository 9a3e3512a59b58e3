"""Grammaticality judgements: score each choice, and answer with the best unless it is tied."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from syntagma import adios, chart
from syntagma.base.arrays import Floats
from syntagma.corpus import Corpus
from syntagma.induce.language import learner as language
from syntagma.induce.language.clustering import ENDING_LETTERS
from syntagma.language_model.comparison import check_texts
from syntagma.language_model.judging.input_module import InputModule
from syntagma.language_model.judging.items import NO_ANSWER, Item, candidates
from syntagma.language_model.learner import LEARNER
from syntagma.language_model.models.classes import ClassEnsemble
from syntagma.language_model.models.kneser_ney import KneserNey
from syntagma.language_model.models.recurrent import RecurrentModel
from syntagma.language_model.models.structured import ThesisModel
from syntagma.language_model.text import LanguageModel, Text, Vocabulary

TIE = 1e-9
UNSEEN = "unseen "
Scorer = Callable[[Corpus, Corpus, int], Floats]


def open_texts(training: Corpus, sentences: Corpus) -> tuple[Text, Text]:
    """Both texts over a vocabulary with an unseen word for each ending, which new words become.

    Leaving new words out, as perplexity does, would favour the choice that holds more of them.
    """
    words = Vocabulary.of(training).words
    stand_ins = dict.fromkeys(UNSEEN + word[-ENDING_LETTERS:] for word in ("", *words))
    vocabulary = Vocabulary((*words, *stand_ins))
    known = tuple(
        next(w for w in (word, UNSEEN + word[-ENDING_LETTERS:], UNSEEN) if w in vocabulary.index)
        for word in sentences.vocabulary
    )
    return vocabulary.encode(training), vocabulary.encode(replace(sentences, vocabulary=known))


def by_probability(*builders: Callable[[Corpus, Text, int], LanguageModel]) -> Scorer:
    """A sentence's bits, averaged over models."""

    def score(training: Corpus, sentences: Corpus, seed: int) -> Floats:
        seen, text = open_texts(training, sentences)
        each = (build(training, seen, seed).predict(text) for build in builders)
        return np.mean([text.sentence_bits(probabilities) for probabilities in each], axis=0)

    return score


def classes(corpus: Corpus, text: Text, seed: int) -> ClassEnsemble:
    return ClassEnsemble(text, seed)


def recurrent(corpus: Corpus, text: Text, seed: int) -> RecurrentModel:
    return RecurrentModel(text, seed)


def bigram(corpus: Corpus, text: Text, seed: int) -> KneserNey:
    return KneserNey(text, 2)


def trigram(corpus: Corpus, text: Text, seed: int) -> KneserNey:
    return KneserNey(text, 3)


def one_learner(corpus: Corpus, text: Text, seed: int) -> ThesisModel:
    return ThesisModel([adios.to_grammar(adios.learn(corpus, LEARNER, seed=seed))], text)


def by_activation(training: Corpus, sentences: Corpus, seed: int) -> Floats:
    """With ADIOS's defaults: the thesis's procedure finds too few patterns to break most ties."""
    model = adios.learn(training, seed=seed)
    return InputModule(model.corpus, model.units).score(sentences)


def by_grammar(training: Corpus, sentences: Corpus, seed: int) -> Floats:
    """A sentence's bits under the grammar that `learn --kind language` gives."""
    return chart.score(language.learn(training, seed=seed), sentences)


METHODS: dict[str, Scorer] = {
    "combined": by_probability(classes, recurrent),
    "classes": by_probability(classes),
    "structured": by_probability(one_learner),
    "input-module": by_activation,
    "bigram": by_probability(bigram),
    "trigram": by_probability(trigram),
    "grammar": by_grammar,
}


def verdict(item: Item, scores: Floats) -> dict[str, object]:
    """`credit` is what a guess among the best choices would earn, on average."""
    best = np.flatnonzero(scores >= scores.max() - TIE)
    answered = len(best) == 1
    credit = 1 / len(best) if item.answer in best else 0.0
    return {
        "id": item.id,
        "paradigm": item.paradigm,
        "choice": item.labels[best[0]] if answered else "",
        "margin": float(np.diff(np.sort(scores)[-2:])[0]) if answered else 0.0,
        "credit": np.nan if item.answer == NO_ANSWER else credit,
    }


def judge(
    training: Corpus, items: list[Item], method: str, seed: int, source: str = "the items"
) -> pd.DataFrame:
    """A row for each item. An empty `choice` is "don't know"."""
    sentences, offsets = candidates(items, training)
    check_texts(training, replace(sentences, source=source))
    scores = np.split(METHODS[method](training, sentences, seed), offsets[1:-1])
    return pd.DataFrame(map(verdict, items, scores))


def summarise(verdicts: pd.DataFrame) -> pd.DataFrame:
    """A row for all items, then one for each paradigm.

    `accuracy` counts a tie as a guess; `precision` is over the items that were answered.
    """

    def row(name: str, part: pd.DataFrame) -> dict[str, object]:
        answered = part["choice"] != ""
        return {
            "paradigm": name,
            "items": len(part),
            "accuracy": part["credit"].mean(),
            "answered": answered.mean(),
            "precision": part["credit"][answered].mean(),
        }

    named = [row(name, part) for name, part in verdicts.groupby("paradigm", sort=False) if name]
    return pd.DataFrame([row("all", verdicts), *named])
