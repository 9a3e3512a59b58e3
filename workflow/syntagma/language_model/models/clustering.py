"""Word classes for the language models, in whose texts the end and the unknown word are words."""

import numpy as np
import pandas as pd

from syntagma.base.arrays import Ints
from syntagma.induce.language.clustering import bigrams_of, cluster, ending_numbers
from syntagma.induce.language.clustering_kernels import Bigrams
from syntagma.language_model.text import Text, Vocabulary


def endings(vocabulary: Vocabulary) -> Ints:
    """A number for the last letters of each word, of the end and of the unknown word."""
    return ending_numbers([*vocabulary.words, "", ""])


def count_bigrams(text: Text) -> Bigrams:
    return bigrams_of(text.before(1), text.words, endings(text.vocabulary))


def cluster_words(text: Text, size: int, seed: int) -> Ints:
    """The class of each word, of the end and of the unknown word, numbered without gaps.

    Words fall in at most `size` classes, and the end is alone in one more. The unknown word joins
    the class that holds most of the rarest words.
    """
    bigrams, end = count_bigrams(text), text.vocabulary.end
    classes = pd.factorize(np.append(cluster(bigrams, size, seed)[:end], size))[0]
    rarest = bigrams.counts[:end] == bigrams.counts[:end].min()
    return np.append(classes, np.bincount(classes[:end][rarest]).argmax()).astype(np.int32)
