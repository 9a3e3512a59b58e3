"""The refinement loop: extract, fit, and change the structure (section 5)."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.base.errors import InputError, advice, warn
from syntagma.base.progress import progress
from syntagma.base.seeds import derive
from syntagma.chart import expected_counts
from syntagma.chart.background import terminal_frequencies
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.grammar.ties import estimated
from syntagma.refine.checkpoint import Checkpoint, Stage
from syntagma.refine.describe import Step, describe_expansion, describe_merger
from syntagma.refine.discriminate import discriminate
from syntagma.refine.fitting import extract, fit, pseudocounts, settle, training_parts
from syntagma.refine.held_out import (
    LEAST_AUC_GAIN,
    Fold,
    all_folds,
    discrimination_helps,
    first_fold,
    measure,
)
from syntagma.refine.heuristics import evidence
from syntagma.refine.moves import Expansion, Merger, best_expansion, best_merger, random_expansion
from syntagma.refine.operators import expand, merge
from syntagma.refine.result import Refinement
from syntagma.refine.settings import Settings, lasting_extras
from syntagma.refine.untying import untied_copy

MOST_STEPS = 100
PATIENCE = 5  # steps without a better held-out figure
FEWEST_TO_SPLIT = 20
FEWEST_FOR_ONE_FOLD = 100  # different sequences
LEAST_EVIDENCE = 3.0  # bits, for a move to be tried
LEAST_GAIN = 0.01  # held-out bits a sequence, for a step to count as better
COLUMNS = ("step", *Step._fields, "held_out_bits", "kept", "held_out_auc")


class _Plan(NamedTuple):
    """Searches that take their steps side by side, one on each training set.

    The first is the one reported. The last are those of the `folds`, which judge each step.
    """

    training_sets: list[Corpus]
    folds: list[Fold]
    negatives: Corpus | None  # to judge by AUC


def refine(
    grammar: Grammar,
    corpus: Corpus,
    settings: Settings,
    negatives: Corpus | None = None,
    checkpoint: Path | None = None,
) -> Refinement[Stage]:
    """Refine a grammar on a corpus. A run that finds its `checkpoint` goes on from there.

    The background is the negatives' composition. Without them it is the grammar's own, or else,
    for local refinement, the corpus's.
    """
    extras = lasting_extras(grammar)
    grammar = replace(grammar, extras=extras | ({"local": True} if settings.local else {}))
    if negatives is not None or (settings.local and not grammar.background):
        grammar = replace(grammar, background=terminal_frequencies(grammar, negatives or corpus))
    corpus = _modelled(grammar, corpus, settings)
    plan = _plan(corpus, negatives, settings)
    saved = Checkpoint(checkpoint, grammar, corpus, settings, plan.negatives)
    _search(saved, grammar, plan, settings)
    width = len(plan.training_sets)
    stages = saved.stages[::width]
    kept = _best(stages) if plan.folds else len(stages) - 1
    final = stages[kept].grammar
    if plan.training_sets[0] is not corpus:
        final = settle(final, stages[kept].prior, corpus, settings)
    by_fold = [stage.grammar for stage in saved.stages[kept * width + 1 : (kept + 1) * width]]
    helps = False
    if plan.negatives and discrimination_helps(by_fold, plan.folds, plan.negatives, settings):
        final, helps = discriminate(final, corpus, plan.negatives, settings), True
    return Refinement(final, stages, kept, helps, COLUMNS)


def _modelled(grammar: Grammar, corpus: Corpus, settings: Settings) -> Corpus:
    """The sequences that the grammar derives. No move changes which those are."""
    found = np.isfinite(extract(grammar, corpus, settings)[1])
    if found.all():
        return corpus
    first = corpus.place(int(found.argmin()))
    what = "any part of" if settings.local else "the whole of"
    if not found.any():
        local = "" if settings.local else advice("If it models only a part of each", "local")
        raise InputError(
            f"{first}: the grammar does not derive {what} this sequence, or of any other. "
            f"Check that the grammar is for this input.{local}"
        )
    warn(
        f"{first}: the grammar does not derive {what} this sequence. "
        f"{(~found).sum():,} of {len(corpus):,} are like that, and are left out."
    )
    return corpus.take(found)


def _plan(corpus: Corpus, negatives: Corpus | None, settings: Settings) -> _Plan:
    """Hold out nothing, one fifth, or each fifth in turn.

    One fifth alone is too noisy to judge by AUC, and in a small corpus also by likelihood.
    """
    different = len(corpus.distinct())
    if settings.steps is not None or different < FEWEST_TO_SPLIT:
        return _Plan([corpus], [], None)
    if negatives and len(negatives) < FEWEST_TO_SPLIT:
        negatives = None
    if not negatives and different >= FEWEST_FOR_ONE_FOLD:
        fold = first_fold(corpus, settings.seed)
        return _Plan([fold.training], [fold], None)
    folds = all_folds(corpus, settings.seed)
    return _Plan([corpus, *(fold.training for fold in folds)], folds, negatives)


def _best(stages: list[Stage]) -> int:
    """The last stage to beat the best before it. A MERGE right after the best need only tie."""
    best = 0
    for number, stage in enumerate(stages):
        simplifies = stage.step.move == "merge" and number == best + 1
        if _beats(stage, stages[best], simplifies):
            best = number
    return best


def _beats(stage: Stage, best: Stage, simplifies: bool) -> bool:
    """By AUC, if there is one. Where it has no room to rise and does not fall, by likelihood."""
    gain = (stage.held_out_bits or 0.0) - (best.held_out_bits or 0.0)
    is_likelier = gain > (-LEAST_GAIN if simplifies else LEAST_GAIN)
    if stage.held_out_auc is None or best.held_out_auc is None:
        return is_likelier
    rise = stage.held_out_auc - best.held_out_auc
    may_tie = simplifies or best.held_out_auc >= 1 - LEAST_AUC_GAIN
    return rise > LEAST_AUC_GAIN or (may_tie and rise >= 0 and is_likelier)


def _search(saved: Checkpoint, grammar: Grammar, plan: _Plan, settings: Settings) -> None:
    """Add a stage to each search until the steps are taken, none is left, or they stop helping."""
    training_sets = [training.distinct() for training in plan.training_sets]
    width, last = len(training_sets), MOST_STEPS if settings.steps is None else settings.steps
    for number in progress(range(len(saved.stages) // width, last + 1), "refining"):
        if number == 0:
            prior = grammar.probabilities
            fitted = (settle(grammar, prior, training, settings) for training in training_sets)
            stages = [Stage(start, prior, Step("fit")) for start in fitted]
        elif plan.folds and number - _best(saved.stages[::width]) > PATIENCE:
            return
        else:
            stages = saved.stages[-width:]
            for k, training in enumerate(training_sets):
                moved = _step(stages[k], training, settings, bool(plan.folds), number)
                if moved is None and k == 0:
                    return
                stages[k] = moved or stages[k]
        if plan.folds:
            grammars = [stage.grammar for stage in stages[-len(plan.folds) :]]
            bits, auc = measure(grammars, plan.folds, plan.negatives, settings)
            stages[0] = stages[0]._replace(held_out_bits=bits, held_out_auc=auc)
        saved.add(*stages)


def _step(
    stage: Stage, training: Corpus, settings: Settings, is_checked: bool, number: int
) -> Stage | None:
    """One round of the paper's loop: extract, move and fit."""
    parts = training_parts(stage.grammar, training, settings)
    moved = _move(stage, parts, settings, is_checked, number)
    return moved and moved._replace(grammar=fit(moved.grammar, moved.prior, parts, settings))


def _move(
    stage: Stage, parts: Corpus, settings: Settings, is_checked: bool, number: int
) -> Stage | None:
    """EXPAND. A search with no set number of steps may MERGE instead, or decline both.

    The paper's heuristics go on against the evidence, so long as held-out data checks them.
    """
    grammar, is_random = stage.grammar, settings.heuristic == "random"
    counts = expected_counts(grammar, parts, contexts=not is_random)
    if is_random:
        expansion = random_expansion(grammar, parts, derive(settings.seed, "step", number))
    else:
        expansion = best_expansion(grammar, counts, settings.heuristic)
    if settings.steps is None:
        for_expanding = -np.inf
        if expansion:
            for_expanding = float(evidence(expansion.observed, expansion.observed + expansion.rest))
        merger = best_merger(grammar, counts.productions)
        if merger and merger.score > max(for_expanding, LEAST_EVIDENCE):
            return _merged(stage, merger, counts.productions, settings)
        if for_expanding < LEAST_EVIDENCE and (settings.heuristic == "evidence" or not is_checked):
            return None
    return _expanded(stage, expansion, counts.productions, settings) if expansion else None


def _expanded(stage: Stage, expansion: Expansion, counts: Floats, settings: Settings) -> Stage:
    """The copy starts from its contexts' counts, and is smoothed toward the original."""
    old, new = stage.grammar, expand(stage.grammar, expansion.contexts)
    prior = np.append(stage.prior, old.probabilities[expansion.productions])
    weights = np.append(counts, expansion.observed)
    weights[expansion.productions] = expansion.rest
    new = estimated(untied_copy(new, weights), weights + pseudocounts(new, prior, settings))
    step = describe_expansion(old, expansion, new.nonterminals[-1])
    return Stage(replace(new, notes={**old.notes, step.nonterminal: step.place}), prior, step)


def _merged(stage: Stage, merger: Merger, counts: Floats, settings: Settings) -> Stage:
    old, pair = stage.grammar, (merger.kept, merger.dropped)
    new = merge(old, *pair, counts + pseudocounts(old, stage.prior, settings))
    return Stage(new, merge(old, *pair, stage.prior).probabilities, describe_merger(old, merger))
