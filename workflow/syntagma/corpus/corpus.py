"""A corpus: sequences of tokens in one flat array."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.corpus.alphabets import LETTERS

Kind = Literal["dna", "rna", "protein", "words", "letters"]
UNPAIRED, UNKNOWN = -1, -2  # in `Corpus.partners`


@dataclass(frozen=True, eq=False, repr=False)
class Corpus:
    """Sequence i is `tokens[offsets[i]:offsets[i + 1]]`, as indices into `vocabulary`.

    A nucleotide vocabulary is lower case and starts with a, c, g and t or u; a protein one is
    upper case and starts with the twenty amino acids. `source` names the file, for messages, and
    `descriptions` holds what followed each id in its header.

    What the file said about structure is kept, and is None or empty where it said nothing.
    `partners` gives, for each token, the position in its sequence of the base that it pairs with,
    or UNPAIRED or UNKNOWN; pairs may cross. `columns` gives each token's column in an alignment,
    and `consensus` that alignment's SS_cons line. `trees` has each sentence's Penn brackets.
    """

    tokens: Ints
    offsets: Longs
    vocabulary: tuple[str, ...]
    ids: tuple[str, ...]
    weights: Floats
    kind: Kind = "words"
    source: str = "the corpus"
    descriptions: tuple[str, ...] = ()
    partners: Ints | None = None
    columns: Ints | None = None
    consensus: str = ""
    trees: tuple[str, ...] = ()

    @classmethod
    def from_sentences(
        cls,
        sentences: Iterable[Sequence[str]],
        *,
        ids: Iterable[str] | None = None,
        weights: ArrayLike | None = None,
        kind: Kind = "words",
        source: str = "the corpus",
    ) -> Corpus:
        """From lists of tokens. A string is split at white space if `kind` is "words"."""
        index = {letter: code for code, letter in enumerate(LETTERS.get(kind, ""))}
        lengths: list[int] = []

        def codes() -> Iterator[int]:
            for sentence in sentences:
                split = isinstance(sentence, str) and kind == "words"
                tokens = str(sentence).split() if split else sentence
                lengths.append(len(tokens))
                for token in tokens:
                    yield index.setdefault(token, len(index))

        tokens = np.fromiter(codes(), np.int32)
        return cls(
            tokens,
            offsets_of(lengths),
            tuple(index),
            numbered(len(lengths)) if ids is None else tuple(ids),
            np.ones(len(lengths)) if weights is None else np.array(weights, np.float64),
            kind,
            source,
        )

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, index: int) -> Ints:
        index = range(len(self))[index]
        return self.tokens[self.offsets[index] : self.offsets[index + 1]]

    def __repr__(self) -> str:
        return f"<Corpus of {len(self):,} sequences, {len(self.tokens):,} tokens ({self.kind})>"

    @cached_property
    def lengths(self) -> Longs:
        return np.diff(self.offsets)

    @property
    def owners(self) -> Longs:
        """The sequence that each token belongs to."""
        return np.repeat(np.arange(len(self)), self.lengths)

    @property
    def word_counts(self) -> Floats:
        """The weighted uses of each entry of the vocabulary."""
        counts = np.bincount(self.tokens, self.weights[self.owners], len(self.vocabulary))
        return counts.astype(np.float64)

    @property
    def is_nucleotide(self) -> bool:
        return self.kind in ("dna", "rna")

    def sentence(self, index: int) -> tuple[str, ...]:
        return tuple([self.vocabulary[token] for token in self[index].tolist()])

    def sentences(self) -> list[tuple[str, ...]]:
        return [self.sentence(index) for index in range(len(self))]

    def text(self, index: int) -> str:
        """A sequence as a person would write it."""
        return (" " if self.kind == "words" else "").join(self.sentence(index))

    def partners_of(self, index: int) -> Ints:
        """One sequence's part of `partners`; all UNKNOWN if the corpus has none."""
        if self.partners is None:
            return np.full(self.lengths[index], UNKNOWN, np.int32)
        return self.partners[self.offsets[index] : self.offsets[index + 1]]

    def plain(self) -> Corpus:
        """The sequences alone, with no known pairs, alignment or trees."""
        return replace(self, partners=None, columns=None, consensus="", trees=())

    def place(self, index: int) -> str:
        """Where a sequence is, for a message: "a.fa, record 'x'" or "a.txt, line 3"."""
        name = self.ids[index]
        is_line = name.isdigit() and not self.descriptions
        return f"{self.source}, line {name}" if is_line else f"{self.source}, record '{name}'"

    def take(self, which: ArrayLike) -> Corpus:
        """The sequences at some indices, or under a mask, with the same vocabulary."""
        chosen = np.asarray(which)
        chosen = np.flatnonzero(chosen) if chosen.dtype == bool else chosen.astype(np.int64)
        places = positions(self.offsets[:-1][chosen], self.offsets[1:][chosen])
        return replace(
            self,
            tokens=self.tokens[places],
            offsets=offsets_of(self.lengths[chosen]),
            ids=tuple(self.ids[index] for index in chosen),
            weights=self.weights[chosen],
            descriptions=self.descriptions and tuple(self.descriptions[i] for i in chosen),
            partners=None if self.partners is None else self.partners[places],
            columns=None if self.columns is None else self.columns[places],
            trees=self.trees and tuple(self.trees[index] for index in chosen),
        )

    def slices(self, starts: ArrayLike, ends: ArrayLike) -> Corpus:
        """Each sequence cut to its own [start, end)."""
        first, last = (self.offsets[:-1] + np.asarray(edge, np.int64) for edge in (starts, ends))
        tokens = self.tokens[positions(first, last)]
        return replace(self.plain(), tokens=tokens, offsets=offsets_of(last - first))

    def first_copies(self) -> Longs:
        """For each sequence, the index of the first one that equals it."""
        seen: dict[bytes, int] = {}
        return np.array([seen.setdefault(self[i].tobytes(), i) for i in range(len(self))], np.int64)

    def distinct(self) -> Corpus:
        """Each different sequence once, in order of first appearance, with its total weight."""
        first = self.first_copies()
        kept = np.unique(first)
        totals = np.bincount(first, self.weights, minlength=len(self)).astype(np.float64)
        return replace(self.take(kept), weights=totals[kept])


def numbered(count: int) -> tuple[str, ...]:
    return tuple(str(number) for number in range(1, count + 1))


def concatenate(corpora: Sequence[Corpus]) -> Corpus:
    """One corpus after another. The first one's kind and token codes are kept."""
    first = corpora[0]
    index = {word: code for code, word in enumerate(first.vocabulary)}
    parts = []
    for corpus in corpora:
        words = corpus.vocabulary
        if first.is_nucleotide and corpus.is_nucleotide:
            words = first.vocabulary[:4] + words[4:]
        codes = np.array([index.setdefault(word, len(index)) for word in words], np.int32)
        parts.append(codes[corpus.tokens])
    described = any(corpus.descriptions for corpus in corpora)
    partners = None
    if any(corpus.partners is not None for corpus in corpora):
        partners = np.concatenate(
            [
                np.full(len(c.tokens), UNKNOWN, np.int32) if c.partners is None else c.partners
                for c in corpora
            ]
        )
    has_trees = any(corpus.trees for corpus in corpora)
    return replace(
        first.plain(),
        partners=partners,
        trees=tuple(tree for c in corpora if has_trees for tree in c.trees or ("",) * len(c)),
        tokens=np.concatenate(parts),
        offsets=offsets_of(np.concatenate([corpus.lengths for corpus in corpora])),
        vocabulary=tuple(index),
        ids=tuple(name for corpus in corpora for name in corpus.ids),
        weights=np.concatenate([corpus.weights for corpus in corpora]),
        descriptions=tuple(
            text for c in corpora if described for text in c.descriptions or ("",) * len(c)
        ),
    )
