"""Where each word lies in a set of sequences, on one strand or both."""

import itertools
import math
from bisect import bisect_left, bisect_right
from functools import cached_property
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Longs
from syntagma.base.errors import InputError
from syntagma.biology.motifs.index_kernel import Suffixes, find_copies, sort_suffixes
from syntagma.corpus import Corpus
from syntagma.corpus.alphabets import LETTERS

MOST_LETTERS = 20_000_000
_COMPLEMENT = bytes.maketrans(bytes([0, 1, 2, 3]), bytes([3, 2, 1, 0]))


class Sites(NamedTuple):
    """In order along the text. A site starts at its leftmost letter on the given strand."""

    starts: Longs
    reverse: Bools

    def take(self, which: Longs | Bools) -> "Sites":
        return Sites(self.starts[which], self.reverse[which])


class WordIndex:
    """A word is `bytes` of letter codes. No word spans an ambiguous letter or two sequences."""

    def __init__(self, corpus: Corpus, both_strands: bool | None = None) -> None:
        """By default DNA has two strands, and RNA and protein one."""
        _check(corpus, both_strands)
        self.corpus = corpus
        self.alphabet = LETTERS[corpus.kind].upper()
        self.both_strands = corpus.kind == "dna" if both_strands is None else both_strands
        self.strands = 2 if self.both_strands else 1
        stop = len(self.alphabet)
        self.firsts = corpus.offsets + np.arange(1, len(corpus) + 2)  # of each sequence in the text
        text = np.insert(np.minimum(corpus.tokens, stop).astype(np.uint8), corpus.offsets, stop)
        self.text = text.tobytes()
        if self.both_strands:
            self.text += self.reverse_complement(self.text)
        codes = np.frombuffer(self.text, np.uint8).copy()
        order = np.flatnonzero(codes < stop).astype(np.int32)
        if not len(order):
            raise InputError(
                f"{corpus.source} has only ambiguous letters. Give unmasked sequences."
            )
        self.suffixes = Suffixes(codes, order, np.zeros(len(order), np.uint8), stop, len(text))
        sort_suffixes(self.suffixes)

    @cached_property
    def copied(self) -> Bools:
        """Over the text: the second and later copies of duplicated stretches."""
        seed = math.ceil(math.log(len(self.text), len(self.alphabet))) + 1
        return find_copies(self.suffixes, seed)

    def encode(self, letters: str) -> bytes:
        return bytes(map(self.alphabet.index, letters))

    def decode(self, word: bytes) -> str:
        letters = self.alphabet + ("N" if self.corpus.is_nucleotide else "X")
        return "".join([letters[code] for code in word])

    @staticmethod
    def reverse_complement(word: bytes) -> bytes:
        return word.translate(_COMPLEMENT)[::-1]

    def readings(self, word: bytes) -> set[bytes]:
        """The word, and what the other strand reads there if that counts too."""
        return {word, self.reverse_complement(word)} if self.both_strands else {word}

    def sites(self, word: bytes) -> Sites:
        """A site of a word that is its own reverse complement is listed once."""
        found = self._find(word)
        if len(self.readings(word)) == 1:
            found = found[found < self.suffixes.forward]
        sites = self._on_given_strand(found, len(word))
        return sites.take(sites.starts.argsort())

    def near_sites(self, word: bytes, mismatches: int) -> tuple[Sites, Longs]:
        """With the mismatches of each site. One of `mismatches + 1` pieces must match exactly."""
        length, codes = len(word), np.frombuffer(word, np.uint8)
        cuts = [length * piece // (mismatches + 1) for piece in range(mismatches + 2)]
        found = np.unique(
            np.concatenate([self._find(word[a:b]) - a for a, b in itertools.pairwise(cuts)])
        )
        letters = self.suffixes.text.take(found[:, None] + np.arange(length), mode="clip")
        errors = (letters != codes).sum(axis=1)
        kept = (errors <= mismatches) & (letters < self.suffixes.stop).all(axis=1)
        starts, reverse = self._on_given_strand(found[kept], length)
        best = np.lexsort((errors[kept], starts))
        best = best[np.unique(starts[best], return_index=True)[1]]
        return Sites(starts[best], reverse[best]), errors[kept][best]

    def _find(self, word: bytes) -> Longs:
        text, length, order = self.text, len(word), self.suffixes.order

        def prefix(position: int) -> bytes:
            return text[position : position + length]

        low = bisect_left(order.data, word, key=prefix)
        return order[low : bisect_right(order.data, word, low, key=prefix)].astype(np.int64)

    def _on_given_strand(self, positions: Longs, length: int) -> Sites:
        reverse = positions >= self.suffixes.forward
        return Sites(np.where(reverse, len(self.text) - length - positions, positions), reverse)

    def outside_copies(self, sites: Sites, length: int) -> Sites:
        return sites.take(~self.copied[sites.starts + length // 2])

    def columns(self, sites: Sites, length: int, flank: int = 0) -> Longs:
        """[column, letter]: the counts in the aligned sites, with `flank` columns either side."""
        firsts = np.where(sites.reverse, len(self.text) - length - sites.starts, sites.starts)
        places = firsts[:, None] + np.arange(-flank, length + flank)
        letters = self.suffixes.text.take(places, mode="clip")
        return (letters[:, :, None] == np.arange(self.suffixes.stop)).sum(axis=0)

    def sequences(self, starts: Longs) -> Longs:
        return self.firsts.searchsorted(starts, "right") - 1

    def flanked(self, start: int, length: int, reverse: bool, flank: int) -> str:
        """A site as the motif reads, with its flanks; spaces stand for what is past an end."""
        sequence = self.firsts.searchsorted(start, "right") - 1
        left = min(flank, start - self.firsts[sequence])
        right = min(flank, self.firsts[sequence + 1] - 1 - start - length)
        word = self.text[start - left : start + length + right]
        if reverse:
            word, left, right = self.reverse_complement(word), right, left
        return " " * (flank - left) + self.decode(word) + " " * (flank - right)


def _check(corpus: Corpus, both_strands: bool | None) -> None:
    if corpus.kind not in LETTERS:
        raise InputError(
            f"{corpus.source} reads as text, and motifs are sought in DNA, RNA or protein. Give "
            "FASTA, or for a sequence a line set tokens to 'nucleotides' or 'protein'."
        )
    if both_strands and not corpus.is_nucleotide:
        raise InputError(f"{corpus.source} is protein, which has one strand. Do not ask for both.")
    if len(corpus.tokens) > MOST_LETTERS:
        raise InputError(
            f"{corpus.source}: {len(corpus.tokens):,} letters are past the limit of "
            f"{MOST_LETTERS:,}. Give the regions of interest, or a sample."
        )
