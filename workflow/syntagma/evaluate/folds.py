"""Cross-validation folds that keep related sequences together."""

import re

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from syntagma.base.arrays import Longs
from syntagma.base.errors import InputError, warn
from syntagma.corpus import Corpus

# Sequences that share a run this long are related. Text is related only by being the same.
SHARED_RUN = {"dna": 20, "rna": 20, "protein": 12}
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


def related_groups(corpus: Corpus) -> Longs:
    """Connected groups of sequences that are equal or share a long run, not a mere repeat."""
    seen: dict[bytes, int] = {}
    left = np.arange(len(corpus))
    right = np.array(
        [seen.setdefault(corpus[index].tobytes(), index) for index in range(len(corpus))]
    )
    width = SHARED_RUN.get(corpus.kind)
    if width and len(corpus.tokens) >= width:
        owners, runs = _runs(corpus, width)
        _, first, inverse = np.unique(runs, return_index=True, return_inverse=True)
        left, right = np.append(left, owners), np.append(right, owners[first][inverse])
    graph = coo_array((np.ones(len(left), bool), (left, right)), shape=(len(corpus),) * 2)
    return connected_components(graph, directed=False)[1].astype(np.int64)


def _runs(corpus: Corpus, width: int) -> tuple[Longs, np.ndarray]:
    """The sequence and the code of each window of three or more different plain letters."""
    letters, bits = (4, 2) if corpus.is_nucleotide else (20, 5)
    windows = sliding_window_view(corpus.tokens, width)
    codes, present = np.zeros(len(windows), np.uint64), np.zeros(len(windows), np.uint64)
    for column in windows.T:
        codes = (codes << np.uint64(bits)) | column.astype(np.uint64)
        present |= np.uint64(1) << column.astype(np.uint64)
    owners = corpus.owners
    whole = owners[: len(windows)] == owners[width - 1 :]
    kept = whole & (present < 1 << letters) & (np.bitwise_count(present) >= 3)
    return owners[: len(windows)][kept], codes[kept]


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
