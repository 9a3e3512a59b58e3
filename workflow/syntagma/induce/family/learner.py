"""`learn` for a family: several searches, a vote on the structure, and the profile of them all."""

from collections.abc import Sequence
from threading import Event
from typing import NamedTuple

import numpy as np
from numpy.random import default_rng

from syntagma.base.arrays import Floats, Longs
from syntagma.base.errors import InputError, note, warn
from syntagma.base.progress import progress
from syntagma.base.seeds import derive
from syntagma.base.threads import ordered_map
from syntagma.chart import pair_posteriors
from syntagma.chart.agreement import has_structures, nested
from syntagma.chart.profile.grammar import family_grammar
from syntagma.chart.profile.model import Aligner, Profile
from syntagma.corpus import Corpus
from syntagma.corpus.corpus import UNKNOWN
from syntagma.corpus.pairs import left_ends, partners_in
from syntagma.grammar import Grammar, load_grammar
from syntagma.grammar.read import bundled_grammars
from syntagma.induce import EFFORT
from syntagma.induce.family.alignment import Alignment
from syntagma.induce.family.curated import curated_alignment
from syntagma.induce.family.doubts import warn_of_mixture, warn_of_strangers
from syntagma.induce.family.estimation import consensus_of, estimate_profile
from syntagma.induce.family.evidence import Support, support_for, without_flanks
from syntagma.induce.family.sampling import check_family, representatives
from syntagma.induce.family.search import TAIL, Family, Fit, base_matches, chain_search

CHAIN_ROUNDS, PROFILE_ROUNDS, FINAL_ROUNDS = 8, 6, 3
VOTE = 0.3  # the searches' share in the final pair probabilities


class LearnedFamily(NamedTuple):
    grammar: Grammar
    fit: Fit


def learn_family(
    corpus: Corpus,
    seed: int = 0,
    structures: bool = False,
    effort: int = EFFORT,
    stop: Event | None = None,
) -> LearnedFamily:
    """With `structures`, the corpus's alignment is used as it is, or else its base pairs."""
    corpus = check_family(corpus)
    if structures and corpus.columns is None and not has_structures(corpus):
        raise InputError(
            f"{corpus.source} has no alignment or known base pairs. Give Stockholm, Clustal, "
            "dot-brackets, CT or BPSEQ; or do without 'structures'."
        )
    if structures and corpus.columns is not None:
        fit = _from_alignment(corpus, seed)
    else:
        fit = _from_sequences(corpus if structures else corpus.plain(), seed, effort, stop)
    return LearnedFamily(family_grammar(_profile(fit), corpus.vocabulary[:4]), fit)


def _profile(fit: Fit) -> Profile:
    weights = fit.weights
    consensus = consensus_of(fit.structure, fit.alignment, weights)
    return estimate_profile(fit.alignment, weights, consensus)


def _from_alignment(corpus: Corpus, seed: int) -> Fit:
    alignment, structure = curated_alignment(corpus)
    fit = Fit(alignment, np.zeros(len(corpus)), structure)
    chosen = representatives(corpus, seed)
    part = Fit(alignment.take(chosen), fit.bits[chosen])
    warn_of_mixture(part)
    if structure:
        return fit
    structure = Family(part.alignment.corpus, _folds(part.alignment.corpus)).paired(part).structure
    fit = fit._replace(structure=structure)
    return fit if has_structures(corpus) else _supported(fit)


def _from_sequences(corpus: Corpus, seed: int, effort: int, stop: Event | None) -> Fit:
    sample = corpus.take(representatives(corpus, seed))
    fit = search(Family(sample, _folds(sample)), seed, effort, stop)
    warn_of_mixture(fit)
    fit = fit if has_structures(corpus) else _supported(fit)
    if len(sample) < len(corpus):
        fit = _extended(fit, corpus, seed)
    warn_of_strangers(fit)
    return fit


def _folds(corpus: Corpus) -> list[Floats]:
    """Each sequence's base-pair probabilities: its known pairs, or else those of `fold`."""
    is_known = np.array([(corpus.partners_of(k) != UNKNOWN).any() for k in range(len(corpus))])
    predicted = pair_posteriors(load_grammar(bundled_grammars()["fold"]), corpus.take(~is_known))
    folds = []
    for index, length in enumerate(corpus.lengths.tolist()):
        pairs = None if is_known[index] else next(predicted)
        if pairs is None:
            pairs, partners = np.zeros((length, length)), nested(corpus.partners_of(index))
            lefts = left_ends(partners)
            pairs[lefts, partners[lefts]] = 1
        folds.append(pairs)
    return folds


def search(family: Family, seed: int, effort: int, stop: Event | None) -> Fit:
    starts = chain_search(family, seed, 2 * effort, CHAIN_ROUNDS)[:effort]

    def attempt(number: int) -> Fit:
        fit, random = starts[number], default_rng(derive(seed, "profile", number))
        for _ in range(PROFILE_ROUNDS):
            if stop and stop.is_set():
                break
            fit = family.profile_round(family.structured(fit), random)
        return fit

    fits = list(progress(ordered_map(attempt, range(len(starts))), "aligning", len(starts)))
    voted = Family(family.corpus, _with_votes(family.folds, fits))
    fit, random = max(fits, key=lambda fit: fit.score), default_rng(derive(seed, "final"))
    fit = without_flanks(voted.structured(fit))
    for _ in range(FINAL_ROUNDS):
        fit = voted.profile_round(voted.structured(fit, into_flanks=False), random, best=True)
    return fit


def _with_votes(folds: Sequence[Floats], fits: Sequence[Fit]) -> list[Floats]:
    """The pairs that several searches agree on count for more."""
    blended = [(1 - VOTE) * pairs for pairs in folds]
    for fit in fits:
        partners = partners_in(fit.structure)
        lefts = left_ends(partners)
        for pairs, places in zip(blended, fit.alignment.places):
            both: Longs = places[np.stack([lefts, partners[lefts]])]
            i, j = both[:, (both >= 0).all(axis=0)]
            pairs[i, j] += VOTE / len(fits)
    return blended


def _supported(fit: Fit) -> Fit:
    """Without its structure, if the sequences vary enough to show pairs and do not."""
    source, support = fit.alignment.corpus.source, support_for(fit)
    if support is Support.AGAINST:
        note(
            f"{source}: these sequences keep no structure in common, "
            "so the model is a plain profile."
        )
        return fit._replace(structure="." * fit.alignment.size)
    if support is Support.UNTESTED:
        warn(
            f"{source}: these sequences differ too little to show which bases pair, so the "
            "structure is only a prediction from folding them. Add more distant relatives."
        )
    return fit


def _extended(fit: Fit, corpus: Corpus, seed: int) -> Fit:
    """All the sequences, aligned to the sample's profile and then to each other."""
    aligner, family = Aligner(_profile(fit), base_matches(corpus)), Family(corpus)
    slots, bits = [], np.full(len(corpus), -100.0)
    for index in progress(range(len(corpus)), "aligning the rest"):
        solved = aligner.solve(corpus[index], TAIL, maximise=True)
        slots.append(aligner.slots(aligner.path(solved)) if solved else 0 * corpus[index])
        bits[index] = solved.bits - family.chance[index] if solved else bits[index]
    whole = Fit(Alignment(corpus, np.concatenate(slots), fit.alignment.size), bits, fit.structure)
    return family.profile_round(whole, default_rng(derive(seed, "all")), best=True)
