"""Segmentation by MEX alone, α raised step by step (Solan 2006, sections 4.1.2.5 to 4.1.2.7)."""

import zlib
from typing import NamedTuple

import numpy as np

from syntagma.adios import Model, distil
from syntagma.arrays import Bools
from syntagma.corpus import Corpus

ETA = 0.8
ALPHAS = (0.001, 0.01, 0.1, 0.5, 1.0)
LAST_TESTED = 0.5  # At α = 1 there is no significance test.


class Stage(NamedTuple):
    """`compression` is the size of the motifs and rewired paths over that of the text as UTF-8."""

    starts: Bools
    compression: float


def word_starts(model: Model) -> Bools:
    starts = np.zeros(len(model.corpus.tokens), dtype=bool)
    starts[model.starts] = True
    return starts


def as_bytes(corpus: Corpus) -> bytes:
    return "".join(f"{corpus.text(line)}\n" for line in range(len(corpus))).encode()


def zip_compression(corpus: Corpus) -> float:
    """What ZIP's algorithm makes of the same text."""
    data = as_bytes(corpus)
    return len(zlib.compress(data, 9)) / len(data)


def stages(corpus: Corpus, eta: float = ETA) -> dict[float, Stage]:
    """The segmentation after MEX has converged at each α."""
    bits = 8 * len(as_bytes(corpus))
    models = distil(corpus, eta, ALPHAS, procedure="thesis")
    return {
        alpha: Stage(word_starts(model), model.description_bits() / bits)
        for alpha, model in zip(ALPHAS, models, strict=True)
    }
