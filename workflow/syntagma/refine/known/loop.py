"""The loop: count the agreeing parses, split, and keep what finds held-out structures best."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.base.errors import InputError, InputWarning
from syntagma.base.progress import progress
from syntagma.base.seeds import derive
from syntagma.chart.agreement import guide_for
from syntagma.corpus import Corpus
from syntagma.corpus.relatives import hold_out_groups
from syntagma.grammar import Grammar
from syntagma.grammar.ties import estimated, untied
from syntagma.refine.fitting import pseudocounts
from syntagma.refine.known.conditional import LONGEST, conditionally_trained
from syntagma.refine.known.derivations import Derivations
from syntagma.refine.known.findings import Finding, describe
from syntagma.refine.known.loops import is_g6, unfolded
from syntagma.refine.known.measure import StructureAccuracy, measure
from syntagma.refine.known.splits import KnownSplit, best_split
from syntagma.refine.loop import FEWEST_TO_SPLIT, LEAST_EVIDENCE, MOST_STEPS
from syntagma.refine.operators import copied_family, expand
from syntagma.refine.result import Refinement
from syntagma.refine.settings import Settings, lasting_extras

FULL_WEIGHT = 60  # bases. Longer RNAs are weighted down to this, since a mean F1 ignores length.
HELD_OUT_SHARE = 1 / 5
MOST_HELD_OUT = 300
PATIENCE = 3  # measurements without a better F1
LEAST_GAIN = 0.002  # in F1
EM_ROUNDS = 5  # after each step, where structures leave several parses
COLUMNS = ("step", *Finding._fields, "held_out_f1", "kept")


class KnownStage(NamedTuple):
    """The fitted grammar after a step. `prior` holds the probabilities it is smoothed toward."""

    grammar: Grammar
    prior: Floats
    finding: Finding
    held_out: StructureAccuracy | None = None

    def cells(self, kept: str) -> tuple[object, ...]:
        return *self.finding, self.held_out and round(self.held_out.f1, 4), kept


KnownRefinement = Refinement[KnownStage]


def is_measured(step: int) -> bool:
    """Measuring takes far longer than a step."""
    return step in (0, 1, 2, 5) or step % 10 == 0


def refine_known(grammar: Grammar, corpus: Corpus, settings: Settings) -> KnownRefinement:
    """Refine a grammar on the parses that agree with the corpus's trees or base pairs."""
    if settings.local:
        raise InputError("known structures cover whole sequences. Drop 'local' or 'structures'.")
    grammar = replace(grammar, extras=lasting_extras(grammar))
    if not corpus.trees:
        shares = np.minimum(1, FULL_WEIGHT / np.maximum(corpus.lengths, 1))
        corpus = replace(corpus, weights=corpus.weights * shares)
    training, held_out = _split(corpus, settings.seed)
    stages, known = _search(grammar, training, held_out, settings)
    kept = _best(stages) if held_out and settings.steps is None else len(stages) - 1
    chosen = stages[kept]
    whole = Derivations(chosen.grammar, corpus, guide_for(chosen.grammar, corpus))
    final = _fit(chosen, whole, settings).grammar
    if held_out is None:
        return Refinement(final, stages, kept, False, COLUMNS)
    plain = chosen.held_out or measure(chosen.grammar, held_out)
    sharp = measure(conditionally_trained(chosen.grammar, known[kept], settings.seed), held_out)
    helps = sharp.f1 > plain.f1
    if helps:
        final = conditionally_trained(final, whole, settings.seed)
    if weight := (sharp if helps else plain).pair_weight:
        final = replace(final, extras={**final.extras, "pair_weight": weight})
    return Refinement(final, stages, kept, helps, COLUMNS)


def _split(corpus: Corpus, seed: int) -> tuple[Corpus, Corpus | None]:
    if len(corpus) < FEWEST_TO_SPLIT:
        return corpus, None
    count = min(HELD_OUT_SHARE * len(corpus), MOST_HELD_OUT)
    training, held_out = hold_out_groups(corpus, count, seed)
    short = held_out.take(held_out.lengths <= LONGEST)
    return training, short if len(short) else held_out or None


def _best(stages: list[KnownStage]) -> int:
    """The last measured stage to beat the best before it."""
    best, most = 0, -np.inf
    for number, stage in enumerate(stages):
        if stage.held_out and stage.held_out.f1 > most + LEAST_GAIN:
            best, most = number, stage.held_out.f1
    return best


def _search(
    grammar: Grammar, training: Corpus, held_out: Corpus | None, settings: Settings
) -> tuple[list[KnownStage], list[Derivations]]:
    """The stages, and the derivations that each was counted on."""
    last = MOST_STEPS if settings.steps is None else settings.steps
    stages, derivations = [], []
    steps = islice(_stages(grammar, training, settings), last + 1)
    for number, (stage, known) in enumerate(progress(steps, "refining", last + 1)):
        if held_out and (is_measured(number) or number == last):
            stage = stage._replace(held_out=measure(stage.grammar, held_out))
        stages.append(stage)
        derivations.append(known)
        since = sum(later.held_out is not None for later in stages[_best(stages) + 1 :])
        if settings.steps is None and since >= PATIENCE:
            break
    if held_out and not stages[-1].held_out:
        stages[-1] = stages[-1]._replace(held_out=measure(stages[-1].grammar, held_out))
    return stages, derivations


def _stages(
    grammar: Grammar, training: Corpus, settings: Settings
) -> Iterator[tuple[KnownStage, Derivations]]:
    def started(start: Grammar, finding: Finding) -> tuple[KnownStage, Derivations]:
        with warnings.catch_warnings(action="ignore", category=InputWarning):  # The last fit warns.
            known = Derivations(start, training, guide_for(start, training))
        return _fit(KnownStage(start, start.probabilities, finding), known, settings), known

    stage, known = started(grammar, Finding("fit"))
    yield stage, known
    if is_g6(grammar):
        kinds = "hairpin loops, bulges, internal and multi-branch loops are told apart"
        loops = unfolded(grammar, known.counts(stage.grammar).productions)
        stage, known = started(loops, Finding("unfold", "kinds of loop", difference=kinds))
        yield stage, known
    for number in count():
        counts, seed = known.counts(stage.grammar, contexts=True), derive(settings.seed, number)
        split = best_split(stage.grammar, counts, settings.heuristic, seed)
        if split is None or (settings.steps is None and _is_weak(split, settings.heuristic)):
            return
        stage = _fit(_moved(stage, split, known), known, settings)
        yield stage, known


def _is_weak(split: KnownSplit, heuristic: str) -> bool:
    return heuristic == "evidence" and split.score < LEAST_EVIDENCE


def _moved(stage: KnownStage, split: KnownSplit, known: Derivations) -> KnownStage:
    """A copy is smoothed toward its original."""
    old = stage.grammar
    if not len(split.contexts):
        new = untied(old, split.parted)
        return KnownStage(new, stage.prior, describe(old, new, split, known))
    new = expand(old, split.contexts)
    for family in split.parted:
        new = untied(new, [copied_family(family, new.nonterminals[-1])])
    finding = describe(old, new, split, known)
    new = replace(new, notes={**old.notes, finding.nonterminal: finding.place})
    return KnownStage(new, np.append(stage.prior, new.probabilities[len(old) :]), finding)


def _fit(stage: KnownStage, known: Derivations, settings: Settings) -> KnownStage:
    grammar = stage.grammar
    smoothing = pseudocounts(grammar, stage.prior, settings)
    for _ in range(EM_ROUNDS if known.is_ambiguous else 1):
        grammar = estimated(grammar, known.counts(grammar).productions + smoothing)
    return stage._replace(grammar=grammar)
