"""Running a learner on a batch of splits and parts, and measuring what it learns."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from syntagma import chart
from syntagma.base.arrays import Floats
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.evaluate.teacher import precision
from syntagma.experiments.induction.exhibits import exhibits
from syntagma.experiments.induction.learner import Assessed, Draft, Learned, Learner
from syntagma.experiments.induction.splits import Split, Splits
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar

if TYPE_CHECKING:
    import pandas as pd

_LEAST_SAMPLE = 20  # Generated sentences for the precision of one learner in a large cohort.


class HeldOut(NamedTuple):
    """`bits` is -inf for a rejected sequence; against a teacher it is 0 for an accepted one."""

    bits: Floats
    lengths: Floats
    weights: Floats
    background: Floats  # Each sequence's bits under the training set's token frequencies.


class Run(NamedTuple):
    split: int
    cost: float
    seconds: float
    metrics: dict[str, float]
    test: HeldOut | None
    negatives: HeldOut | None
    grammar: Grammar | None
    tables: dict[str, pd.DataFrame]


def run_batch(learner: Learner, variant: Variant, units: Sequence[int]) -> Iterator[Run]:
    """Unit u is part u % parts of split u // parts."""
    splits, parts = Splits(variant), learner.parts(variant)
    for index, group in groupby(units, lambda unit: unit // parts):
        split = splits[index]
        numbers = [unit % parts for unit in group]
        for rivals in [[part] for part in numbers] if learner.cohort else [numbers]:
            started = time.process_time()
            part, learned = _cheapest(learner, variant, split, rivals)
            seconds = time.process_time() - started
            grammar, metrics = learned.grammar, dict(learned.metrics)
            metrics["rules"] = len(grammar)
            if split.test is not None:
                seed = derive(split.seed, "assess", part if learner.cohort else 0)
                assessed = Assessed(
                    variant, grammar, split.training, split.test, splits.teacher, seed
                )
                metrics |= _precision(assessed, parts if learner.cohort else 1)
                metrics |= learner.assess(assessed)
            saved = index == 0 and (part < variant["saved"] or not learner.cohort)
            shown = saved and not (learner.cohort and part)
            yield Run(
                index,
                learned.cost,
                seconds,
                metrics,
                _held_out(grammar, split.training, split.test, scored=splits.teacher is None),
                _held_out(grammar, split.training, split.negatives, scored=True),
                grammar if saved else None,
                {**learned.tables, **exhibits(grammar, split.training)} if shown else {},
            )


def _cheapest(
    learner: Learner, variant: Variant, split: Split, parts: list[int]
) -> tuple[int, Learned]:
    seed = derive(split.seed, "learn")
    attempts = ((part, learner.learn(split.training, variant, part, seed)) for part in parts)
    part, best = min(attempts, key=lambda attempt: attempt[1].cost)
    return part, best.finish() if isinstance(best, Draft) else best


def _precision(assessed: Assessed, learners: int) -> dict[str, float]:
    if assessed.teacher is None:
        return {}
    variant = assessed.variant
    size = max(_LEAST_SAMPLE, math.ceil(variant["test_sentences"] / learners))
    grammars = assessed.grammar, assessed.teacher
    return {"precision": precision(*grammars, size, assessed.seed, variant["max_length"])}


def _held_out(
    grammar: Grammar, training: Corpus, test: Corpus | None, scored: bool
) -> HeldOut | None:
    if test is None:
        return None
    bits = (
        chart.score(grammar, test) if scored else np.where(chart.accepts(grammar, test), 0, -np.inf)
    )
    counts = np.bincount(training.tokens, minlength=len(training.vocabulary))
    seen = dict(zip(training.vocabulary, counts))
    if training.is_nucleotide and test.is_nucleotide:
        seen[test.vocabulary[3]] = counts[3]
    smoothed = np.array([seen.get(word, 0) + 1 for word in test.vocabulary])
    token_bits = np.log2(smoothed / (counts.sum() + len(counts)))[test.tokens]
    background = np.diff(np.append(0.0, np.cumsum(token_bits))[test.offsets])
    return HeldOut(bits, test.lengths.astype(float), test.weights, background)
