"""From an exact word to the consensus of a motif whose sites differ from each other."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from syntagma.base.arrays import Longs
from syntagma.biology.motifs.background import SHORTEST, Background, log_poisson_tail
from syntagma.biology.motifs.index import Sites
from syntagma.biology.motifs.index_kernel import LONGEST
from syntagma.biology.motifs.ranking import Word, clumps

SEEDS = 60
MOST_MISMATCHES = 3
PIECE_SITES = 2000  # the pieces by which near matches are found must be no commoner than this
FLANK = 8
CONSERVED = 0.7  # the share of sites that has the consensus letter in a motif's column
ENRICHED = 3  # times the sites expected; less may be only a flaw of the background


def consensus_words(seeds: Sequence[Word], background: Background) -> list[Word]:
    """Climb from each of the first seeds, and keep what is significant with mismatches allowed."""
    scored: dict[bytes, Word | None] = {}
    summits = {}
    for seed in seeds[:SEEDS]:
        best = None
        word = seed
        while True:
            for letters in _proposals(word, background):
                if letters not in scored:
                    scored[letters] = _with_mismatches(letters, background)
                if (found := scored[letters]) and (best is None or found.log_e < best.log_e):
                    best = found
            if best is None or best is word:
                break
            word = best
        if best and best.significant and best.log_e < seed.log_e:
            summits[min(background.index.readings(best.letters))] = best
    return list(summits.values())


def count_matrix(word: Word, background: Background) -> Longs:
    """[column, letter] over the word's sites and, if it is exact, its enriched neighbours'."""
    index, length = background.index, len(word.letters)
    matrix = index.columns(word.sites, length)
    if word.mismatches:
        return matrix
    neighbours = {
        min(index.readings(other)): other
        for column in range(length)
        for letter in range(len(index.alphabet))
        if (other := word.letters[:column] + bytes([letter]) + word.letters[column + 1 :])
        not in index.readings(word.letters)
    }
    spellings = list(neighbours.values())
    for letters, expected in zip(spellings, background.markov(spellings)):
        sites = index.sites(letters)
        evidence = clumps(index.outside_copies(sites, length).starts, length, index)
        surprise = log_poisson_tail(evidence, expected) + math.log(len(spellings))
        if evidence >= 2 * expected and surprise < math.log(0.01):
            matrix += index.columns(sites, length)
    return matrix


def _proposals(word: Word, background: Background) -> Iterator[bytes]:
    """The sites' consensus over their best run of conserved columns, and a letter more or less."""
    index, length = background.index, len(word.letters)
    columns = index.columns(index.outside_copies(word.sites, length), length, FLANK)
    letters = columns.argmax(axis=1)
    chance, agreeing = background.frequencies[letters], columns.max(axis=1)
    odds = agreeing * np.log(CONSERVED / chance)
    odds += (columns[FLANK].sum() - agreeing) * np.log((1 - CONSERVED) / (1 - chance))
    totals = np.concatenate([[0], odds.cumsum()])
    end = int((totals - np.minimum.accumulate(totals)).argmax())
    spans = [(int(totals[: end + 1].argmin()), end)]
    for left, right in ((0, 0), (-1, 0), (1, 0), (0, -1), (0, 1)):
        spans.append((FLANK + left, FLANK + length + right))
    for start, end in spans:
        if SHORTEST[len(index.alphabet)] < end - start <= LONGEST:
            yield bytes(letters[start:end].tolist())


def _with_mismatches(letters: bytes, background: Background) -> Word | None:
    """The word at its most significant number of mismatches from 1 up, if it may have any."""
    index, length = background.index, len(letters)
    piece = max(2, math.ceil(math.log(len(index.text) / PIECE_SITES, len(index.alphabet))))
    most = min(MOST_MISMATCHES, length // 4, length // piece - 1)
    if most < 1:
        return None
    near, errors = index.near_sites(letters, most)
    exact = background.expected([letters], len(errors))[0]
    exact *= index.strands / len(index.readings(letters))
    expected = exact * background.neighbourhood(letters, most)
    words = []
    for mismatches in range(1, most + 1):
        sites = near.take(errors <= mismatches)
        evidence = clumps(index.outside_copies(sites, length).starts, length, index)
        if evidence >= max(ENRICHED * expected[mismatches], 3):
            log_e = float(log_poisson_tail(evidence, expected[mismatches]))
            log_e += background.log_tests(length) + math.log(MOST_MISMATCHES)
            words.append(Word(letters, sites, evidence, expected[mismatches], log_e, mismatches))
    best = min(words, key=lambda word: word.log_e, default=None)
    if best and 2 * best.sites.reverse.sum() > len(best.sites.reverse):
        turned = Sites(best.sites.starts, ~best.sites.reverse)
        return best._replace(letters=index.reverse_complement(letters), sites=turned)
    return best
