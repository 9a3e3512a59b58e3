"""Latent splits, and MERGE for those that explain little (Petrov et al. 2006)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import entry_kernel
from syntagma.chart.latent.forest import SUBTYPES, Forest, Singles, Vectors
from syntagma.induce.treebank.binary import LEFT, PARENT, RIGHT
from syntagma.induce.treebank.fitting import summed
from syntagma.induce.treebank.model import RULE, Member

LEAST_TO_SPLIT = 10  # uses
NOISE = 0.6  # the most by which a half differs from the even share, as a part of it
MERGED = 0.5  # of a round's splits
LEAST_GAIN = 10.0  # bits, for a split that stays


class Twins(NamedTuple):
    """[category, subtype]: the subtype that was split from it, or -1; and its share of the two."""

    twins: Longs
    shares: Floats


def split(member: Member, random: np.random.Generator) -> tuple[Member, Longs]:
    """Each category's most used subtypes in two nearly equal halves, as far as there is room.

    Also gives, by [category, subtype], the subtype that was split from it, or -1.
    """
    paths, twins = [list(each) for each in member.paths], np.full(member.uses.shape, -1)
    for category, uses in enumerate(member.uses[1:], 1):
        own = paths[category]
        for subtype in np.argsort(-uses, kind="stable")[: SUBTYPES - len(own)].tolist():
            if uses[subtype] >= LEAST_TO_SPLIT:
                twins[category, subtype] = len(own)
                own.append(own[subtype] + "1")
                own[subtype] += "0"
    rows, counts = member.rows, member.counts
    for side in (LEFT, RIGHT):
        categories = member.sides[side, rows[RULE]]
        others = np.where(categories >= 0, twins[categories, rows[side]], -1)
        counts = counts * np.where(others >= 0, 0.5, 1).astype(np.float32)[:, None]
        copies = rows[:, others >= 0]
        copies[side] = others[others >= 0]
        rows, counts = np.hstack([rows, copies]), np.vstack([counts, counts[others >= 0]])
    counts = _halved(counts, twins[member.sides[PARENT, rows[RULE]]], random)
    word_counts = _halved(member.word_counts, twins[member.lexicon.tags], random)
    return replace(member, paths=paths, word_counts=word_counts).with_rows(rows, counts), twins


def _halved(counts: Singles, twins: Longs, random: np.random.Generator) -> Singles:
    rows, columns = ((twins >= 0) & (counts > 0)).nonzero()
    moved = counts[rows, columns] * (1 + random.uniform(-NOISE, NOISE, len(rows))) / 2
    halved = counts.copy()
    halved[rows, columns] -= moved
    halved[rows, twins[rows, columns]] = moved
    return halved


@entry_kernel
def _add_gains(
    symbols: Ints, weights: Floats, vectors: Vectors, pairs: Twins, gains: Floats
) -> None:
    for node, category in enumerate(symbols):
        inside = vectors.inside[node * SUBTYPES : (node + 1) * SUBTYPES]
        outside = vectors.outside[node * SUBTYPES : (node + 1) * SUBTYPES]
        for first, second in enumerate(pairs.twins[category]):
            if second >= 0:
                share = pairs.shares[category, first]
                apart = inside[first] * outside[first] + inside[second] * outside[second]
                below = share * inside[first] + (1 - share) * inside[second]
                change = (below * (outside[first] + outside[second]) - apart) / weights[node]
                gains[category, first] -= weights[node] * np.log2(max(1 + change, 1e-6))


def split_gains(member: Member, twins: Longs, forests: Sequence[Forest]) -> Floats:
    """[category, subtype]: the bits lost by merging it with its twin, at one node at a time."""
    both = member.uses + np.take_along_axis(member.uses, twins, axis=1)
    pairs, gains = Twins(twins, member.uses / (both + 1e-30)), np.zeros(twins.shape)
    for forest, vectors in summed(member, forests):
        symbols = member.lexicon.tags[forest.leaves[:-1]].astype(np.int32)
        symbols[forest.leaves[:-1] < 0] = member.sides[PARENT, forest.rules]
        weights = np.repeat(forest.weights, np.diff(forest.roots, append=len(symbols)))
        _add_gains(symbols, weights, vectors, pairs, gains)
    return gains


def merged(member: Member, twins: Longs, gains: Floats) -> Member:
    """With the splits of least gain undone."""
    least = max(LEAST_GAIN, np.quantile(gains[twins >= 0], MERGED))
    targets, paths = np.tile(np.arange(SUBTYPES), (len(twins), 1)), []
    for category, own in enumerate(member.paths):
        undone = np.flatnonzero((twins[category] >= 0) & (gains[category] < least))
        targets[category, twins[category, undone]] = undone
        kept, numbers = np.unique(targets[category, : len(own)], return_inverse=True)
        targets[category, : len(own)] = numbers
        paths.append([own[k][:-1] if k in undone else own[k] for k in kept])
    rules, lefts, rights = member.rows
    parent, left, right = member.sides[:, rules]
    rows = np.stack([rules, targets[left, lefts], np.where(right >= 0, targets[right, rights], 0)])
    word_counts = _moved(member.word_counts, targets[member.lexicon.tags])
    counts = _moved(member.counts, targets[parent])
    return replace(member, paths=paths, word_counts=word_counts).with_rows(rows, counts)


def _moved(counts: Singles, targets: Longs) -> Singles:
    places = targets + SUBTYPES * np.arange(len(counts))[:, None]
    sums = np.bincount(places.ravel(), counts.ravel(), counts.size)
    return sums.reshape(counts.shape).astype(np.float32)
