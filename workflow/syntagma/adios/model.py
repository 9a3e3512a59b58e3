"""What a learner ends with: patterns, equivalence classes and the rewired paths."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from syntagma.adios.settings import AdiosSettings
from syntagma.base.arrays import Ints, Longs
from syntagma.base.ragged import offsets_of
from syntagma.corpus import Corpus


class LearnedUnit(NamedTuple):
    """A pattern ("P"), whose `parts` follow each other, or a class ("E") of alternative `parts`.

    `count` is its number of uses in the corpus, and `uses` that of each member of a class. A
    pattern was found with significance `log_p`, and covers the corpus's tokens [starts, ends).
    """

    kind: Literal["P", "E"]
    parts: tuple[int, ...]
    count: int  # type: ignore[assignment]
    log_p: float
    uses: tuple[int, ...]
    starts: Ints
    ends: Ints


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """Vertices are the corpus's words and then `units`, in which parts come before wholes.

    Final path i is `vertices[offsets[i]:offsets[i + 1]]`, and `starts` gives the index in
    `corpus.tokens` at which each of those vertices begins.
    """

    corpus: Corpus
    settings: AdiosSettings
    units: tuple[LearnedUnit, ...]
    vertices: Ints
    offsets: Longs
    starts: Longs

    def __repr__(self) -> str:
        return f"<Model of {len(self.patterns):,} patterns and {len(self.classes):,} classes>"

    @cached_property
    def words(self) -> int:
        return len(self.corpus.vocabulary)

    @cached_property
    def patterns(self) -> list[int]:
        return [vertex for vertex, unit in enumerate(self.units, self.words) if unit.kind == "P"]

    @cached_property
    def classes(self) -> list[int]:
        return [vertex for vertex, unit in enumerate(self.units, self.words) if unit.kind == "E"]

    def unit(self, vertex: int) -> LearnedUnit:
        return self.units[vertex - self.words]

    def kind(self, vertex: int) -> str:
        return "T" if vertex < self.words else self.unit(vertex).kind

    def name(self, vertex: int) -> str:
        if vertex < self.words:
            return self.corpus.vocabulary[vertex]
        return f"{self.unit(vertex).kind}{vertex - self.words + 1}"

    def path(self, index: int) -> Ints:
        return self.vertices[self.offsets[index] : self.offsets[index + 1]]

    @cached_property
    def distinct_paths(self) -> Counter[tuple[int, ...]]:
        vertices, offsets = self.vertices.tolist(), self.offsets.tolist()
        return Counter(tuple(vertices[start:end]) for start, end in pairwise(offsets))

    def spell(self, vertex: int) -> tuple[int, ...]:
        """The tokens of a word, or of a pattern's first occurrence (its only spelling in MEX)."""
        if vertex < self.words:
            return (int(vertex),)
        unit = self.unit(vertex)
        return tuple(self.corpus.tokens[unit.starts[0] : unit.ends[0]].tolist())

    def text(self, vertex: int) -> str:
        """`spell`, with no spaces."""
        return "".join([self.corpus.vocabulary[token] for token in self.spell(vertex)])

    def segmented(self, keep_letters: bool = True) -> Corpus:
        """The final paths of a model without classes, as sentences whose words are their vertices.

        Without `keep_letters`, tokens that lie outside every pattern are dropped.
        """
        kept = np.full(len(self.vertices), keep_letters) | (self.vertices >= self.words)
        present, tokens = np.unique(self.vertices[kept], return_inverse=True)
        words, texts = dict[str, int](), map(self.text, present.tolist())
        codes = np.array([words.setdefault(text, len(words)) for text in texts], np.int32)
        return replace(
            self.corpus,
            tokens=codes[tokens],
            offsets=offsets_of(kept)[self.offsets],
            vocabulary=tuple(words),
            kind="words",
        )

    def description_bits(self) -> float:
        """The memory that the final paths and the units take, in a fixed-length code.

        Each list ends with a mark, and a unit's mark says which kind it is. Like the thesis's
        measure, it leaves out which member of a class each sentence chose.
        """
        symbols = len(self.vertices) + len(self.corpus)
        symbols += sum(len(unit.parts) + 1 for unit in self.units)
        marks = 2 if self.classes else 1
        return symbols * math.log2(self.words + len(self.units) + marks)

    def compression(self) -> float:
        """`description_bits` over that of the unlearned corpus (sections 4.1.2.7, 4.2.2.1)."""
        symbols = len(self.corpus.tokens) + len(self.corpus)
        return self.description_bits() / (symbols * math.log2(self.words + 1))
