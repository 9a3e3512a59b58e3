"""Cross-validation folds that keep related sequences together."""

import re

import numpy as np

from syntagma.base.arrays import Longs
from syntagma.base.errors import InputError, warn
from syntagma.corpus import Corpus
from syntagma.corpus.relatives import balanced_folds, separable_groups

_STATED = re.compile(r"(?:^|\s)fold=(\d+)(?:\s|$)")


def assign_folds(corpus: Corpus, folds: int, seed: int, labels: Longs | None = None) -> Longs:
    """A fold from 0 for each sequence, balanced within each label.

    If every header says `fold=K`, and they name `folds` different folds, those are used.
    """
    stated = [_STATED.search(description) for description in corpus.descriptions]
    if stated and all(stated):
        names, given = np.unique([int(match[1]) for match in stated if match], return_inverse=True)
        if len(names) == folds:
            return given
        warn(f"{corpus.source}: the headers name {len(names)} folds, not {folds}, so are not used.")
    if len(corpus) < folds:
        raise InputError(
            f"{corpus.source}: {len(corpus)} sequences cannot fill {folds} folds. "
            "Give more sequences, or set 'folds' lower."
        )
    groups = separable_groups(corpus, (1 - 1 / folds) * len(corpus), folds)
    if groups.max() + 1 < folds:
        warn(
            f"{corpus.source}: too many sequences are related, or the same, to fill {folds} folds "
            "apart. They are split at random, so held-out figures describe sequences already seen."
        )
        groups = np.arange(len(corpus))
    return balanced_folds(groups, folds, seed, labels)
