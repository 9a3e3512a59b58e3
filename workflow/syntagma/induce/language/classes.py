"""One learner's word classes, and the symbols that it reads in place of words."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints
from syntagma.induce.language.clustering import cluster
from syntagma.induce.language.prepared import Prepared

FEWEST_CLASSES = 12
MOST_FREE = 400  # words that may come to be in several classes
LEAST_FREE_USES = 20


class Classing(NamedTuple):
    """A common word is a symbol of its own. The other words of class c are all the symbol c."""

    size: int
    classes: Ints  # [unit]
    symbols: Ints  # [unit]
    homes: Ints  # [symbol]: its class
    uses: Floats  # [symbol]


def classing_of(text: Prepared, most: int, seed: int) -> Classing:
    """Up to `most` classes, fewer for a short text. Each unit of punctuation has its own."""
    units = text.units
    n_marks = len(units.names) - units.n_words
    size = int(np.clip(np.sqrt(len(text.places)) / 2.5, FEWEST_CLASSES, most - n_marks))
    of_words = np.unique(cluster(text.bigrams, size, seed)[:-1], return_inverse=True)[1]
    classes = np.append(of_words, of_words.max() + 1 + np.arange(n_marks)).astype(np.int32)
    size = int(classes.max()) + 1
    is_common = (units.uses >= LEAST_FREE_USES) & ~units.is_form
    free = np.flatnonzero(is_common[: units.n_words])[:MOST_FREE]
    symbols = classes.copy()
    symbols[free] = size + np.arange(len(free))
    homes = np.append(np.arange(size), classes[free]).astype(np.int32)
    uses = np.bincount(symbols, units.uses, len(homes)).astype(np.float64)
    return Classing(size, classes, symbols, homes, uses)
