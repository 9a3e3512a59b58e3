"""Interpolated modified Kneser-Ney smoothing (Chen & Goodman 1998), over any chain of contexts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.language_model.text import ABSENT, Text

FALLBACK_DISCOUNTS = (0.0, 0.5, 1.0, 1.5)


class Level(NamedTuple):
    """The contexts of one length, and the outcomes seen after them."""

    contexts: Longs
    events: Longs
    discounted: Floats
    backoff: Floats


def discounts(counts: Longs) -> Floats:
    """What is taken from a count of 0, 1, 2, and 3 or more, from the counts of counts."""
    times = np.bincount(np.minimum(counts, 5), minlength=6)[1:5]
    if times[:3].all():
        count = np.arange(1, 4)
        taken = count - (count + 1) * times[0] / (times[0] + 2 * times[1]) * times[1:] / times[:3]
        if (taken > 0).all():
            return np.append(0.0, taken)
    return np.array(FALLBACK_DISCOUNTS)


def pair(first: Longs, second: Ints) -> Longs:
    return (first << 32) | second


class BackoffChain:
    """P(outcome | features), backing off by forgetting the last feature first, down to the first.

    A later feature may be ABSENT, as before the start of a sentence; the chain stops there.
    """

    def __init__(self, outcomes: Ints, features: Sequence[Ints]) -> None:
        self.levels: list[Level] = []
        rows = np.arange(len(outcomes))
        context, contexts = pd.factorize(features[0].astype(np.int64))
        event, events = pd.factorize(pair(context, outcomes))
        for feature in features[1:]:
            goes_on = feature[rows] != ABSENT
            rows = rows[goes_on]
            context, longer_contexts = pd.factorize(pair(context[goes_on], feature[rows]))
            longer_event, longer_events = pd.factorize(pair(context, outcomes[rows]))
            shortened = np.empty(len(longer_events), dtype=np.int64)
            shortened[longer_event] = event[goes_on]
            # An event counts once for each distinct extension, or each time if it has none.
            self._add_level(contexts, events, np.concatenate([shortened, event[~goes_on]]))
            contexts, event, events = longer_contexts, longer_event, longer_events
        self._add_level(contexts, events, event)

    def _add_level(self, contexts: Longs, events: Longs, occurrences: Longs) -> None:
        counts = np.bincount(occurrences, minlength=len(events))
        taken = discounts(counts)[np.minimum(counts, 3)]
        context = events >> 32
        totals = np.bincount(context, counts)
        discounted = (counts - taken) / totals[context]
        backoff = np.bincount(context, taken) / totals
        self.levels.append(Level(contexts, events, discounted, backoff))

    @property
    def parameters(self) -> int:
        return sum(len(level.events) for level in self.levels)

    def predict(self, outcomes: Ints, features: Sequence[Ints], base: Floats | float) -> Floats:
        """`base` is each outcome's probability when the chain knows nothing."""
        probabilities = np.zeros(len(outcomes)) + base
        rows = np.arange(len(outcomes))
        context = np.zeros(len(rows), dtype=np.int64)
        for level, feature in zip(self.levels, features, strict=True):
            context = pd.Index(level.contexts).get_indexer(pair(context, feature[rows]))
            rows, context = rows[context >= 0], context[context >= 0]
            if not len(rows):
                break
            event = pd.Index(level.events).get_indexer(pair(context, outcomes[rows]))
            seen = np.where(event >= 0, level.discounted[event], 0.0)
            probabilities[rows] = seen + level.backoff[context] * probabilities[rows]
        return probabilities


class KneserNey:
    """The n-gram model of a given order."""

    def __init__(self, training: Text, order: int) -> None:
        self.order = order
        self.chain = BackoffChain(training.words, self._history(training))
        self.parameters = self.chain.parameters

    def _history(self, text: Text) -> list[Ints]:
        return [np.zeros_like(text.words), *map(text.before, range(1, self.order))]

    def predict(self, text: Text) -> Floats:
        return self.chain.predict(text.words, self._history(text), 1 / text.vocabulary.outcomes)
