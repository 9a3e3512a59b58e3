"""Segmentation by MEX alone, α raised step by step (Solan 2006, sections 4.1.2.5 to 4.1.2.7)."""

import zlib
from typing import NamedTuple

import numpy as np
from scipy.stats import entropy

from syntagma.adios import Model, distil
from syntagma.base.arrays import Bools
from syntagma.corpus import Corpus

ETA = 0.8
ALPHAS = (0.001, 0.01, 0.1, 0.5, 1.0)
CODE_LENGTH_BITS = 5  # What it takes to store the length of one symbol's code.
LAST_TESTED = 0.5  # At α = 1 there is no significance test.


class MexStage(NamedTuple):
    """`sizes` are those of the motifs and rewired paths, over that of the text as UTF-8."""

    starts: Bools
    sizes: dict[str, float]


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


def coded_bits(model: Model) -> float:
    """The lists that `Model.description_bits` measures, with shorter codes for commoner symbols."""
    parts = np.array([part for unit in model.units for part in unit.parts], dtype=np.int32)
    ends = len(model.corpus) + len(model.units)
    counts = np.append(np.bincount(np.append(model.vertices, parts)), ends)
    return float(entropy(counts, base=2) * counts.sum() + CODE_LENGTH_BITS * len(counts))


def stages(corpus: Corpus, eta: float = ETA) -> dict[float, MexStage]:
    """The segmentation after MEX has converged at each α."""
    bits = 8 * len(as_bytes(corpus))

    def stage(model: Model) -> MexStage:
        fixed, coded = model.description_bits() / bits, coded_bits(model) / bits
        return MexStage(word_starts(model), {"compression": fixed, "coded_compression": coded})

    return dict(zip(ALPHAS, map(stage, distil(corpus, eta, ALPHAS, procedure="thesis"))))
