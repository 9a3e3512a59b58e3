"""Fold words that tell the same story under the best of them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from syntagma.base.arrays import Ints
from syntagma.biology.motifs.index import WordIndex
from syntagma.biology.motifs.ranking import SIGNIFICANT, Word

LETTERS_A_MISMATCH = {4: 7, 20: 4}  # by alphabet
LONGEST_UNIT = 3


@dataclass
class WordFamily:
    """`unit` is what a low-complexity family repeats, and is otherwise empty."""

    leader: Word
    unit: bytes
    variants: list[Word] = field(default_factory=list)


def fold(words: Sequence[Word], index: WordIndex) -> list[WordFamily]:
    """Each word, best first, joins the family whose repeat, sites or spelling it shares."""
    families: list[WordFamily] = []
    by_unit: dict[bytes, int] = {}
    owners = np.full(index.suffixes.forward, -1, np.int32)
    spellings = _Spellings(index)
    for word in words:
        unit = repeat_unit(word.letters, index)
        home = _owner_of_sites(word, owners)
        if home is None and word.significant:
            home = _explaining(word, families, index)
        if home is None:
            home = by_unit.get(unit) if unit else spellings.near(word.letters)
        if home is None:
            home = len(families)
            families.append(WordFamily(word, unit))
            if unit:
                by_unit[unit] = home
            elif word.significant:
                spellings.add(word.letters, home)
        else:
            families[home].variants.append(word)
        if word.significant or families[home].leader is word:
            covered = (word.sites.starts[:, None] + np.arange(len(word.letters))).ravel()
            owners[covered[owners[covered] < 0]] = home
    return families


def repeat_unit(letters: bytes, index: WordIndex) -> bytes:
    """The unit of which the word is a tandem repeat, but for a letter in four or so; else empty."""
    for period in range(1, min(LONGEST_UNIT, (len(letters) + 1) // 3) + 1):
        phases = [letters[phase::period] for phase in range(period)]
        unit = bytes(max(sorted(set(phase)), key=phase.count) for phase in phases)
        misfits = len(letters) - sum(map(bytes.count, phases, unit))
        if misfits <= max(len(letters) - 2 * period - 1, 0) // 4:
            return min(read[i:] + read[:i] for read in index.readings(unit) for i in range(period))
    return b""


def _owner_of_sites(word: Word, owners: Ints) -> int | None:
    """The family that holds most letters of most sites: of those in excess, if there is one."""
    length, count = len(word.letters), len(word.sites.starts)
    held = owners[word.sites.starts[:, None] + np.arange(length)]
    held.sort()
    middle = held[:, length // 2]
    holders = middle[(middle >= 0) & (2 * (held == middle[:, None]).sum(axis=1) >= length)]
    if not len(holders):
        return None
    names, shares = np.unique(holders, return_counts=True)
    excess = 1 - word.expected / word.evidence if word.significant else 1
    return int(names[shares.argmax()]) if 2 * shares.max() >= count * excess else None


def _explaining(word: Word, families: Sequence[WordFamily], index: WordIndex) -> int | None:
    """A family whose leader is part of the word, and so enriched that the rest may be chance."""
    readings = index.readings(word.letters)
    for number, family in enumerate(families):
        part = family.leader
        if any(part.letters in reading for reading in readings) and part.significant:
            allowance = word.evidence * math.log(part.evidence / part.expected)
            if word.log_e + allowance >= SIGNIFICANT:
                return number
    return None


class _Spellings:
    """Finds a leader that aligns, with few mismatches, to most of a word."""

    def __init__(self, index: WordIndex) -> None:
        self.index = index
        self.width = LETTERS_A_MISMATCH[len(index.alphabet)]
        self.seeds: dict[bytes, list[tuple[int, bytes, int]]] = defaultdict(list)

    def add(self, letters: bytes, family: int) -> None:
        for reading in self.index.readings(letters):
            for start, seed in self._seeds(reading):
                self.seeds[seed].append((family, reading, start))

    def near(self, letters: bytes) -> int | None:
        alignments = {
            (family, leader, there - here)
            for here, seed in self._seeds(letters)
            for family, leader, there in self.seeds.get(seed, ())
        }
        for family, leader, shift in sorted(alignments):
            pairs = list(zip(letters[max(-shift, 0) :], leader[max(shift, 0) :]))
            mismatches = sum(a != b for a, b in pairs)
            enough = len(pairs) >= max(0.75 * len(letters), 0.5 * len(leader))
            if enough and mismatches <= len(pairs) // self.width:
                return family
        return None

    def _seeds(self, letters: bytes) -> Iterator[tuple[int, bytes]]:
        for start in range(len(letters) - self.width + 1):
            window = letters[start : start + self.width]
            for wild in range(self.width):
                yield start, window[:wild] + b"?" + window[wild + 1 :]
