"""The whole search: candidates, ranking, folding."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from syntagma.adios import find_motifs
from syntagma.base.errors import warn
from syntagma.biology.motifs.background import SHORTEST, Background
from syntagma.biology.motifs.consensus import consensus_words
from syntagma.biology.motifs.families import WordFamily, fold, repeat_unit
from syntagma.biology.motifs.index import WordIndex
from syntagma.biology.motifs.ranking import (
    MOST_CANDIDATES,
    SIGNIFICANT,
    Word,
    enriched_words,
    score_words,
)

FLANK = 20
WHOLE_COPY = 16  # a word this long may be all of a copied element, whatever its flanks
ALIKE = 0.1  # how much more often than by chance related flanks have the same letter


class RankedMotif(NamedTuple):
    """`log_p` is corrected for all the words that might have been found. `unit` is its family's."""

    word: Word
    log_p: float
    unit: bytes
    variants: list[Word]
    by_mex: bool


class Discovery(NamedTuple):
    motifs: list[RankedMotif]
    background: Background


def discover(index: WordIndex, extracted: Collection[bytes], only_mex: bool = False) -> Discovery:
    """Rank MEX's words, and unless `only_mex` the over-represented words and consensuses too.

    Best first, except that significant motifs come before every low-complexity repeat.
    """
    corpus, background = index.corpus, Background(index)
    if background.copied_share > 0.5:
        warn(
            f"{corpus.source}: {background.copied_share:.0%} of the input is near copies of "
            "earlier stretches, which are no evidence of a motif. Less alike sequences say more."
        )
    words = score_words(islice(extracted, MOST_CANDIDATES), background)
    if not only_mex:
        enriched = enriched_words(background)
        seeds = [word for word in enriched if not repeat_unit(word.letters, index)]
        tolerant = consensus_words(seeds, background)
        words += enriched + [word for word in tolerant if not repeat_unit(word.letters, index)]
    families = fold(_best_of_each_spelling(words, index), index)
    if not families:
        warn(f"{corpus.source}: no motif was found. The input may be too small to hold one.")
    return Discovery(_ranked(families, set(extracted), background), background)


def mex_words(index: WordIndex, eta: float, alpha: float) -> dict[bytes, float]:
    """MEX's motifs and their log B, least first. As in the thesis, paths are the given strand."""
    text, stop = index.suffixes.text[: index.suffixes.forward], index.suffixes.stop
    stops = np.flatnonzero(text == stop)
    offsets = np.unique(stops - np.arange(len(stops)))
    paths = replace(
        index.corpus,
        tokens=text[text < stop].astype(np.int32),
        offsets=offsets,
        ids=("",) * (len(offsets) - 1),
        weights=np.ones(len(offsets) - 1),
        descriptions=(),
    )
    words: dict[bytes, float] = {}
    for motif in find_motifs(paths, eta, alpha, min_length=SHORTEST[stop]):
        words.setdefault(min(index.readings(bytes(motif.tokens))), motif.log_p)
    return words


def _best_of_each_spelling(words: Iterable[Word], index: WordIndex) -> list[Word]:
    best: dict[bytes, Word] = {}
    for word in sorted(words, key=lambda word: (word.log_e, word.letters)):
        best.setdefault(min(index.readings(word.letters)), word)
    return list(best.values())


def _flanks_differ(word: Word, background: Background) -> bool:
    """Sites that come from one ancestor are alike beyond the word's ends too."""
    index, length = background.index, len(word.letters)
    columns = index.columns(index.outside_copies(word.sites, length), length, FLANK)
    flanks = np.concatenate([columns[:FLANK], columns[-FLANK:]])
    sites = flanks.sum(axis=1)
    agreeing, pairs = (flanks * (flanks - 1)).sum(), (sites * (sites - 1)).sum()
    return agreeing < (background.frequencies @ background.frequencies + ALIKE) * pairs


def _ranked(
    families: list[WordFamily], extracted: set[bytes], background: Background
) -> list[RankedMotif]:
    def log_e(family: WordFamily) -> float:
        word = family.leader
        if word.log_e < 0 and len(word.letters) < WHOLE_COPY and _flanks_differ(word, background):
            return word.log_e
        return max(word.log_e, background.duplication(word.evidence))

    motifs, log_p = [], -np.inf
    for family in sorted(
        families, key=lambda f: (bool(f.unit) or log_e(f) >= SIGNIFICANT, log_e(f))
    ):
        # A repeat that was moved down takes the weaker p-value of its new place.
        log_p = max(log_p, min(log_e(family), 0.0))
        spellings = (word.letters for word in (family.leader, *family.variants))
        by_mex = any(min(background.index.readings(letters)) in extracted for letters in spellings)
        motifs.append(RankedMotif(family.leader, log_p, family.unit, family.variants, by_mex))
    return motifs
