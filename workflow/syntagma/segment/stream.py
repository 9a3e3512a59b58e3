"""A text as one stream of letters, and what the sampler needs to know of its current words."""

import numpy as np
import pandas as pd

from syntagma.base.arrays import Bools, Ints, Longs
from syntagma.base.ragged import positions
from syntagma.language_model.models.kneser_ney import BackoffChain, pair
from syntagma.language_model.text import ABSENT
from syntagma.segment.bigram_kernels import Stream

HASH_BASE = 0x9E3779B97F4A7C15


class Letters:
    """`letters` starts and ends with 0, which breaks lines. Cuts have one more flag, at the end."""

    def __init__(self, letters: Ints) -> None:
        self.letters = letters
        self.alphabet = int(letters.max()) + 1
        # Spelling is an n-gram of the highest order, up to 3, that has fewer cells than letters.
        self.order = int(np.clip(np.log(len(letters)) / np.log(self.alphabet), 1, 3))
        bigrams = pd.factorize(pair(np.roll(letters, 1).astype(np.int64), letters))[0]
        self.trigrams = pd.factorize(pair(bigrams, np.roll(letters, 2)))[0].astype(np.int32)
        self.examples = np.zeros(self.trigrams.max() + 1, dtype=np.int64)
        self.examples[self.trigrams] = np.arange(len(letters))
        self.scale = (np.bincount(letters) / len(letters))[letters[self.examples]] ** -0.5
        powers, self.inverses = (
            np.cumprod(np.full(len(letters), base, dtype=np.uint64))
            for base in (HASH_BASE, pow(HASH_BASE, -1, 2**64))
        )
        self.sums = np.insert(np.cumsum(powers * letters.astype(np.uint64)), 0, 0)

    def fingerprints(self, starts: Longs, ends: Longs) -> Longs:
        """Equal for equal substrings, and almost never for others."""
        return ((self.sums[ends] - self.sums[starts]) * self.inverses[starts]).view(np.int64)

    def spelt_lexicon(self, cuts: Bools) -> Ints:
        """The letters of each different word, each word followed by a 0."""
        edges = np.flatnonzero(cuts)
        starts, ends = edges[:-1], edges[1:]
        first = ~pd.Index(self.fingerprints(starts, ends)).duplicated() & (self.letters[starts] > 0)
        spelt = self.letters[positions(starts[first], ends[first] + 1)]
        spelt[np.cumsum((ends - starts + 1)[first]) - 1] = 0
        return spelt

    def stream(self, lexicon: Ints) -> Stream:
        """The stream, with new words spelt as those of a lexicon are."""
        last = np.roll(lexicon, 1)
        history = [np.zeros_like(last), last, np.where(last == 0, ABSENT, np.roll(lexicon, 2))]
        chain = BackoffChain(lexicon, history[: self.order])
        this, before, earlier = (self.letters[self.examples - back] for back in range(3))
        edge = np.zeros_like(this)
        events = (
            (this, edge, edge + ABSENT),
            (this, before, edge),
            (this, before, earlier),
            (edge, this, edge),
            (edge, this, before),
        )
        factors = [
            chain.predict(letter, [edge, *history][: self.order], 1 / self.alphabet)
            for letter, *history in events
        ]
        return Stream(self.letters, self.trigrams, np.column_stack(factors), self.scale)

    def alike_sites(self, cuts: Bools, random: np.random.Generator) -> tuple[Longs, Longs]:
        """Sites between letters, and the offsets of their groups, the smallest group first.

        A group is one place in all the uses of one word, or the joint of all the uses of one pair.
        """
        inside = self.letters > 0
        sites = np.flatnonzero(inside[1:] & inside[:-1]) + 1
        edges, word = np.flatnonzero(cuts), np.cumsum(cuts)
        starts, ends = edges[word[sites - 1] - 1], edges[word[sites]]
        group = pd.factorize(self.fingerprints(starts, ends))[0]
        group = pd.factorize(pair(group, (sites - starts) * 2 + cuts[sites]))[0]
        sizes = np.bincount(group)
        repeated = sizes[group] > 1
        rank = (sizes + random.random(len(sizes)))[group[repeated]]
        order = np.argsort(rank, kind="stable")
        return sites[repeated][order], np.flatnonzero(np.diff(rank[order], prepend=0, append=0))
