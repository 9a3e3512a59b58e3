"""What a refinement holds out, and how it judges grammars on that."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.corpus import Corpus, concatenate
from syntagma.corpus.relatives import balanced_folds, hold_out_groups, separable_groups
from syntagma.grammar import Grammar
from syntagma.refine.discriminate import best_threshold, discriminate, logistic_loss
from syntagma.refine.fitting import extract
from syntagma.refine.settings import Settings

FOLDS = 5
LEAST_AUC_GAIN = 0.002  # for any change to count as better
IMPOSSIBLE = -1000.0  # the bits of a sequence with no parse, so that the rest still count


class Fold(NamedTuple):
    training: Corpus
    held_out: Corpus


def first_fold(corpus: Corpus, seed: int) -> Fold:
    return Fold(*hold_out_groups(corpus, len(corpus) / FOLDS, seed))


def all_folds(corpus: Corpus, seed: int) -> list[Fold]:
    """Each sequence is held out once, with its relatives. Copies can leave fewer than FOLDS."""
    groups = separable_groups(corpus, (1 - 1 / FOLDS) * len(corpus), FOLDS)
    folds = balanced_folds(groups, FOLDS, seed)
    sides = [folds == fold for fold in np.unique(folds)]
    return [Fold(corpus.take(~held), corpus.take(held)) for held in sides if not held.all()]


def _bits(grammar: Grammar, corpus: Corpus, settings: Settings) -> Floats:
    return np.nan_to_num(extract(grammar, corpus, settings)[1], neginf=IMPOSSIBLE)


def _auc(positives: Floats, negatives: Floats) -> float:
    """The chance that a positive outscores a negative; a tie counts half."""
    ordered = np.sort(negatives)
    below = np.searchsorted(ordered, positives, "left")
    below_or_tied = np.searchsorted(ordered, positives, "right")
    return float((below + below_or_tied).mean() / 2 / len(negatives))


def measure(
    grammars: Sequence[Grammar],
    folds: Sequence[Fold],
    negatives: Corpus | None,
    settings: Settings,
) -> tuple[float, float | None]:
    """The mean bits of the held-out sequences, each under its fold's grammar, and their AUC.

    Negatives lend a grammar only their composition, so each fold is set against all of them.
    """
    bits = [_bits(grammar, fold.held_out, settings) for grammar, fold in zip(grammars, folds)]
    weights = np.concatenate([fold.held_out.weights for fold in folds])
    mean = round(float(np.average(np.concatenate(bits), weights=weights)), 4)
    if negatives is None:
        return mean, None
    areas = [_auc(own, _bits(grammar, negatives, settings)) for grammar, own in zip(grammars, bits)]
    return mean, round(float(np.average(areas, weights=[len(own) for own in bits])), 4)


def discrimination_helps(
    grammars: Sequence[Grammar], folds: Sequence[Fold], negatives: Corpus, settings: Settings
) -> bool:
    """Whether it raises the held-out AUC, and lowers the logistic loss by two standard errors."""
    gains, rises = [], []
    for grammar, ours, theirs in zip(grammars, folds, all_folds(negatives, settings.seed)):
        signs = np.repeat([1.0, -1.0], [len(ours.held_out), len(theirs.held_out)])
        held_out = concatenate([ours.held_out, theirs.held_out])
        sharp = discriminate(grammar, ours.training, theirs.training, settings)
        before, after = (_bits(candidate, held_out, settings) for candidate in (grammar, sharp))
        gains.append(_losses(before, signs) - _losses(after, signs))
        areas = [_auc(bits[signs > 0], bits[signs < 0]) for bits in (before, after)]
        rises.append(areas[1] - areas[0])
    if not gains:
        return False
    gain = np.concatenate(gains)
    is_sure = gain.mean() > 2 * gain.std() / np.sqrt(len(gain))
    return bool(is_sure and np.mean(rises) > LEAST_AUC_GAIN)


def _losses(bits: Floats, signs: Floats) -> Floats:
    """A sequence with no parse has none under either grammar, and is given no loss."""
    found, losses = bits > IMPOSSIBLE, np.zeros(len(bits))
    if len(set(signs[found])) == 2:
        bits, signs = bits[found], signs[found]
        losses[found] = logistic_loss(bits, signs, best_threshold(bits, signs))
    return losses
