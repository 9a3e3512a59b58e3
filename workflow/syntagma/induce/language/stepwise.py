"""Stepwise EM (Liang & Klein 2009) for a factored grammar, from random weights."""

from collections.abc import Callable, Sequence

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.chart.factored.kernels import FactoredResults, Reals
from syntagma.chart.factored.sums import FactoredSums, Matrices, padded
from syntagma.induce.language.classes import Classing
from syntagma.induce.language.prepared import by_length

BATCH = 32
MOST_PASSES = 20
FIRST_STEP, LAST_STEP = 0.2, 0.01
SETTLING = 0.4  # the last part of the batches, over which the step falls
SPREAD = 1.0  # of the logs of the first weights
STRAYING = 0.06  # the first weight of a common word in the classes that are not its own
FLOOR = 1e-7  # added to every count at every step


def _drawn(size: int, count: int, random: np.random.Generator) -> Longs:
    """Enough sentences for `count` batches, from one permutation after another."""
    passes = min(-(-count * BATCH // max(size, 1)), MOST_PASSES)
    return np.concatenate([random.permutation(size) for _ in range(passes)])[: count * BATCH]


def _cut(drawn: Longs) -> list[Longs]:
    return np.array_split(drawn, -(-len(drawn) // BATCH)) if len(drawn) else []


def batches(size: int, count: int, random: np.random.Generator) -> list[Longs]:
    """Up to `count` batches of the numbers below `size`."""
    return _cut(_drawn(size, count, random))


def even_batches(lengths: Longs, count: int, random: np.random.Generator) -> list[Longs]:
    """About `count` batches of one length each, in random order, as indices into `lengths`."""
    cut = [
        part
        for same in by_length(lengths, _drawn(len(lengths), count, random))
        for part in _cut(same)
    ]
    return [cut[k] for k in random.permutation(len(cut))]


def _steps(count: int) -> Floats:
    falling = np.clip((np.linspace(0, 1, count) - 1) / SETTLING + 1, 0, 1)
    return FIRST_STEP * (LAST_STEP / FIRST_STEP) ** falling


def _first_counts(classing: Classing, size: int, random: np.random.Generator) -> Matrices:
    """The last phrase is left empty: it becomes the one that takes what the others cannot."""
    shares = (classing.uses + 0.1) / (classing.uses + 0.1).sum()
    emissions = np.zeros((len(shares), padded(classing.size)))
    emissions[np.arange(len(shares)), classing.homes] = shares
    of_class = emissions.sum(axis=0)
    emissions[classing.size :] += STRAYING * np.outer(shares[classing.size :], of_class)
    of_phrase = np.append(np.full(size - 1, 1 / size), 0)
    children = np.append(of_phrase, of_class)
    slots = children[:, None] * np.exp(SPREAD * random.standard_normal((len(children), 2 * size)))
    root = np.append(of_phrase, np.zeros_like(of_class))
    tables = root, 20 * slots / slots.sum(), 10 * emissions
    return Matrices._make(table.astype(np.float32) for table in tables)


def _normalised(counts: Reals) -> Reals:
    return counts / np.maximum(counts.sum(axis=0), FLOOR**2)


def fit(
    classing: Classing,
    phrases: int,
    expect: Callable[[FactoredSums, Longs], FactoredResults],
    order: Sequence[Longs],
    random: np.random.Generator,
) -> Matrices:
    """The expected counts of a sentence, as a running mean over the batches of `order`."""
    counts = _first_counts(classing, phrases, random)
    floors = [np.where(table > 0, np.float32(FLOOR), np.float32(0)) for table in counts]
    for batch, step in zip(order, _steps(len(order)).tolist()):
        sums = FactoredSums(Matrices._make(map(_normalised, counts)))
        slopes = sums.slopes(expect(sums, batch))
        for table, probabilities, slope, floor in zip(counts, sums.matrices, slopes, floors):
            table *= 1 - step * len(batch) / BATCH
            table += step / BATCH * probabilities * slope + floor
    return counts
