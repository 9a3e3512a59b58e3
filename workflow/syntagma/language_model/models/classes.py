"""Class models: the next word's class is predicted first, and then the word within it."""

import numpy as np

from syntagma.base.arrays import Floats, Ints
from syntagma.base.seeds import derive
from syntagma.base.threads import ordered_map
from syntagma.language_model.models.clustering import cluster_words
from syntagma.language_model.models.kneser_ney import BackoffChain
from syntagma.language_model.text import Text

MEMBERS = 10
MOST_CLASSES = 512

# A history lists what is remembered, the first to be forgotten last: ("class", 2) is the class of
# the word two places back.
History = tuple[tuple[str, int], ...]
CLASSES: History = (("class", 1), ("class", 2), ("class", 3), ("class", 4))
MIXED: History = (("class", 1), ("class", 2), ("word", 1), ("class", 3), ("word", 2), ("class", 4))
WITHIN_CLASS: History = (("class", 1), ("word", 1), ("class", 2), ("word", 2))


def recall(text: Text, classes: Ints, history: History) -> list[Ints]:
    return [text.before(far, classes if what == "class" else None) for what, far in history]


class WithinClass:
    """P(word | its class, history)."""

    def __init__(self, training: Text, classes: Ints) -> None:
        self.classes = classes
        self.sizes = np.bincount(classes[: training.vocabulary.outcomes])[classes]
        self.chain = BackoffChain(training.words, self._features(training))
        self.parameters = self.chain.parameters

    def _features(self, text: Text) -> list[Ints]:
        return [self.classes[text.words], *recall(text, self.classes, WITHIN_CLASS)]

    def predict(self, text: Text) -> Floats:
        return self.chain.predict(text.words, self._features(text), 1 / self.sizes[text.words])


class ClassModel:
    """P(class | history) P(word | class, history), each smoothed as Kneser-Ney."""

    def __init__(self, training: Text, classes: Ints, history: History) -> None:
        self.classes, self.history = classes, history
        self.chain = BackoffChain(classes[training.words], self._features(training))
        self.within = WithinClass(training, classes)
        self.parameters = self.chain.parameters + self.within.parameters

    def _features(self, text: Text) -> list[Ints]:
        return [np.zeros_like(text.words), *recall(text, self.classes, self.history)]

    def predict(self, text: Text) -> Floats:
        uniform = 1 / (self.classes.max() + 1)
        of_class = self.chain.predict(self.classes[text.words], self._features(text), uniform)
        return of_class * self.within.predict(text)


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
