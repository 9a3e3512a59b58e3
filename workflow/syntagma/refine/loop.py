"""The refinement loop: extract, fit, and change the structure (section 5)."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.base.errors import InputError, warn
from syntagma.base.progress import progress
from syntagma.base.seeds import derive
from syntagma.chart import expected_counts
from syntagma.chart.background import terminal_frequencies
from syntagma.corpus import Corpus
from syntagma.corpus.shuffle import hold_out
from syntagma.grammar import Grammar
from syntagma.refine.checkpoint import Checkpoint, Stage
from syntagma.refine.describe import Step, describe_expansion, describe_merger
from syntagma.refine.discriminate import best_threshold, discriminate, labelled, logistic_loss
from syntagma.refine.fitting import extract, fit, pseudocounts, settle, training_parts
from syntagma.refine.heuristics import evidence
from syntagma.refine.moves import Expansion, Merger, best_expansion, best_merger, random_expansion
from syntagma.refine.operators import expand, merge
from syntagma.refine.settings import Settings

MOST_STEPS = 100
PATIENCE = 5  # steps without a better held-out likelihood
HELD_OUT_SHARE = 0.2
FEWEST_TO_SPLIT = 20
LEAST_EVIDENCE = 3.0  # bits, for a move to be tried
LEAST_GAIN = 0.01  # held-out bits a sequence, for a step to count as better
COLUMNS = ("step", *Step._fields, "held_out_bits", "kept")


class Refinement(NamedTuple):
    """`stages[0]` is EM alone. `grammar` has the structure of `stages[kept]`."""

    grammar: Grammar
    stages: list[Stage]
    kept: int
    discriminative: bool

    @property
    def columns(self) -> tuple[str, ...]:
        return COLUMNS

    def rows(self) -> list[tuple[object, ...]]:
        """The table of steps, under `COLUMNS`."""
        return [
            (number, *stage.step, stage.held_out_bits, "yes" if number <= self.kept else "no")
            for number, stage in enumerate(self.stages)
        ]


def refine(
    grammar: Grammar,
    corpus: Corpus,
    settings: Settings,
    negatives: Corpus | None = None,
    checkpoint: Path | None = None,
) -> Refinement:
    """Refine a grammar on a corpus. A run that finds its `checkpoint` goes on from there.

    The background is the negatives' composition. Without them it is the grammar's own, or else,
    for local refinement, the corpus's.
    """
    grammar = replace(grammar, extras={"local": True} if settings.local else {})
    if negatives is not None or (settings.local and not grammar.background):
        grammar = replace(grammar, background=terminal_frequencies(grammar, negatives or corpus))
    corpus = _modelled(grammar, corpus, settings)
    training, held_out = _split(corpus, settings)
    saved = Checkpoint(checkpoint, grammar, corpus, settings)
    _search(saved, grammar, training, held_out, settings)
    if held_out is None:
        return Refinement(saved.stages[-1].grammar, saved.stages, len(saved.stages) - 1, False)
    kept = _best(saved.stages)
    chosen = saved.stages[kept]
    final = settle(chosen.grammar, chosen.prior, corpus, settings)
    if negatives is None or not _helps(chosen.grammar, training, held_out, negatives, settings):
        return Refinement(final, saved.stages, kept, False)
    return Refinement(discriminate(final, corpus, negatives, settings), saved.stages, kept, True)


def _modelled(grammar: Grammar, corpus: Corpus, settings: Settings) -> Corpus:
    """The sequences that the grammar derives. No move changes which those are."""
    found = np.isfinite(extract(grammar, corpus, settings)[1])
    if found.all():
        return corpus
    first = corpus.place(int(found.argmin()))
    what = "any part of" if settings.local else "the whole of"
    if not found.any():
        local = "" if settings.local else " If it models only a part of each, pass --local."
        raise InputError(
            f"{first}: the grammar does not derive {what} this sequence, or of any other. "
            f"Check that the grammar is for this input.{local}"
        )
    warn(
        f"{first}: the grammar does not derive {what} this sequence. "
        f"{(~found).sum():,} of {len(corpus):,} are like that, and are left out."
    )
    return corpus.take(found)


def _split(corpus: Corpus, settings: Settings) -> tuple[Corpus, Corpus | None]:
    if settings.steps is not None or len(corpus) < FEWEST_TO_SPLIT:
        return corpus, None
    return hold_out(corpus, HELD_OUT_SHARE * len(corpus), settings.seed)


def _best(stages: list[Stage]) -> int:
    """The last stage to beat the best before it. A MERGE right after the best need only tie."""
    best, bits = 0, [stage.held_out_bits or 0.0 for stage in stages]
    for number, stage in enumerate(stages):
        simplifies = stage.step.move == "merge" and number == best + 1
        if bits[number] > bits[best] + (-LEAST_GAIN if simplifies else LEAST_GAIN):
            best = number
    return best


def _search(
    saved: Checkpoint,
    grammar: Grammar,
    training: Corpus,
    held_out: Corpus | None,
    settings: Settings,
) -> None:
    """Add stages until the steps are taken, or no move is left, or moves have stopped helping."""
    training, is_checked = training.distinct(), held_out is not None
    last = MOST_STEPS if settings.steps is None else settings.steps
    for number in progress(range(len(saved.stages), last + 1), "refining"):
        if number == 0:
            prior = grammar.probabilities
            stage = Stage(settle(grammar, prior, training, settings), prior, Step("fit"))
        elif held_out is not None and number - _best(saved.stages) > PATIENCE:
            return
        else:
            parts = training_parts(saved.stages[-1].grammar, training, settings)
            if (moved := _move(saved.stages[-1], parts, settings, is_checked, number)) is None:
                return
            stage = moved._replace(grammar=fit(moved.grammar, moved.prior, parts, settings))
        if held_out is not None:
            stage = stage._replace(held_out_bits=_mean_bits(stage.grammar, held_out, settings))
        saved.add(stage)


def _mean_bits(grammar: Grammar, corpus: Corpus, settings: Settings) -> float:
    """A sequence that has become impossible costs 1,000 bits, so that the rest still count."""
    bits = np.nan_to_num(extract(grammar, corpus, settings)[1], neginf=-1000)
    return round(float(np.average(bits, weights=corpus.weights)), 4)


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
        case = -np.inf
        if expansion:
            case = float(evidence(expansion.observed, expansion.observed + expansion.rest))
        merger = best_merger(grammar, counts.productions)
        if merger and merger.score > max(case, LEAST_EVIDENCE):
            return _merged(stage, merger, counts.productions, settings)
        if case < LEAST_EVIDENCE and (settings.heuristic == "evidence" or not is_checked):
            return None
    return _expanded(stage, expansion, counts.productions, settings) if expansion else None


def _expanded(stage: Stage, expansion: Expansion, counts: Floats, settings: Settings) -> Stage:
    """The copy starts from its contexts' counts, and is smoothed toward the original."""
    old, new = stage.grammar, expand(stage.grammar, expansion.contexts)
    prior = np.append(stage.prior, old.probabilities[expansion.productions])
    weights = np.append(counts, expansion.observed)
    weights[expansion.productions] = expansion.rest
    new = new.with_weights(weights + pseudocounts(new, prior, settings))
    step = describe_expansion(old, expansion, new.nonterminals[-1])
    return Stage(replace(new, notes={**old.notes, step.nonterminal: step.place}), prior, step)


def _merged(stage: Stage, merger: Merger, counts: Floats, settings: Settings) -> Stage:
    old, pair = stage.grammar, (merger.kept, merger.dropped)
    new = merge(old, *pair, counts + pseudocounts(old, stage.prior, settings))
    return Stage(new, merge(old, *pair, stage.prior).probabilities, describe_merger(old, merger))


def _helps(
    grammar: Grammar, training: Corpus, held_out: Corpus, negatives: Corpus, settings: Settings
) -> bool:
    """Whether discriminative training lowers the held-out logistic loss by two standard errors."""
    training_negatives, held_out_negatives = _split(negatives, settings)
    if held_out_negatives is None:
        return False
    losses = []
    for candidate in (grammar, discriminate(grammar, training, training_negatives, settings)):
        _, bits, signs = labelled(candidate, held_out, held_out_negatives, settings)
        if len(set(signs)) < 2:
            return False
        losses.append(logistic_loss(bits, signs, best_threshold(bits, signs)))
    gains = losses[0] - losses[1]
    return bool(gains.mean() > 2 * gains.std() / np.sqrt(len(gains)))
