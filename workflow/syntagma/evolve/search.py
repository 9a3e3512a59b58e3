"""Populations, evolved one after another until several agree on the shortest description."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from syntagma import chart
from syntagma.arrays import Bools, Floats
from syntagma.corpus import Corpus
from syntagma.errors import InputError, warn
from syntagma.evolve.breeding import Breeding, Habitat, Population, develop, select_breed_replace
from syntagma.evolve.covering import Covering, cover
from syntagma.evolve.fitness import (
    WEIGHT_BITS,
    empty_chart,
    grammar_bits,
    open_rules,
    unparsed_bits,
)
from syntagma.evolve.genome import Genome, decode, encode
from syntagma.evolve.sample import LONGEST_READ, empirical_bits, index_sample, shortest_sentences
from syntagma.evolve.settings import Settings
from syntagma.evolve.substrings import Substrings
from syntagma.grammar import Grammar, trim
from syntagma.progress import progress
from syntagma.seeds import derive

FOUNDER_STEPS = 50
PROGRESS_BITS = 2.0  # Descriptions this close count as equally short.
AGREEING_POPULATIONS = 3
COUNTEREXAMPLES = 5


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

    grammar: Grammar | None
    bits: float
    unparsed: Bools


def evolve(corpus: Corpus, settings: Settings | None = None, seed: int = 0) -> Evolution:
    """Evolve a grammar in Chomsky normal form, by the memetic procedure unless told otherwise."""
    settings = settings or Settings()
    covering = cover(corpus, settings.nonterminals)
    corpus = distinct_sentences(corpus)
    read = shortest_sentences(corpus)
    history: list[Generation] = []
    winners: list[_Winner] = []
    for number in progress(range(settings.restarts + 1), "populations"):
        spent = history[-1].evaluations if history else 0
        if spent >= settings.evaluations:
            break
        rng = np.random.default_rng(derive(seed, "population", number))
        sample = index_sample(corpus, read, covering.words)
        for used, fitness, fittest in _generations(covering, sample, settings, spent, rng):
            history.append(Generation(number, used, fitness, fittest))
        winners.append(_measure(history[-1].fittest, covering, corpus))
        best = min(winners, key=lambda winner: winner.bits)
        agreeing = sum(winner.bits < best.bits + PROGRESS_BITS for winner in winners)
        if agreeing >= AGREEING_POPULATIONS and not best.unparsed.any():
            break
        missed = np.flatnonzero(best.unparsed & (corpus.lengths <= LONGEST_READ))
        read[missed[np.argsort(corpus.lengths[missed], kind="stable")[:COUNTEREXAMPLES]]] = True
    return Evolution(_finish(best, corpus), covering, history)


def distinct_sentences(corpus: Corpus) -> Corpus:
    """Each sentence once, with its count. Chomsky normal form has no empty sentence."""
    if (empty := np.flatnonzero(corpus.lengths == 0)).size:
        warn(f"{corpus.place(empty[0])} is empty. Empty sequences ({len(empty):,}) are left out.")
    return corpus.take(corpus.lengths > 0).distinct()


def weights_of(genome: Genome, covering: Covering) -> Floats:
    weights = np.zeros(covering.shape)
    decode(genome, covering.gate_bits, weights)
    return weights


def _generations(
    covering: Covering, sample: Substrings, settings: Settings, spent: int, rng: Generator
) -> Iterator[tuple[int, Floats, Genome]]:
    """Evolve one population until it stagnates or the evaluations are spent."""
    habitat = Habitat(sample, empty_chart(covering.nonterminals, sample), np.zeros(covering.shape))
    breeding = Breeding(
        covering.gate_bits,
        settings.crossover == "one-point",
        float(settings.crossover_rate),
        settings.rearrange,
        settings.em_steps,
    )
    members = settings.side**2
    blocks = 2 ** (covering.gate_bits + WEIGHT_BITS)
    genomes = rng.integers(blocks, size=(members, covering.size), dtype=np.uint16)
    founding = breeding._replace(rearranges=False, em_steps=FOUNDER_STEPS * (settings.em_steps > 0))
    if founding.em_steps:
        for genome in genomes:
            encode(covering.founder(rng), covering.gate_bits, genome)
    bits = np.array([develop(genome, founding, habitat, rng) for genome in genomes])
    spent += members * (founding.em_steps + 1)

    population = Population(genomes, bits, settings.side)
    record, stagnant = bits.min(), 0
    while True:
        fitness = empirical_bits(sample) / bits.reshape(settings.side, settings.side)
        yield spent, fitness, genomes[bits.argmin()].copy()
        if spent >= settings.evaluations or (settings.restarts and stagnant == settings.patience):
            return
        select_breed_replace(population, members, breeding, habitat, rng)
        spent += 2 * members * (settings.em_steps + 1)
        stagnant += 1
        if bits.min() < record - PROGRESS_BITS:
            record, stagnant = bits.min(), 0


def _measure(genome: Genome, covering: Covering, corpus: Corpus) -> _Winner:
    weights = weights_of(genome, covering)
    grammar = covering.grammar(weights)
    if grammar is None:
        return _Winner(None, np.inf, np.ones(len(corpus), bool))
    scores = chart.score(grammar, corpus)
    unparsed = np.isinf(scores)
    scores[unparsed] = [-unparsed_bits(length) for length in corpus.lengths[unparsed].tolist()]
    size = grammar_bits(open_rules(weights), covering.nonterminals, len(covering.words))
    return _Winner(grammar, size - float(corpus.weights @ scores), unparsed)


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
    return trim(chart.train(best.grammar, corpus.take(~best.unparsed)).grammar)
