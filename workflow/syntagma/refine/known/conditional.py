"""Conditional training: make each known structure likely given its sequence.

Counting alone also fits the sequences themselves, and so learns what the training families happen
to be made of. This is Adam on the logits of the grammar's tables, held near their counted values.
"""

import math
from dataclasses import replace
from itertools import chain

import numpy as np

from syntagma.base.progress import progress
from syntagma.chart import expected_counts
from syntagma.grammar import Grammar
from syntagma.grammar.ties import choices_of
from syntagma.refine.known.derivations import Derivations

LONGEST = 350  # longer sequences would take most of the time
BATCH = 16
PASSES = 2
RATE = 0.05
STIFFNESS = 5.0  # the precision of the Gaussian prior on each logit
_MOMENTUM, _MEMORY, _FLOOR = 0.9, 0.99, 0.3


def conditionally_trained(grammar: Grammar, known: Derivations, seed: int) -> Grammar:
    corpus, choices = known.corpus, choices_of(grammar)
    usable, random = np.flatnonzero(corpus.lengths <= LONGEST), np.random.default_rng(seed)
    if not len(usable):
        return grammar
    per_pass = math.ceil(len(usable) / BATCH)
    passes = (np.array_split(random.permutation(usable), per_pass) for _ in range(PASSES))
    batches = list(chain.from_iterable(passes))
    counted = choices.shares(choices.counts(grammar.probabilities))
    shift, mean, square = np.zeros((3, len(counted)))
    for step, batch in enumerate(progress(batches, "conditional training"), 1):
        shares = choices.shares(counted * np.exp(shift))
        current = replace(grammar, probabilities=choices.probabilities(shares))
        anyhow = expected_counts(current, corpus.take(batch)).productions
        surplus = choices.counts(known.uses(current, batch) - anyhow)
        # Through the softmax: an option gains only what it has beyond its share.
        slope = surplus - shares * np.bincount(choices.tables, surplus)[choices.tables]
        slope -= STIFFNESS * shift / per_pass
        mean += (1 - _MOMENTUM) * (slope - mean)
        square += (1 - _MEMORY) * (slope**2 - square)
        scale = np.sqrt(square / (1 - _MEMORY**step)) + _FLOOR
        shift += RATE * (1 - step / (len(batches) + 1)) * mean / (1 - _MOMENTUM**step) / scale
    shares = choices.shares(counted * np.exp(shift))
    return replace(grammar, probabilities=choices.probabilities(shares))
