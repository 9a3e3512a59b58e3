"""Cross-validation folds that keep related sequences together."""

import re

import numpy as np

from syntagma.base.arrays import Longs
from syntagma.base.errors import InputError, warn
from syntagma.corpus import Corpus
from syntagma.language_model.relatives import related_groups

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
    groups = related_groups(corpus)
    if groups.max() + 1 < folds or np.bincount(groups).max() > (1 - 1 / folds) * len(corpus):
        warn(
            f"{corpus.source}: too many sequences are related to keep relatives in one fold. They "
            "are split at random, so held-out figures describe sequences as alike as these."
        )
        groups = np.arange(len(corpus))
    return _balance(groups, np.zeros_like(groups) if labels is None else labels, folds, seed)


def _balance(groups: Longs, labels: Longs, folds: int, seed: int) -> Longs:
    """Each group, largest first, goes to the fold that has least of its labels so far."""
    members = np.zeros((groups.max() + 1, labels.max() + 1))
    np.add.at(members, (groups, labels), 1)
    order = np.random.default_rng(seed).permutation(len(members))
    loads, chosen = np.zeros((folds, members.shape[1])), np.zeros(len(members), np.int64)
    for group in order[np.argsort(-members[order].sum(axis=1), kind="stable")]:
        chosen[group] = np.argmin(loads @ members[group] + loads.sum(axis=1) / (len(groups) + 1))
        loads[chosen[group]] += members[group]
    return chosen[groups]
