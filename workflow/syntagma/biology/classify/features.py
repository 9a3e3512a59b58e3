"""Sequences as counts of patterns. Patterns are found in all the sequences, with no labels."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from syntagma.adios import AdiosSettings, Model, distil, learn
from syntagma.base.arrays import Longs
from syntagma.base.ragged import offsets_of
from syntagma.biology.motifs.discovery import mex_words
from syntagma.biology.motifs.index import WordIndex
from syntagma.corpus import Corpus

ETA = 0.9
FIRST_STAGE_ALPHA = 0.01
SECOND_STAGE = AdiosSettings(eta=1.0, alpha=0.01)
MOTIF_ALPHA = 0.5  # a lax test leaves the choice among motifs to the classifier


class Features(NamedTuple):
    counts: csr_array  # [sequence, feature]
    names: Sequence[str]


def root_features(corpus: Corpus, seed: int) -> Features:
    """The thesis's two stages: MEX makes words of letters, then ADIOS patterns of those words."""
    words = distil(corpus, ETA, (FIRST_STAGE_ALPHA,), seed=seed)[-1].segmented(keep_letters=False)
    # Shorter words are mostly pairs that tile every sequence, and would drown the second stage.
    shortest = 8 if corpus.is_nucleotide else 4
    kept = np.array([len(word) >= shortest for word in words.vocabulary], bool)[words.tokens]
    if not kept.any():
        return Features(csr_array((len(corpus), 0)), [])
    words = replace(words, tokens=words.tokens[kept], offsets=offsets_of(kept)[words.offsets])
    second = learn(words, SECOND_STAGE, seed=seed)
    roots, columns = np.unique(second.vertices, return_inverse=True)
    rows = np.repeat(np.arange(len(corpus)), np.diff(second.offsets))
    return _counted(rows, columns, len(corpus), [_spelt(second, root) for root in roots])


def motif_features(corpus: Corpus, seed: int) -> Features:
    """Every occurrence of each of MEX's motifs. With no rewiring, one never hides another."""
    index = WordIndex(corpus)
    letters = [bytes([letter]) for letter in range(len(index.alphabet))]
    words = [*letters, *mex_words(index, ETA, MOTIF_ALPHA)]
    starts = [index.sites(word).starts for word in words]
    columns = np.repeat(np.arange(len(words)), [len(each) for each in starts])
    names = [index.decode(word) for word in words]
    return _counted(index.sequences(np.concatenate(starts)), columns, len(corpus), names)


def kmer_features(corpus: Corpus, seed: int) -> Features:
    """The baseline: every word of 3 amino acids, or of 6 bases."""
    length, letters = 6 if corpus.is_nucleotide else 3, len(corpus.vocabulary)
    owners = corpus.owners
    starts = np.flatnonzero(owners[: 1 - length] == owners[length - 1 :])
    places = tuple(corpus.tokens[starts + offset] for offset in range(length))
    codes, columns = np.unique(
        np.ravel_multi_index(places, [letters] * length), return_inverse=True
    )
    words = zip(*np.unravel_index(codes, [letters] * length))
    names = ["".join(corpus.vocabulary[token] for token in word).upper() for word in words]
    return _counted(owners[starts], columns, len(corpus), names)


def _counted(rows: Longs, columns: Longs, sequences: int, names: Sequence[str]) -> Features:
    places = rows.astype(np.int32), columns.astype(np.int32)
    return Features(csr_array((np.ones(len(rows)), places), (sequences, len(names))), names)


def _spelt(model: Model, vertex: int) -> str:
    """As in Table 4.15: parts apart, and the members of a class in braces."""
    if model.kind(vertex) == "T":
        return model.name(vertex).upper()
    parts = [_spelt(model, part) for part in model.unit(vertex).parts]
    return " ".join(parts) if model.kind(vertex) == "P" else f"{{{', '.join(parts)}}}"


FEATURES = {"motifs": motif_features, "roots": root_features, "kmers": kmer_features}
