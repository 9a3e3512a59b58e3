"""Kernels for the select-breed-replace cycle on a torus (Keller & Lutz, section 4)."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from syntagma.base.arrays import Floats, Longs
from syntagma.base.jit import kernel
from syntagma.evolve.fitness import SubstringChart, corpus_bits, grammar_bits, open_rules, refit
from syntagma.evolve.genome import (
    Genome,
    below,
    cross_and_or,
    cross_one_point,
    decode,
    encode,
    flip_bits,
)
from syntagma.evolve.rearrange import rearrange
from syntagma.evolve.substrings import Substrings

MEAN_FLIPS = 4.0
DISCOUNT = 2.0


class Population(NamedTuple):
    """Member m sits at row m // side and column m % side."""

    genomes: Genome  # [member, rule]
    bits: Floats  # Description lengths: the fewer bits, the fitter.
    side: int


class Breeding(NamedTuple):
    gate_bits: int
    one_point: bool
    crossover_rate: float
    rearranges: bool
    em_steps: int


class Habitat(NamedTuple):
    """What genomes are measured on, and the memory to do it in."""

    substrings: Substrings
    chart: SubstringChart
    weights: Floats
    evaluations: Longs  # One number: the passes over the sample so far.


@kernel
def develop(genome: Genome, breeding: Breeding, habitat: Habitat, rng: Generator) -> float:
    """A genome's description length, after any refitting, which it keeps."""
    substrings, chart, weights, evaluations = habitat
    evaluations[0] += 1
    decode(genome, breeding.gate_bits, weights)
    if breeding.rearranges:
        rearrange(weights, rng)
    if breeding.rearranges or breeding.em_steps:
        evaluations[0] += refit(weights, substrings, chart, breeding.em_steps, DISCOUNT)
        encode(weights, breeding.gate_bits, genome)
        decode(genome, breeding.gate_bits, weights)
    rules, (height, k) = open_rules(weights), weights.shape
    return corpus_bits(rules, substrings, chart) + grammar_bits(rules, k, height - k * k)


@kernel
def fittest_neighbour(population: Population, member: int) -> int:
    side, best = population.side, -1
    for down in range(-1, 2):
        for across in range(-1, 2):
            neighbour = (member // side + down) % side * side + (member + across) % side
            if neighbour != member and (
                best < 0 or population.bits[neighbour] < population.bits[best]
            ):
                best = neighbour
    return best


@kernel
def select_breed_replace(
    population: Population, cycles: int, breeding: Breeding, habitat: Habitat, rng: Generator
) -> None:
    """The weaker parent always gives way, so the best description length never rises."""
    genomes, bits = population.genomes, population.bits
    first, second = np.zeros(genomes.shape[1], np.uint16), np.zeros(genomes.shape[1], np.uint16)
    for _ in range(cycles):
        member = below(len(bits), rng)
        mate = fittest_neighbour(population, member)

        for rule in range(len(first)):
            first[rule], second[rule] = genomes[member, rule], genomes[mate, rule]
        if rng.random() < breeding.crossover_rate:
            if breeding.one_point:
                cross_one_point(first, second, breeding.gate_bits, rng)
            else:
                cross_and_or(first, second, breeding.gate_bits, rng)

        weaker = member if bits[member] >= bits[mate] else mate
        bits[weaker] = np.inf
        for child in (first, second):
            flip_bits(child, breeding.gate_bits, MEAN_FLIPS, rng)
            child_bits = develop(child, breeding, habitat, rng)
            if child_bits < bits[weaker]:
                bits[weaker] = child_bits
                for rule in range(len(child)):
                    genomes[weaker, rule] = child[rule]
