"""Populations, evolved one after another until the shortest description is settled.

With restarts, the winners then found a last population, which reads more of the corpus.
"""

from typing import NamedTuple

import numpy as np

from syntagma import chart
from syntagma.base.arrays import Bools, Floats
from syntagma.base.errors import InputError, warn
from syntagma.base.progress import progress
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.evolve.covering import Covering, cover
from syntagma.evolve.fitness import grammar_bits, open_rules, unparsed_bits
from syntagma.evolve.genome import Genome, decode
from syntagma.evolve.population import PROGRESS_BITS, generations
from syntagma.evolve.sample import (
    FINAL_SPLITS,
    LONGEST_READ,
    distinct_sentences,
    index_sample,
    shortest_sentences,
)
from syntagma.evolve.settings import EvolutionSettings
from syntagma.grammar import Grammar, trim

AGREEING_POPULATIONS = 3
UNBEATEN_POPULATIONS = 6
COUNTEREXAMPLES = 5
FINAL_TOLERANCE = 1e-4


class Generation(NamedTuple):
    population: int
    evaluations: int  # Since the run began.
    fitness: Floats  # K / description length, over the torus.
    fittest: Genome


class Evolution(NamedTuple):
    grammar: Grammar
    covering: Covering
    history: list[Generation]


class _Winner(NamedTuple):
    """A population's fittest grammar, measured on the whole corpus."""

    number: int
    genome: Genome
    grammar: Grammar | None
    bits: float
    unparsed: Bools


def evolve(corpus: Corpus, settings: EvolutionSettings | None = None, seed: int = 0) -> Evolution:
    """Evolve a grammar in Chomsky normal form, by the memetic procedure unless told otherwise."""
    settings = settings or EvolutionSettings()
    covering = cover(corpus, settings.nonterminals)
    corpus = distinct_sentences(corpus)
    read = shortest_sentences(corpus)
    history: list[Generation] = []
    winners: list[_Winner] = []

    def run_population(founders: list[Genome]) -> None:
        number, spent = len(winners), history[-1].evaluations if history else 0
        rng = np.random.default_rng(derive(seed, "population", number))
        sample = index_sample(corpus, read, covering.words)
        for state in generations(covering, sample, settings, founders, spent, rng):
            history.append(Generation(number, *state))
        winners.append(_measure(history[-1].fittest, number, covering, corpus))
        winners.sort(key=lambda winner: winner.bits)

    for _ in progress(range(settings.restarts + 1), "populations"):
        run_population([])
        missed = np.flatnonzero(winners[0].unparsed & (corpus.lengths <= LONGEST_READ))
        read[missed[np.argsort(corpus.lengths[missed], kind="stable")[:COUNTEREXAMPLES]]] = True
        if history[-1].evaluations >= settings.evaluations or _settled(winners):
            break
    if settings.restarts and history[-1].evaluations < settings.evaluations:
        read |= shortest_sentences(corpus, FINAL_SPLITS)
        run_population([winner.genome for winner in winners])
    return Evolution(_finish(winners[0], corpus), covering, history)


def weights_of(genome: Genome, covering: Covering) -> Floats:
    weights = np.zeros(covering.shape)
    decode(genome, covering.gate_bits, weights)
    return weights


def _settled(winners: list[_Winner]) -> bool:
    """Whether the best description has been found again, or has long gone unbeaten."""
    tied = [winner.number for winner in winners if winner.bits <= winners[0].bits + PROGRESS_BITS]
    return not winners[0].unparsed.any() and (
        len(tied) >= AGREEING_POPULATIONS or len(winners) - min(tied) > UNBEATEN_POPULATIONS
    )


def _measure(genome: Genome, number: int, covering: Covering, corpus: Corpus) -> _Winner:
    weights = weights_of(genome, covering)
    grammar = covering.grammar(weights)
    if grammar is None:
        return _Winner(number, genome, None, np.inf, np.ones(len(corpus), bool))
    scores = chart.score(grammar, corpus)
    unparsed = np.isinf(scores)
    scores[unparsed] = [-unparsed_bits(length) for length in corpus.lengths[unparsed].tolist()]
    size = grammar_bits(open_rules(weights), covering.nonterminals, len(covering.words))
    return _Winner(number, genome, grammar, size - float(corpus.weights @ scores), unparsed)


def _finish(best: _Winner, corpus: Corpus) -> Grammar:
    """Replace the seven-bit weights by probabilities fitted to the whole corpus."""
    fix = "Allow more nonterminals or evaluations, or use 'syntagma learn'."
    if best.grammar is None or best.unparsed.all():
        raise InputError(f"{corpus.source}: no grammar that evolved parses any sequence. {fix}")
    if best.unparsed.any():
        warn(
            f"the grammar cannot parse {corpus.weights[best.unparsed].sum():,.0f} of the "
            f"sequences, the first being {corpus.place(int(best.unparsed.argmax()))}. {fix}"
        )
    parsed = corpus.take(~best.unparsed)
    return trim(chart.train(best.grammar, parsed, tolerance=FINAL_TOLERANCE, quiet=True).grammar)
