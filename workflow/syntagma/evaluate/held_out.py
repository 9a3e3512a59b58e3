"""How well a grammar predicts new sentences, beside n-gram models of the same training text."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from syntagma import chart
from syntagma.corpus import Corpus, concatenate
from syntagma.corpus.relatives import hold_out_groups
from syntagma.grammar import Grammar
from syntagma.language_model.models.kneser_ney import KneserNey
from syntagma.language_model.text import Vocabulary

ORDERS = {"unigram": 1, "bigram": 2, "trigram": 3}
LEAST_TO_HOLD_OUT, MOST_HELD_OUT = 30, 1000
LEAST_COVERAGE = 0.5


class Prediction(NamedTuple):
    """`bits` is each model's bits a token, ends included, over the same `compared` sentences.

    Those are the ones that the grammar accepts and that have no new word, which n-grams skip.
    `copies` counts the test sentences that are also training ones.
    """

    coverage: float
    compared: int
    bits: dict[str, float]
    copies: int

    @property
    def rival(self) -> str | None:
        """The best n-gram model, if the grammar is no better."""
        best = min(ORDERS, key=self.bits.__getitem__) if self.bits else None
        return best if best and self.bits[best] <= self.bits["grammar"] else None

    @property
    def shortcoming(self) -> str | None:
        """In words, if the grammar has done no more than a list or a Markov chain would."""
        if self.coverage < LEAST_COVERAGE:
            return "the grammar rejects most new sequences, so it has mostly memorised its input"
        return self.rival and (
            f"the grammar predicts new sequences no better than a Markov chain (the {self.rival})"
        )


def split_for_report(corpus: Corpus, seed: int) -> tuple[Corpus, Corpus] | None:
    """Most of a corpus, and about a tenth with no relative in it. None if it is too small."""
    corpus = corpus.take(corpus.lengths > 0)
    if len(corpus) < LEAST_TO_HOLD_OUT:
        return None
    rest, held = hold_out_groups(corpus, min(len(corpus) // 10, MOST_HELD_OUT), seed)
    return (rest, held) if len(held) else None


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
    uses = Counter(test[k].tobytes() for k in range(len(test)))
    copies = sum(uses.pop(training[k].tobytes(), 0) for k in range(len(training)))
    return Prediction(float(np.isfinite(scores).mean()), int(compared.sum()), bits, copies)
