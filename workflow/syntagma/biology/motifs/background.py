"""How often a word would occur by chance, and how surprising its count is."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, pdtrc

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.biology.motifs.index import WordIndex
from syntagma.biology.motifs.index_kernel import (
    LONGEST,
    count_compositions,
    log_probabilities,
    maximal_repeats,
)

HIGHEST_ORDER = {4: 3, 20: 1}  # by alphabet; a higher one would learn the motifs themselves
SHORTEST = {4: 5, 20: 3}  # letters in a motif, by alphabet
DOMINANT = 0.15  # of the input
COMPOSITION_SLOTS = 1 << 20
_KEYS = np.random.RandomState(0).randint(COMPOSITION_SLOTS, size=20, dtype=np.int64)


class Background:
    """A Markov chain of the order with the best BIC, fitted outside copies and a dominant motif."""

    def __init__(self, index: WordIndex) -> None:
        self.index = index
        text, letters = index.suffixes.text, index.suffixes.stop
        self._ignored = index.copied | _dominant_sites(index)
        counts = _word_counts(index, self._ignored, HIGHEST_ORDER[letters] + 1)
        self.order = _best_order(counts[-1] / index.strands, letters)
        self.chain = np.zeros((self.order + 1, letters**self.order, letters))
        for n in range(self.order + 1):
            smoothed = counts[n].reshape(-1, letters) + 1.0
            self.chain[n, : letters**n] = np.log(smoothed / smoothed.sum(axis=1, keepdims=True))
        self._stretches = np.diff(np.flatnonzero(text[: index.suffixes.forward] == letters)) - 1
        self._compositions: dict[int, Ints] = {}
        self.copied_share = float(index.copied[text < letters].mean())

    @property
    def frequencies(self) -> Floats:
        return np.exp(self.chain[0, 0])

    def windows(self, length: int) -> float:
        """The places on one strand, outside copies, where a word of this length could start."""
        return float(np.maximum(self._stretches - length + 1, 0).sum() * (1 - self.copied_share))

    def log_tests(self, length: int) -> float:
        """Bonferroni's factor: every word of this length, at every length."""
        return length * math.log(len(self.index.alphabet)) + math.log(LONGEST / self.index.strands)

    def markov(self, words: Sequence[bytes]) -> Floats:
        """The expected sites of words of one length."""
        length, text = len(words[0]), np.frombuffer(b"".join(words), np.uint8).copy()
        logs = log_probabilities(text, np.arange(len(words)) * length, length, self.chain)
        return np.exp(logs) * self.windows(length) * [len(self.index.readings(w)) for w in words]

    def neighbourhood(self, word: bytes, mismatches: int) -> Floats:
        """The chance of a match with at most 0, 1, ... mismatches, relative to an exact one's."""
        _, contexts, letters = self.chain.shape
        chances = np.zeros((mismatches + 1, contexts))  # by mismatches so far, and last letters
        chances[0, 0] = 1
        for n, letter in enumerate(word):
            stepped = chances[:, :, None] * np.exp(self.chain[min(n, self.order)])
            moved = np.zeros_like(stepped)
            moved[1:] = stepped[:-1]
            moved[:, :, letter] = stepped[:, :, letter]
            chances = moved.reshape(-1, letters, contexts).sum(axis=1)
        return chances.sum(axis=1).cumsum() / chances[0].sum()

    def duplication(self, sites: float) -> float:
        """The log E-value of so many sites if they are copies that escaped notice."""
        if not self.copied_share:
            return -math.inf
        return math.log(self.windows(1)) + (sites - 1) * math.log(self.copied_share)

    def expected(self, words: Sequence[bytes], counts: ArrayLike) -> Floats:
        """By the chain, or if that is more, the mean of each word's anagrams.

        Tracts that are rich in a few letters, which no short chain explains, raise all anagrams
        alike. A word's own sites, read from one letter before or after, may be anagrams too.
        """
        length = len(words[0])
        if length not in self._compositions:
            table = self._compositions[length] = np.zeros(COMPOSITION_SLOTS, np.int32)
            count_compositions(self.index.suffixes, self._ignored, _KEYS, length, table)
        codes = np.frombuffer(b"".join(words), np.uint8).reshape(-1, length)
        totals = self._compositions[length][_KEYS[codes].sum(axis=1) % COMPOSITION_SLOTS]
        others = [max(_arrangements(word) - 1.0, 1.0) for word in words]
        return np.maximum(self.markov(words), (totals - 3 * np.asarray(counts)) / others)


def log_poisson_tail(counts: ArrayLike, expected: ArrayLike) -> Floats:
    """log P(X >= count). Where that underflows, the terms after the first are nearly geometric."""
    n, mean = np.asarray(counts, float), np.asarray(expected, float)
    with np.errstate(divide="ignore", invalid="ignore"):
        tail = np.where(n > 0, pdtrc(n - 1, mean), 1.0)
        far = n * np.log(mean) - mean - gammaln(n + 1) - np.log1p(-mean / (n + 1))
        return np.where(tail > 1e-280, np.log(tail), far)


def _arrangements(word: bytes) -> int:
    return math.factorial(len(word)) // math.prod(map(math.factorial, Counter(word).values()))


def _dominant_sites(index: WordIndex) -> Bools:
    """Over the text: the sites of the most surprising word, if it fills much of the input.

    A background fitted to those would learn the motif, and then expect it.
    """
    text, letters, forward = index.suffixes.text, index.suffixes.stop, index.suffixes.forward
    totals = np.bincount(text, minlength=letters)[:letters] + 1
    frequencies = totals / totals.sum()
    enough, best = DOMINANT * len(index.corpus.tokens), (0.0, b"")
    for length in range(SHORTEST[letters], LONGEST + 1):
        starts, counts = maximal_repeats(index.suffixes, index.copied, length)
        if len(counts) > 1000 and counts.max() * LONGEST < enough:  # longer words are rarer still
            break
        for start, count in zip(*(each[counts * length >= enough] for each in (starts, counts))):
            word = index.text[start : start + length]
            strands = len(index.readings(word))
            expected = frequencies[list(word)].prod() * forward * strands
            log_p = float(log_poisson_tail(count * strands // index.strands, expected))
            best = min(best, (log_p + length * math.log(letters), word))
    covered = np.zeros(len(text), bool)
    if word := best[1]:
        covered[index.sites(word).starts[:, None] + np.arange(len(word))] = True
    if covered[:forward].sum() < enough:
        return np.zeros_like(covered)
    return covered | covered[::-1] if index.both_strands else covered


def _word_counts(index: WordIndex, ignored: Bools, longest: int) -> list[Longs]:
    text, letters = index.suffixes.text, index.suffixes.stop
    usable = (text < letters) & ~ignored
    codes, whole, counts = text.astype(np.int16), usable, []
    for n in range(1, longest + 1):
        counts.append(np.bincount(codes[whole], minlength=letters**n))
        codes, whole = codes[:-1] * letters + text[n:], whole[:-1] & usable[n:]
    return counts


def _best_order(longest_words: Floats, letters: int) -> int:
    def bic(order: int) -> float:
        counts = longest_words.reshape(-1, letters**order, letters).sum(axis=0) + 1e-9
        likelihood = (counts * np.log(counts / counts.sum(axis=1, keepdims=True))).sum()
        return float(letters**order * (letters - 1) * np.log1p(counts.sum()) - 2 * likelihood)

    return min(range(HIGHEST_ORDER[letters] + 1), key=bic)
