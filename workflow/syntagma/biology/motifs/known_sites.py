"""Motifs against known binding sites (Solan 2006, section 4.2.2.2.2), given as JASPAR matrices."""

import io
import re
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from syntagma.base.arrays import Floats, Longs
from syntagma.base.errors import InputError
from syntagma.base.files import PathLike, read_text
from syntagma.biology.motifs.background import Background
from syntagma.biology.motifs.index import WordIndex
from syntagma.biology.motifs.study_kernel import matrix_scores
from syntagma.corpus.relatives import balanced_folds

MATCH_RATE = 1e-4  # this share of all positions, the best, are a matrix's matches
SITES = 30  # drawn from each matrix's matches; the thesis had 29 a regulator
SHORTEST = 6  # letters of a motif that can account for a site
RECOVERED = 0.7  # the share of a matrix's best score that a motif must reach
FOLDS = 5


class Matrix(NamedTuple):
    """`odds[column, base]` is in bits against the background."""

    name: str
    odds: Floats


class KnownSites(NamedTuple):
    words: list[bytes]
    matrices: Longs


def read_matrices(path: PathLike, frequencies: Floats) -> list[Matrix]:
    from Bio import motifs

    text = read_text(path)
    try:
        records = list(motifs.parse(io.StringIO(text), "jaspar"))
    except Exception:  # Biopython raises a bare one for rows of unequal length.
        records = []
    # Biopython passes over a matrix that lacks a row.
    if not records or len(records) < len(re.findall(r"^\s*>", text, re.MULTILINE)):
        raise InputError(
            f"{path} is not in JASPAR's format. Each matrix is a line '>ID NAME' and four lines "
            "such as 'A [ 0 9 4 ]'."
        )
    matrices = []
    for record in records:
        counts = np.array([record.counts[base] for base in "ACGT"]).T
        if not (
            counts.size and 0 <= counts.min() <= counts.max() < np.inf and counts.any(axis=1).all()
        ):
            raise InputError(
                f"{path}, matrix '{record.name}': a column is empty or has a negative count. "
                "Give counts or frequencies, not log-odds."
            )
        shares = 0.98 * counts / counts.sum(axis=1, keepdims=True) + 0.02 * frequencies
        matrices.append(Matrix(record.name, np.log2(shares / frequencies)))
    return matrices


def random_words(like: Sequence[bytes], background: Background, seed: int) -> list[bytes]:
    """For each word, one of the same length whose letters have the background's frequencies."""
    ends = np.cumsum([0, *map(len, like)])
    frequencies = background.frequencies
    codes = np.random.default_rng(seed).choice(len(frequencies), ends[-1], p=frequencies)
    text = codes.astype(np.uint8).tobytes()
    return [text[start:end] for start, end in pairwise(ends)]


def first_recovery(words: Sequence[bytes], matrices: Sequence[Matrix]) -> list[int | None]:
    """For each matrix, the index of the first word that recovers it.

    The word, on either strand, must overlap the matrix with half its letters or more.
    """
    found: list[int | None] = []
    codes = [np.frombuffer(word, np.uint8) for word in words]
    lengths = np.array([len(word) for word in words], int)
    padded = np.full((len(words), lengths.max(initial=1)), 4)
    for row, word in zip(padded, codes):
        row[: len(word)] = word
    for _, odds in matrices:
        recovers = np.zeros(len(words), bool)
        for strand in (odds, odds[::-1, ::-1]):
            table = np.pad(strand, ((0, 0), (0, 1)))
            for shift in range(1 - len(odds), padded.shape[1]):
                places = np.arange(max(shift, 0), min(shift + len(odds), padded.shape[1]))
                scores = table[places - shift, padded[:, places]].sum(axis=1)
                overlaps = (padded[:, places] < 4).sum(axis=1)
                recovers |= (scores >= RECOVERED * odds.max(axis=1).sum()) & (
                    2 * overlaps >= lengths
                )
        found.append(int(recovers.argmax()) if recovers.any() else None)
    return found


def draw_sites(index: WordIndex, matrices: Sequence[Matrix], seed: int) -> KnownSites:
    """A random few of each matrix's best matches outside copies, standing in for mapped sites."""
    rng, words, labels = np.random.default_rng(seed), [], []
    matches = max(SITES, round(MATCH_RATE * len(index.text)))
    for label, (_, odds) in enumerate(matrices):
        table = np.pad(odds, ((0, 0), (0, 1)), constant_values=-np.inf)
        # Processors differ in a logarithm's last bit, which must not decide between equal matches.
        scores = matrix_scores(index.suffixes.text, index.copied, table).round(6)
        sample = np.sort(scores[::16])  # a floor from a sample spares sorting every position
        above = np.flatnonzero((scores >= sample[-min(matches, len(sample))]) & (scores > 0))
        best = above[np.argsort(-scores[above], kind="stable")[:matches]]
        for start in rng.permutation(best)[:SITES]:
            words.append(index.text[start : start + len(odds)])
            labels.append(label)
    return KnownSites(words, np.array(labels, np.int64))


def compare_with_sites(
    words: Collection[bytes], sites: KnownSites, index: WordIndex, seed: int
) -> dict[str, float]:
    """Table 4.16's counts, the estimate of the number of regulators, and the 1-NN test."""
    motifs = {min(index.readings(word)) for word in words if len(word) >= SHORTEST}
    columns: dict[bytes, int] = {}
    contents = [
        {columns.setdefault(part, len(columns)) for part in _parts(site, index) if part in motifs}
        for site in sites.words
    ]
    vectors = csr_array(
        (
            np.ones(sum(map(len, contents)), np.float32),
            [column for held in contents for column in sorted(held)],
            np.cumsum([0, *map(len, contents)]),
        ),
        shape=(len(contents), max(len(columns), 1)),
    )
    distinct = dict(zip(sites.words, contents))
    copies = np.unique([min(index.readings(word)) for word in sites.words], return_inverse=True)[1]
    regulators = len(np.unique(sites.matrices))
    return {
        "motifs": len(motifs),
        "sites": len(distinct),
        "accounted": float(np.mean([bool(held) for held in distinct.values()])),
        "included": len(columns),
        "estimated_regulators": len(motifs) * regulators / len(columns) if columns else np.nan,
        **_nearest_neighbour(vectors, sites.matrices, copies, seed),
    }


def _parts(site: bytes, index: WordIndex) -> list[bytes]:
    return [
        min(index.readings(site[start:end]))
        for start in range(len(site))
        for end in range(start + SHORTEST, len(site) + 1)
    ]


def _nearest_neighbour(
    vectors: csr_array, labels: Longs, copies: Longs, seed: int
) -> dict[str, float]:
    """Each fifth of the sites takes the matrix of its nearest site in the rest; ties at random.

    Sites with the same number in `copies` are the same word, and share a fifth.
    """
    from sklearn.metrics import multilabel_confusion_matrix, pairwise_distances_argmin

    order = np.random.default_rng(seed).permutation(len(labels))
    folds, predicted = balanced_folds(copies, FOLDS, seed), np.empty_like(labels)
    for fold in np.unique(folds):
        held = folds[order] == fold
        test, train = order[held], order[~held]
        predicted[test] = labels[train[pairwise_distances_argmin(vectors[test], vectors[train])]]
    (tn, fp), (fn, tp) = multilabel_confusion_matrix(labels, predicted).transpose(1, 2, 0)
    return {
        "sensitivity": float(np.mean(tp / (tp + fn))),
        "specificity": float(np.mean(tn / np.maximum(tn + fp, 1))),
    }
