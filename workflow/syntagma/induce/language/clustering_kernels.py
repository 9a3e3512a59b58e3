"""The exchange algorithm (Kneser & Ney 1993): move each word to the class that suits it best."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import inner_kernel, kernel

ADD, REMOVE = np.int64(1), np.int64(-1)
AFTER, BEFORE = range(2)  # the rows of `sides`, which count a word's neighbours by class


class Neighbours(NamedTuple):
    """For each word, the other words seen on one side of it and how often, as in a CSR matrix."""

    offsets: Longs
    words: Ints
    counts: Longs


class Bigrams(NamedTuple):
    """A text as the exchange algorithm sees it. `gain[n]` is n log n."""

    following: Neighbours
    preceding: Neighbours
    repeats: Longs
    counts: Longs
    endings: Ints
    gain: Floats


class Partition(NamedTuple):
    """Each word's class, and the counts of class bigrams, of classes and of endings."""

    classes: Ints
    pairs: Longs
    transposed: Longs
    tokens: Longs
    endings: Longs


@kernel
def tally(side: Neighbours, word: int, classes: Ints, counts: Longs) -> None:
    for label in range(len(counts)):
        counts[label] = 0
    for entry in range(side.offsets[word], side.offsets[word + 1]):
        counts[classes[side.words[entry]]] += side.counts[entry]


@kernel
def shift(text: Bigrams, state: Partition, word: int, sides: Longs, sign: np.int64) -> None:
    """Add a word's counts to its class, or take them away."""
    own = state.classes[word]
    for label in range(len(state.tokens)):
        state.pairs[own, label] += sign * sides[AFTER, label]
        state.transposed[label, own] += sign * sides[AFTER, label]
        state.pairs[label, own] += sign * sides[BEFORE, label]
        state.transposed[own, label] += sign * sides[BEFORE, label]
    state.pairs[own, own] += sign * text.repeats[word]
    state.transposed[own, own] += sign * text.repeats[word]
    state.tokens[own] += sign * text.counts[word]
    state.endings[text.endings[word], own] += sign


@inner_kernel
def add_neighbour_gains(gain: Floats, pairs: Longs, neighbours: Longs, scores: Floats) -> None:
    """What a word's bigrams on one side add to each class, but for those within the class."""
    for other, count in enumerate(neighbours):
        if not count:
            continue
        for label in range(len(scores)):
            if label != other:
                seen = pairs[other, label]
                scores[label] += gain[seen + count] - gain[seen]


@kernel
def best_class(text: Bigrams, state: Partition, word: int, sides: Longs, prior: float) -> int:
    """The class in which a word adds most to the class bigram's likelihood and to the prior."""
    gain = text.gain
    size = len(state.tokens)
    scores = np.zeros(size)
    add_neighbour_gains(gain, state.transposed, sides[AFTER], scores)
    add_neighbour_gains(gain, state.pairs, sides[BEFORE], scores)
    for label in range(size):
        seen, tokens = state.pairs[label, label], state.tokens[label]
        inner = sides[AFTER, label] + sides[BEFORE, label] + text.repeats[word]
        scores[label] += gain[seen + inner] - gain[seen]
        scores[label] -= 2 * (gain[tokens + text.counts[word]] - gain[tokens])
        scores[label] += prior * np.log(state.endings[text.endings[word], label] + 0.1)
    best = state.classes[word]
    for label in range(size):
        if scores[label] > scores[best] + 1e-7:
            best = label
    return int(best)


@kernel
def exchange(text: Bigrams, state: Partition, order: Longs, prior: float) -> int:
    """One pass over the words in the given order; returns how many changed class."""
    sides = np.zeros((2, len(state.tokens)), dtype=np.int64)
    moved = 0
    for word in order:
        tally(text.following, word, state.classes, sides[AFTER])
        tally(text.preceding, word, state.classes, sides[BEFORE])
        shift(text, state, word, sides, REMOVE)
        best = best_class(text, state, word, sides, prior)
        if best != state.classes[word]:
            moved += 1
        state.classes[word] = best
        shift(text, state, word, sides, ADD)
    return moved
