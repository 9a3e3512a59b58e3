"""Linear interpolation of language models, with weights fitted on development text."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.language_model.text import LanguageModel, Text

EM_STEPS = 300


def fit_weights(probabilities: Floats) -> Floats:
    """The weights of the rows that make the columns most likely, by EM with one added count."""
    models, words = probabilities.shape
    weights = np.full(models, 1 / models)
    for _ in range(EM_STEPS):
        counts = weights * (probabilities @ (1 / (weights @ probabilities)))
        weights = (counts + 1) / (words + models)
    return weights


@dataclass(frozen=True, eq=False)
class Interpolation:
    models: Sequence[LanguageModel]
    weights: Floats

    @property
    def parameters(self) -> int:
        return sum(model.parameters for model in self.models)

    def predict(self, text: Text) -> Floats:
        return self.weights @ np.array([model.predict(text) for model in self.models])
