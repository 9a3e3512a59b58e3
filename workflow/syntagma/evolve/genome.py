"""Kernels for the gated bit encoding of weights, with crossover and mutation of the bits.

A genome has a block of bits for each rule of the covering grammar, in the order of the weight
matrix: the gate bits, then seven weight bits. A rule has its weight only if every gate bit is 1.
"""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from syntagma.base.arrays import Floats
from syntagma.base.jit import kernel
from syntagma.evolve.fitness import WEIGHT_BITS

Genome = NDArray[np.uint16]

HEAVIEST = 2**WEIGHT_BITS - 1


@kernel
def below(limit: int, rng: Generator) -> int:
    return int(rng.random() * limit)


@kernel
def open_gates(gate_bits: int) -> int:
    """The least block whose gate bits are all 1."""
    return ((1 << gate_bits) - 1) << WEIGHT_BITS


@kernel
def decode(genome: Genome, gate_bits: int, weights: Floats) -> None:
    gates, flat = open_gates(gate_bits), weights.reshape(-1)
    for rule in range(len(genome)):
        flat[rule] = max(0, genome[rule] - gates)


@kernel
def encode(weights: Floats, gate_bits: int, genome: Genome) -> None:
    """Write weights back, each nonterminal's heaviest as 127 and none that is open as 0."""
    height, k = weights.shape
    gates = open_gates(gate_bits)
    for parent in range(k):
        heaviest = 0.0
        for row in range(height):
            heaviest = max(heaviest, weights[row, parent])
        for row in range(height):
            rule = row * k + parent
            if weights[row, parent] > 0:
                genome[rule] = gates + max(1, int(HEAVIEST * weights[row, parent] / heaviest + 0.5))
            elif genome[rule] > gates:
                genome[rule] -= 1 << WEIGHT_BITS


@kernel
def cross_one_point(first: Genome, second: Genome, gate_bits: int, rng: Generator) -> None:
    """Swap everything after a random bit."""
    block_bits = gate_bits + WEIGHT_BITS
    cut = below(len(first) * block_bits, rng)
    swapped = (1 << (block_bits - cut % block_bits)) - 1
    for rule in range(cut // block_bits, len(first)):
        difference = (first[rule] ^ second[rule]) & swapped
        first[rule] ^= difference
        second[rule] ^= difference
        swapped = (1 << block_bits) - 1


@kernel
def cross_and_or(first: Genome, second: Genome, gate_bits: int, rng: Generator) -> None:
    """Cross a random share of the rules, whole blocks at a time.

    A rule that is open in one parent only goes to the first child (or) and not to the second
    (and). The weights of a rule that is open in both are swapped.
    """
    gates, share = open_gates(gate_bits), rng.random()
    for rule in range(len(first)):
        if second[rule] > gates and rng.random() < share:
            first[rule], second[rule] = second[rule], first[rule]


@kernel
def flip_bits(genome: Genome, gate_bits: int, mean_flips: float, rng: Generator) -> None:
    """Flip a geometrically distributed number of random bits."""
    while rng.random() * (mean_flips + 1) < mean_flips:
        genome[below(len(genome), rng)] ^= 1 << below(gate_bits + WEIGHT_BITS, rng)
