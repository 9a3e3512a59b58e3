"""Discriminative training: move the probabilities so as to tell positives from negatives."""

from dataclasses import replace

import numpy as np
from scipy.optimize import minimize, minimize_scalar
from scipy.special import expit

from syntagma.base.arrays import Floats, Longs
from syntagma.chart import expected_counts
from syntagma.corpus import Corpus, concatenate
from syntagma.grammar import Grammar
from syntagma.grammar.ties import choices_of
from syntagma.refine.fitting import extract
from syntagma.refine.settings import Settings

SLOPE = 0.35  # nats of class log-odds for each bit of score
STIFFNESS = 3.0  # the precision of a Gaussian prior that holds log probabilities near EM's
ITERATIONS = 6


def logistic_loss(bits: Floats, signs: Floats, threshold: float) -> Floats:
    """Minus the log probability of each class (`signs` of 1 and -1), given its score."""
    return np.logaddexp(0, -signs * SLOPE * (bits - threshold))


def best_threshold(bits: Floats, signs: Floats) -> float:
    bounds = bits.min() - 1, bits.max() + 1
    return float(minimize_scalar(lambda t: logistic_loss(bits, signs, t).sum(), bounds=bounds).x)


def _labelled(
    grammar: Grammar, positives: Corpus, negatives: Corpus, settings: Settings
) -> tuple[Corpus, Floats, Floats]:
    """The modelled part, score and sign of each sequence that has a score."""
    parts, bits = extract(grammar, concatenate([positives, negatives]), settings)
    signs = np.repeat([1.0, -1.0], [len(positives), len(negatives)])
    found = np.isfinite(bits)
    return parts.take(found), bits[found], signs[found]


def _parameters(grammar: Grammar) -> tuple[Longs, Longs, Floats]:
    """Rows of the options that each production takes, and each option's table and share of it."""
    if not grammar.ties:
        return np.arange(len(grammar))[None], grammar.lhs.astype(np.int64), grammar.probabilities
    choices = choices_of(grammar)
    return choices.options, choices.tables, choices.shares(choices.counts(grammar.probabilities))


def discriminate(
    grammar: Grammar, positives: Corpus, negatives: Corpus, settings: Settings
) -> Grammar:
    """A few steps of L-BFGS on the logistic loss, with the subsequences held fixed."""
    parts, bits, signs = _labelled(grammar, positives, negatives, settings)
    if len(set(signs)) < 2:
        return grammar
    whole = replace(settings, local=False, log_odds=False)
    offset = bits - extract(grammar, parts, whole)[1]
    options, tables, first_shares = _parameters(grammar)

    def shares(shift: Floats) -> Floats:
        weights = first_shares * np.exp(shift)
        return weights / np.bincount(tables, weights)[tables]

    def moved(shift: Floats) -> Grammar:
        return grammar.with_weights(shares(shift)[options].prod(axis=0))

    def loss_and_gradient(point: Floats) -> tuple[float, Floats]:
        shift, threshold = point[:-1], point[-1] / SLOPE
        current = moved(shift)
        scores = extract(current, parts, whole)[1] + offset
        pull = expit(-signs * SLOPE * (scores - threshold))
        pulled = replace(parts, weights=pull)
        uses = (
            expected_counts(current, pulled.take(signs > 0)).productions
            - expected_counts(current, pulled.take(signs < 0)).productions
        )
        # Through the softmax: an option gains only what it has beyond its share.
        taken = np.bincount(options.ravel(), np.tile(uses, len(options)))
        surplus = taken - shares(shift) * np.bincount(tables, taken)[tables]
        gradient = np.append(STIFFNESS * shift - SLOPE / np.log(2) * surplus, signs @ pull)
        penalty = STIFFNESS * float(shift @ shift) / 2
        return float(logistic_loss(scores, signs, threshold).sum()) + penalty, gradient

    start = np.append(np.zeros(len(tables)), SLOPE * best_threshold(bits, signs))
    limit = {"maxiter": ITERATIONS}
    best = minimize(loss_and_gradient, start, jac=True, method="L-BFGS-B", options=limit)
    return moved(best.x[:-1])
