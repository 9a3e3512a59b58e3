"""A family's held-out bits a base, and any grammar's base pairs against known ones."""

from dataclasses import replace

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.chart.agreement import has_structures
from syntagma.chart.reading import best_structures
from syntagma.corpus import Corpus
from syntagma.corpus.corpus import UNKNOWN
from syntagma.corpus.pairs import partners_in
from syntagma.evaluate.base_pairs import compare_pairs
from syntagma.grammar import Grammar

PAIRS_NOTE = (
    "Precision, recall and F1 compare the base pairs of each held-out sequence's predicted "
    "structure with its known ones, as means over sequences."
)
_KEPT = ("precision", "recall", "f1", "hairpin_f1")


def pair_metrics(grammar: Grammar, test: Corpus) -> dict[str, float]:
    """Empty unless pairs are known. A grammar that is tuned for `--posterior` is read that way."""
    if not test.is_nucleotide or not has_structures(test):
        return {}
    scores = pair_scores(grammar, test, posterior="pair_weight" in grammar.extras)
    return {name: scores[name] for name in _KEPT}


def pair_scores(grammar: Grammar, test: Corpus, posterior: bool) -> dict[str, float]:
    """Those of `compare_pairs`, for the structures that the grammar gives."""
    found = best_structures(grammar, test, posterior)
    partners = [
        partners_in(structure) if structure else np.full(length, UNKNOWN, np.int32)
        for structure, length in zip(found, test.lengths)
    ]
    return compare_pairs(test, replace(test, partners=np.concatenate(partners)))


def bits_per_base(bits: Floats, test: Corpus) -> float:
    """Over the sequences that have a parse, which under a family's grammar is any with a base."""
    parsed = np.isfinite(bits)
    return float(-bits[parsed].sum() / test.lengths[parsed].sum())
