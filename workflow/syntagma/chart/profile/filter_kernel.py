"""The chain's forward odds along 32 stretches of a genome at once, in single precision."""

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Floats
from syntagma.base.jit import entry_kernel
from syntagma.chart.requests import Sentences
from syntagma.chart.simd import (
    VECTOR_BYTES,
    load,
    load_one,
    multiply_add,
    repeat,
    store,
    where_greater,
)

Singles = NDArray[np.float32]
LANES = VECTOR_BYTES // 4
FLOOR, CEILING = 1e-24, 1e30  # Values stay between these, so none is denormal or infinite.
# A gap's parameters: seven moves, and then the probabilities of its column's four bases.
MM, IM, DM, MI, II, MD, DD, BASES = range(8)
WIDTH = BASES + 4


@entry_kernel
def spread_bases(
    text: Sentences, first: int, odds: Floats, weights: Singles, bases: Singles
) -> None:
    """`bases[position, k, lane]` becomes `weights[token, k]` times the position's odds, or 0."""
    bases[:] = 0
    for lane in range(min(LANES, len(text.starts) - first)):
        start = text.starts[first + lane]
        for position in range(text.ends[first + lane] - start):
            token, factor = text.tokens[start + position], odds[start + position]
            for k in range(5):
                bases[position, k, lane] = weights[token, k] * factor


@entry_kernel
def forward_odds(gaps: Singles, bases: Singles, cells: Singles, ends: Singles) -> None:
    """`ends[position * LANES + lane]` sums every whole alignment that ends with that base.

    `bases` is flat, with four bases and an inserted one at each position. `cells` holds the
    match, insert and delete values of each gap, and must start at zero.
    """
    floor, ceiling, size = repeat(cells, FLOOR), repeat(cells, CEILING), len(gaps) // WIDTH
    for position in range(len(ends) // LANES):
        here = 5 * LANES * position
        match, delete = repeat(cells, 1.0), repeat(cells, 0.0)
        for gap in range(size):
            cell, move = 3 * LANES * gap, WIDTH * gap
            m = match if gap == 0 else load(cells, cell)
            i, d = load(cells, cell + LANES), load(cells, cell + 2 * LANES)
            store(cells, cell, match)
            store(cells, cell + 2 * LANES, delete)
            inserted = multiply_add(m, load_one(gaps, move + MI), i * load_one(gaps, move + II))
            store(cells, cell + LANES, inserted * load(bases, here + 4 * LANES))
            delete = multiply_add(
                match,
                load_one(gaps, move + MD),
                multiply_add(delete, load_one(gaps, move + DD), floor),
            )
            reached = multiply_add(m, load_one(gaps, move + MM), i * load_one(gaps, move + IM))
            reached = multiply_add(d, load_one(gaps, move + DM), reached)
            emitted = load(bases, here) * load_one(gaps, move + BASES)
            for base in range(1, 4):
                emitted = multiply_add(
                    load(bases, here + base * LANES), load_one(gaps, move + BASES + base), emitted
                )
            match = multiply_add(reached, emitted, floor)
            match = where_greater(match, ceiling, ceiling, match)
        store(ends, position * LANES, multiply_add(delete, repeat(cells, 1.0), match))
