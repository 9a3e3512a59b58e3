"""Candidate words, and their significance against the background."""

import itertools
import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Longs
from syntagma.biology.motifs.background import SHORTEST, Background, log_poisson_tail
from syntagma.biology.motifs.index import Sites, WordIndex
from syntagma.biology.motifs.index_kernel import LONGEST, log_probabilities, maximal_repeats

MOST_CANDIDATES = 40_000
WEAKEST = math.log(200)  # log of the E-value up to which a repeated word is a candidate
SIGNIFICANT = math.log(0.01)
CLUMP = 10  # a site within this many letters of the last one's end is no new evidence


class Word(NamedTuple):
    """`evidence` counts the sites outside copies, a clump as one; `expected` is that by chance."""

    letters: bytes
    sites: Sites
    evidence: int
    expected: float
    log_e: float
    mismatches: int = 0  # that a site may have

    @property
    def significant(self) -> bool:
        return self.log_e < SIGNIFICANT


def enriched_words(background: Background) -> list[Word]:
    """Each repeated word that is more significant than it is with one letter more or less."""
    words = score_words(_frequent_repeats(background), background)
    readings = background.index.readings
    scores = {letters: word.log_e for word in words for letters in readings(word.letters)}
    beaten = set()
    for letters, score in scores.items():
        for part in (letters[1:], letters[:-1]):
            if part in scores:
                beaten.add(part if score < scores[part] else letters)
    return [word for word in words if word.letters not in beaten and word.log_e < WEAKEST]


def score_words(candidates: Iterable[bytes], background: Background) -> list[Word]:
    """Best first. Of two strands, each word reads as it does more often in the input."""
    index = background.index
    words: list[Word] = []
    distinct = sorted({min(index.readings(letters)) for letters in candidates})
    for length, group in itertools.groupby(sorted(distinct, key=len), len):
        spellings, sites = zip(*(_oriented(index, letters) for letters in group))
        fresh = [index.outside_copies(found, length).starts for found in sites]
        evidence = [clumps(starts, length, index) for starts in fresh]
        expected = background.expected(spellings, [len(starts) for starts in fresh])
        log_e = log_poisson_tail(evidence, expected) + background.log_tests(length)
        words += map(Word, spellings, sites, evidence, expected.tolist(), log_e.tolist())
    return sorted(words, key=lambda word: (word.log_e, word.letters))


def _oriented(index: WordIndex, letters: bytes) -> tuple[bytes, Sites]:
    sites = index.sites(letters)
    if 2 * np.count_nonzero(sites.reverse) > len(sites.reverse):
        return index.reverse_complement(letters), Sites(sites.starts, ~sites.reverse)
    return letters, sites


def clumps(starts: Longs, length: int, index: WordIndex) -> int:
    close = np.flatnonzero(starts[1:] - starts[:-1] < length + CLUMP)
    if not len(close):
        return len(starts)
    together = index.sequences(starts[close]) == index.sequences(starts[close + 1])
    return len(starts) - int(together.sum())


def _frequent_repeats(background: Background) -> list[bytes]:
    """A first cut by raw counts against the Markov chain, which errs on the side of keeping."""
    index, found = background.index, []
    for length in range(SHORTEST[len(index.alphabet)], LONGEST + 1):
        starts, counts = maximal_repeats(index.suffixes, index.copied, length)
        logs = log_probabilities(index.suffixes.text, starts, length, background.chain)
        expected = np.exp(logs) * background.windows(length) * index.strands
        log_e = log_poisson_tail(counts, expected) + background.log_tests(length)
        for i in np.argsort(log_e, kind="stable")[:MOST_CANDIDATES]:
            if log_e[i] >= WEAKEST:
                break
            found.append((log_e[i], index.text[starts[i] : starts[i] + length]))
    return [letters for _, letters in sorted(found)[:MOST_CANDIDATES]]
