"""How well a grammar predicts new sentences, beside n-gram models of the same training text."""

from typing import NamedTuple

import numpy as np

from syntagma import chart
from syntagma.corpus import Corpus, concatenate
from syntagma.grammar import Grammar
from syntagma.language_model.kneser_ney import KneserNey
from syntagma.language_model.text import Vocabulary

ORDERS = {"unigram": 1, "bigram": 2, "trigram": 3}


class Prediction(NamedTuple):
    """`bits` is each model's bits a token, ends included, over the same `compared` sentences.

    Those are the ones that the grammar accepts and that have no new word, which n-grams skip.
    """

    coverage: float
    compared: int
    bits: dict[str, float]


def predict(grammar: Grammar, training: Corpus, test: Corpus) -> Prediction:
    test = concatenate([training.take([]), test])
    scores = chart.score(grammar, test)
    vocabulary = Vocabulary.of(training)
    text = vocabulary.encode(test)
    compared = np.isfinite(scores) & np.logical_and.reduceat(text.known, text.offsets[:-1])
    models = {}
    if compared.any():
        models["grammar"] = scores
        for name, order in ORDERS.items():
            models[name] = text.sentence_bits(
                KneserNey(vocabulary.encode(training), order).predict(text)
            )
    tokens = (test.lengths[compared] + 1).sum()
    bits = {name: float(-values[compared].sum() / tokens) for name, values in models.items()}
    return Prediction(float(np.isfinite(scores).mean()), int(compared.sum()), bits)
