"""The input module of Solan (2006, section 4.1.2.4.2): how strongly a sentence excites patterns."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from syntagma.adios import LearnedUnit
from syntagma.base.arrays import Floats
from syntagma.base.ragged import offsets_of
from syntagma.corpus import Corpus
from syntagma.language_model.judging.activation_kernels import (
    LONGEST_SPAN,
    ROWS,
    ActivationRows,
    Activity,
    Lattice,
    covers,
)

NOVEL_ACTIVATION = 0.01


def rows_of(matrix: sparse.csr_array) -> ActivationRows:
    return ActivationRows(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32))


def word_activations(membership: sparse.csr_array) -> sparse.csr_array:
    """Equation 4.1 for each pair of words, from which classes (columns) hold which words (rows).

    A word that no class holds counts as being in one.
    """
    classes = max(membership.shape[1], 2)
    alone = sparse.diags_array((membership.sum(axis=1) == 0).astype(float))
    joint = sparse.coo_array(membership @ membership.T + alone) / classes
    single = joint.diagonal()
    information = joint.data * np.log2(joint.data / (single[joint.row] * single[joint.col]))
    kept = information > 0
    return sparse.csr_array((information[kept], (joint.row[kept], joint.col[kept])), joint.shape)


class InputModule:
    def __init__(self, training: Corpus, units: Sequence[LearnedUnit]) -> None:
        words = training.vocabulary
        self.index = {words[token]: token for token in np.unique(training.tokens).tolist()}
        self.novel = len(words)
        size = len(words) + len(units)
        is_pattern = np.array([False] * len(words) + [unit.kind == "P" for unit in units])
        offsets = offsets_of([0] * len(words) + [len(unit.parts) for unit in units])
        parts = np.array([part for unit in units for part in unit.parts], dtype=np.int32)
        wholes = np.repeat(np.arange(size), np.diff(offsets))
        wakes = ~is_pattern[wholes] | (np.arange(len(parts)) == offsets[wholes])
        above = sparse.csr_array(
            (np.ones(wakes.sum()), (parts[wakes], wholes[wakes])), (size, size)
        )

        classes = len(words) + np.flatnonzero(~is_pattern[len(words) :])
        membership = above[: len(words)][:, classes]
        known = word_activations(membership)
        known.resize((len(words), size))
        novel = np.zeros((1, size))
        novel[0, classes[membership.sum(axis=0) > 0]] = NOVEL_ACTIVATION
        excited = sparse.vstack([known, sparse.csr_array(novel)], format="csr")
        self.lattice = Lattice(
            rows_of(excited),
            excited.data,
            rows_of(above),
            ActivationRows(offsets, parts),
            is_pattern,
        )

    def score(self, sentences: Corpus) -> Floats:
        """Activation per word of the best set of active patterns that do not overlap."""
        numbers = [self.index.get(word, self.novel) for word in sentences.vocabulary]
        words = np.array(numbers, dtype=np.int32)[sentences.tokens]
        shape = (ROWS, len(self.lattice.is_pattern))
        activity = Activity(np.zeros(shape, dtype=np.int32), np.zeros((*shape, LONGEST_SPAN + 1)))
        return covers(self.lattice, activity, words, sentences.offsets)
