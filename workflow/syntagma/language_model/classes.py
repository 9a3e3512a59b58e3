"""Class models: the next word's class is predicted first, and then the word within it."""

import numpy as np

from syntagma.arrays import Floats, Ints
from syntagma.language_model.clustering import cluster_words
from syntagma.language_model.kneser_ney import BackoffChain
from syntagma.language_model.text import Text
from syntagma.seeds import derive
from syntagma.threads import ordered_map

MEMBERS = 10
MOST_CLASSES = 512

# A history lists what is remembered, the first to be forgotten last: ("class", 2) is the class of
# the word two places back.
History = tuple[tuple[str, int], ...]
CLASSES: History = (("class", 1), ("class", 2), ("class", 3), ("class", 4))
MIXED: History = (("class", 1), ("class", 2), ("word", 1), ("class", 3), ("word", 2), ("class", 4))
WITHIN_CLASS: History = (("class", 1), ("word", 1), ("class", 2), ("word", 2))


class ClassModel:
    """P(class | history) P(word | class, history), each smoothed as Kneser-Ney."""

    def __init__(self, training: Text, classes: Ints, history: History) -> None:
        self.classes, self.history = classes, history
        self.sizes = np.bincount(classes[: training.vocabulary.outcomes])
        own = classes[training.words]
        self.between = BackoffChain(own, [np.zeros_like(own), *self._recall(training, history)])
        self.within = BackoffChain(training.words, [own, *self._recall(training, WITHIN_CLASS)])
        self.parameters = self.between.parameters + self.within.parameters

    def _recall(self, text: Text, history: History) -> list[Ints]:
        return [
            text.before(distance, self.classes if what == "class" else None)
            for what, distance in history
        ]

    def predict(self, text: Text) -> Floats:
        own = self.classes[text.words]
        history = [np.zeros_like(own), *self._recall(text, self.history)]
        of_class = self.between.predict(own, history, 1 / len(self.sizes))
        history = [own, *self._recall(text, WITHIN_CLASS)]
        return of_class * self.within.predict(text.words, history, 1 / self.sizes[own])


class ClassEnsemble:
    """The mean of class models from coarse to fine, each clustered from its own random start."""

    def __init__(self, training: Text, seed: int) -> None:
        root = np.sqrt(training.vocabulary.outcomes)
        sizes = np.geomspace(0.75 * root, 9 * root, MEMBERS)
        sizes = np.ceil(np.minimum(sizes, min(MOST_CLASSES, root**2 / 2))).astype(int)

        def member(number: int) -> ClassModel:
            classes = cluster_words(training, sizes[number], derive(seed, "classes", number))
            return ClassModel(training, classes, CLASSES if number % 2 else MIXED)

        self.members = list(ordered_map(member, range(MEMBERS)))
        self.parameters = sum(member.parameters for member in self.members)

    def predict(self, text: Text) -> Floats:
        each = ordered_map(lambda member: member.predict(text), self.members)
        return sum(each, np.zeros(len(text.words))) / MEMBERS
