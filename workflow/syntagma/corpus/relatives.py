"""Equal or related sequences, which must not fall on both sides of a split."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from syntagma.base.arrays import Longs
from syntagma.base.errors import warn
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus

# Sequences that share a run this long are related. Text is related only by being the same.
SHARED_RUN = {"dna": 20, "rna": 20, "protein": 12}
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # for the hash of a run


def hold_out_groups(corpus: Corpus, count: float, seed: int) -> tuple[Corpus, Corpus]:
    """The rest of the corpus, and random groups of relatives with up to `count` sequences in all.

    At least one group is held out, unless every sequence is the same.
    """
    groups = separable_groups(corpus, len(corpus) - count)
    sizes = np.bincount(groups)
    held, room = np.zeros(len(sizes), bool), np.ceil(count)
    for group in np.random.default_rng(derive(seed, "held out")).permutation(len(sizes)):
        if sizes[group] <= room:
            held[group], room = True, room - sizes[group]
    if not held.any():
        held[sizes.argmin()] = True
    if held.all():
        held[sizes.argmax()] = False
    return corpus.take(~held[groups]), corpus.take(held[groups])


def balanced_folds(groups: Longs, folds: int, seed: int, labels: Longs | None = None) -> Longs:
    """Each group, largest first, goes to the fold that has least of its labels so far."""
    labels = np.zeros_like(groups) if labels is None else labels
    members = np.zeros((groups.max() + 1, labels.max() + 1))
    np.add.at(members, (groups, labels), 1)
    order = np.random.default_rng(seed).permutation(len(members))
    loads, chosen = np.zeros((folds, members.shape[1])), np.zeros(len(members), np.int64)
    for group in order[np.argsort(-members[order].sum(axis=1), kind="stable")]:
        chosen[group] = np.argmin(loads @ members[group] + loads.sum(axis=1) / (len(groups) + 1))
        loads[chosen[group]] += members[group]
    return chosen[groups]


def separable_groups(corpus: Corpus, largest: float, fewest: int = 1) -> Longs:
    """Groups of relatives; or of closer ones, with a warning, if those are too large or too few."""

    def is_usable(groups: Longs) -> bool:
        return bool(np.bincount(groups).max() <= largest and groups.max() + 1 >= fewest)

    groups = related_groups(corpus)
    if is_usable(groups):
        return groups
    too_many = f"{corpus.source}: too many sequences are related to keep relatives on one side."
    run = SHARED_RUN.get(corpus.kind, 0)
    for width in (2 * run, 4 * run):
        fits = 0 < width <= corpus.lengths.min() / 1.5
        if fits and is_usable(closer := related_groups(corpus, width)):
            warn(f"{too_many} Only those that share {width} letters in a row are.")
            return closer
    copies = np.unique(corpus.first_copies(), return_inverse=True)[1]
    if copies.max() <= groups.max():
        return groups
    warn(f"{too_many} Only copies are, so held-out figures describe sequences as alike as these.")
    return copies


def related_groups(corpus: Corpus, width: int | None = None) -> Longs:
    """Connected groups of sequences that are equal or share a long run, not a mere repeat."""
    left, right = np.arange(len(corpus)), corpus.first_copies()
    width = width or SHARED_RUN.get(corpus.kind)
    if width and len(corpus.tokens) >= width:
        owners, runs = _runs(corpus, width)
        _, first, inverse = np.unique(runs, return_index=True, return_inverse=True)
        left, right = np.append(left, owners), np.append(right, owners[first][inverse])
    graph = coo_array((np.ones(len(left), bool), (left, right)), shape=(len(corpus),) * 2)
    return connected_components(graph, directed=False)[1].astype(np.int64)


def _runs(corpus: Corpus, width: int) -> tuple[Longs, np.ndarray]:
    """The sequence and the hash of each window of three or more different plain letters."""
    letters = 4 if corpus.is_nucleotide else 20
    windows = sliding_window_view(corpus.tokens, width)
    codes, present = np.zeros(len(windows), np.uint64), np.zeros(len(windows), np.uint64)
    for column in windows.T:
        codes = codes * _MIXER + column.astype(np.uint64)
        present |= np.uint64(1) << column.astype(np.uint64)
    owners = corpus.owners
    whole = owners[: len(windows)] == owners[width - 1 :]
    kept = whole & (present < 1 << letters) & (np.bitwise_count(present) >= 3)
    return owners[: len(windows)][kept], codes[kept]
