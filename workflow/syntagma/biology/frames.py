"""Reading frames by compression (Solan 2006, section 4.2.2.1)."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.stats import entropy

from syntagma.adios import Model
from syntagma.base.arrays import Longs
from syntagma.base.errors import InputError
from syntagma.corpus import Corpus

CODON_BITS = 6


def codons(corpus: Corpus, frame: int) -> Corpus:
    """The sequences as codons, `frame` bases out of step with their first base.

    The first codon is left out, as a start codon would favour frame 0, and so are codons with an
    ambiguous base. Otherwise every frame gets as many.
    """
    if not corpus.is_nucleotide:
        raise InputError(f"{corpus.source} is not DNA or RNA, so has no frames. Give nucleotides.")
    bases = set(corpus.vocabulary[:4])
    sentences = []
    for text in map(corpus.text, range(len(corpus))):
        read = (text[start + frame : start + frame + 3] for start in range(3, len(text) - 4, 3))
        sentences.append([codon for codon in read if bases.issuperset(codon)])
    if not any(sentences):
        raise InputError(f"{corpus.source} has no run of 8 plain bases. Give longer sequences.")
    return Corpus.from_sentences(filter(None, sentences), source=corpus.source)


def lossless_compression(model: Model) -> float:
    """The bits that rebuild the codons from the model, over 6 a codon.

    Vertices on the final paths, and the members chosen in each class, are coded by their
    frequencies. Patterns and classes are spelt in a fixed-length code.
    """
    bits = _coded(np.bincount(model.vertices))
    bits += sum(_coded(model.unit(vertex).uses) for vertex in model.classes)
    spelt = sum(len(unit.parts) + 1 for unit in model.units)
    bits += spelt * math.log2(model.words + len(model.units) + 2)
    return bits / (CODON_BITS * len(model.corpus.tokens))


def codon_compression(corpus: Corpus) -> float:
    """The same with no patterns: what codon usage alone saves."""
    return _coded(np.bincount(corpus.tokens)) / (CODON_BITS * len(corpus.tokens))


def _coded(counts: Longs | Sequence[int]) -> float:
    total = np.sum(counts)
    return float(total * entropy(counts, base=2)) if total else 0.0
