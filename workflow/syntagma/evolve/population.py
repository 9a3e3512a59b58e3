"""The life of one population."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from syntagma.base.arrays import Floats
from syntagma.evolve.breeding import Breeding, Habitat, Population, develop, select_breed_replace
from syntagma.evolve.covering import Covering
from syntagma.evolve.fitness import WEIGHT_BITS, empty_chart
from syntagma.evolve.genome import Genome, encode
from syntagma.evolve.sample import empirical_bits
from syntagma.evolve.settings import EvolutionSettings
from syntagma.evolve.substrings import Substrings

FOUNDER_STEPS = 50
PROGRESS_BITS = 2.0  # Descriptions this close count as equally short.


def generations(
    covering: Covering,
    sample: Substrings,
    settings: EvolutionSettings,
    founders: list[Genome],
    spent: int,
    rng: Generator,
) -> Iterator[tuple[int, Floats, Genome]]:
    """Evolve one population until it stagnates or the evaluations are spent.

    With no founders it starts at random. Each generation, which is as many cycles as there are
    members, gives the evaluations spent, the fitness over the torus and the fittest genome.
    """
    workspace = empty_chart(covering.nonterminals, sample)
    habitat = Habitat(sample, workspace, np.zeros(covering.shape), np.array([spent]))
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
    founder_steps = FOUNDER_STEPS if settings.em_steps else 0
    founding = breeding._replace(rearranges=False, em_steps=founder_steps)
    for member, genome in enumerate(genomes):
        if founders:
            genome[:] = founders[member % len(founders)]
        elif founding.em_steps:
            encode(covering.founder(rng), covering.gate_bits, genome)
    bits = np.array([develop(genome, founding, habitat, rng) for genome in genomes])

    population = Population(genomes, bits, settings.side)
    record, stagnant = bits.min(), 0
    while True:
        spent = int(habitat.evaluations[0])
        fitness = empirical_bits(sample) / bits.reshape(settings.side, settings.side)
        yield spent, fitness, genomes[bits.argmin()].copy()
        if spent >= settings.evaluations or (settings.restarts and stagnant == settings.patience):
            return
        select_breed_replace(population, members, breeding, habitat, rng)
        stagnant += 1
        if bits.min() < record - PROGRESS_BITS:
            record, stagnant = bits.min(), 0
