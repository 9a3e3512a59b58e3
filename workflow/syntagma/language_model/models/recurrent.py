"""A small recurrent language model: an LSTM predicts the class, and counts the word within it."""

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.progress import progress
from syntagma.base.seeds import derive
from syntagma.language_model.models import lstm
from syntagma.language_model.models.classes import WithinClass
from syntagma.language_model.models.clustering import cluster_words, endings
from syntagma.language_model.text import Text

MOST_CLASSES = 256
WIDEST = 128
FREQUENT = 20
BATCH_WORDS = 512
MOST_EPOCHS = 10
WORDS_READ = 2_500_000
LEARNING_RATE = 0.006
DROPOUT = 0.2
MOMENTUM, SQUARES_MOMENTUM = 0.9, 0.99


def batches(text: Text, words: int, random: np.random.Generator) -> list[Longs]:
    """The sentences in groups of like length and about so many words, in random order."""
    lengths = np.diff(text.offsets)
    order = np.argsort(lengths + random.random(len(text)))
    groups = np.split(order, np.flatnonzero(np.diff(np.cumsum(lengths[order]) // words)) + 1)
    return [groups[group] for group in random.permutation(len(groups))]


def padded(text: Text, sentences: Longs) -> tuple[Longs, Bools]:
    """By [time, sentence]: the index of a word, and whether the sentence reaches that far."""
    starts, ends = text.offsets[sentences], text.offsets[sentences + 1]
    places = starts + np.arange((ends - starts).max())[:, None]
    return np.minimum(places, ends - 1), places < ends


def dropped(shape: tuple[int, ...], random: np.random.Generator) -> lstm.Reals:
    """Factors whose mean is 1, of which a share DROPOUT are 0."""
    is_kept = random.random(shape, np.float32) >= DROPOUT
    return np.where(is_kept, 1 / np.float32(1 - DROPOUT), np.float32(0))


def word_features(training: Text, clusterings: list[Ints]) -> Ints:
    """A row for each word: its classes, its ending and, if it is frequent, itself."""
    counts = np.append(training.counts, 0)
    own = pd.factorize(np.where(counts >= FREQUENT, np.arange(len(counts)), -1))[0]
    columns = np.column_stack([*clusterings, endings(training.vocabulary), own])
    sizes = columns.max(axis=0) + 1
    return (columns + np.cumsum(sizes) - sizes).astype(np.int32)


class RecurrentModel:
    """The network's width and its number of passes follow from the size of the text."""

    def __init__(self, training: Text, seed: int) -> None:
        size = min(MOST_CLASSES, training.vocabulary.outcomes)
        clusterings = [
            cluster_words(training, max(size // part, 1), derive(seed, "features", part))
            for part in (1, 4, 8)
        ]
        self.classes, self.features = clusterings[0], word_features(training, clusterings)
        self.within = WithinClass(training, self.classes)
        random = np.random.default_rng(derive(seed, "network"))
        width = int(np.clip(0.6 * np.sqrt(len(training.words)), 8, WIDEST))
        counts = np.bincount(self.classes[:-1], training.counts) + 1.0
        self.network = lstm.random_network(self.features.max() + 1, width, counts, random)
        with threadpool_limits(1):
            self._train(training, random)
        self.parameters = self.within.parameters + sum(array.size for array in self.network)

    def _train(self, text: Text, random: np.random.Generator) -> None:
        """Adam (Kingma & Ba 2015), with a rate that falls to 0."""
        epochs = int(np.clip(WORDS_READ // len(text.words), 1, MOST_EPOCHS))
        words = int(np.clip(len(text.words) // 20, 16, BATCH_WORDS))
        schedule = [batch for _ in range(epochs) for batch in batches(text, words, random)]
        means, squares = ([np.zeros_like(array) for array in self.network] for _ in range(2))
        previous, targets = text.before(1), self.classes[text.words]
        for step, sentences in enumerate(progress(schedule, "recurrent model")):
            places, scored = padded(text, sentences)
            dropout = lstm.Dropout(
                inputs=dropped((*places.shape, len(self.network.entry)), random),
                hidden=dropped((*places.shape, len(self.network.loop)), random),
            )
            features = self.features[previous[places]]
            slopes = lstm.gradient(self.network, features, targets[places], scored, dropout)
            rate = LEARNING_RATE * (1 - step / len(schedule))
            rate *= (1 - SQUARES_MOMENTUM ** (step + 1)) ** 0.5 / (1 - MOMENTUM ** (step + 1))
            for weights, slope, mean, square in zip(self.network, slopes, means, squares):
                mean[:] = MOMENTUM * mean + slope
                square[:] = SQUARES_MOMENTUM * square + slope**2
                weights -= rate * mean / (np.sqrt(square) + 1e-3)

    def predict(self, text: Text) -> Floats:
        network = lstm.RecurrentNetwork(*(array.astype(np.float64) for array in self.network))
        previous, targets = text.before(1), self.classes[text.words]
        of_class = np.zeros(len(text.words))
        with threadpool_limits(1):
            for sentences in batches(text, 2 * BATCH_WORDS, np.random.default_rng(0)):
                places, scored = padded(text, sentences)
                trace = lstm.forward(network, self.features[previous[places]], lstm.Dropout())
                own = places[scored]
                of_class[own] = trace.probabilities[np.flatnonzero(scored), targets[own]]
        return of_class * self.within.predict(text)
