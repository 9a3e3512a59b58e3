"""Inside and outside for a factored grammar, in single or double precision.

A span has a value for each phrase, and from those one for each slot: the phrases' left slots, then
their right ones. Spans are stored width by width, so one matrix product serves a whole width. Each
width is rescaled to a sum of 1.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import entry_kernel, inline_kernel, inner_kernel
from syntagma.chart.simd import VECTOR_BYTES, load, load_one, multiply_add, repeat, store, total

Reals = NDArray[Any]  # flat, and all of one precision

ADD, OVERWRITE = np.True_, np.False_  # Python's own would each compile a copy of `product`.
LEAST_MASS = 2.0**-100  # of a width, before it is rescaled


class FactorTables(NamedTuple):
    """A grammar whose number of phrases, `size`, is a whole number of vectors."""

    size: int
    ceiling: float  # under an outside value this large, an underflow may have mattered
    root: Reals  # [phrase]
    upward: Reals  # [phrase, slot]: the probability that the slot holds that phrase
    downward: Reals  # [slot, phrase]: the same
    words: Reals  # [token, slot]: the probability that the slot holds that token alone


class FactoredBatch(NamedTuple):
    """Sentences of two tokens or more. `spans` is where each one starts in a table of spans."""

    tokens: Ints
    starts: Longs
    ends: Longs
    spans: Longs
    weights: Floats


class Cells(NamedTuple):
    """Room for the chart of the longest sentence."""

    rows: Longs  # [width]: its first span
    masses: Floats  # [token]: what its values were divided by
    bits: Floats  # [width]: the log of what its values were divided by
    factors: Floats  # [width, left child's width]: what makes up for the children's scales
    inside: Reals  # [span, phrase]
    slots: Reals  # [span, slot]
    outside: Reals
    outside_slots: Reals


class FactoredResults(NamedTuple):
    """What to fill in. Any but `bits` may be empty; the last three are slopes, and go together."""

    bits: Floats
    posteriors: Reals  # [span]
    root: Reals
    upward: Reals
    words: Reals


@entry_kernel
def product(
    out: Reals,
    a: Reals,
    steps: tuple[int, int],
    b: Reals,
    shape: tuple[int, int, int],
    add: np.bool_,
) -> None:
    """out (+)= a @ b, for (rows, depth, columns). `steps` go down and along `a`."""
    rows, depth, columns = shape
    for column in range(0, columns, VECTOR_BYTES // b.itemsize):
        for row in range(0, rows, 2):
            second = min(row + 1, rows - 1)
            upper = lower = repeat(b, 0.0)
            if add:
                upper = load(out, row * columns + column)
                lower = load(out, second * columns + column)
            for k in range(depth):
                right = load(b, k * columns + column)
                upper = multiply_add(load_one(a, row * steps[0] + k * steps[1]), right, upper)
                lower = multiply_add(load_one(a, second * steps[0] + k * steps[1]), right, lower)
            store(out, row * columns + column, upper)
            store(out, second * columns + column, lower)


@inline_kernel
def _weight(weights: Reals, span: int) -> Any:
    return load_one(weights, span) if len(weights) else repeat(weights, 1.0)


@inner_kernel
def _read_words(grammar: FactorTables, tokens: Ints, cells: Cells) -> float:
    """Lay out the chart and fill its first row. Returns the log of what that was divided by."""
    length, slots, step = len(tokens), 2 * grammar.size, VECTOR_BYTES // cells.slots.itemsize
    cells.rows[1], cells.bits[1], bits = 0, 0.0, 0.0
    for width in range(1, length + 1):
        cells.rows[width + 1] = cells.rows[width] + length - width + 1
    for start in range(length):
        mass = 0.0
        for lane in range(0, slots, step):
            mass += total(load(grammar.words, tokens[start] * slots + lane))
        for lane in range(0, slots, step):
            values = load(grammar.words, tokens[start] * slots + lane)
            store(cells.slots, start * slots + lane, values * repeat(cells.slots, 1 / mass))
        cells.masses[start] = mass
        bits += math.log2(mass) if mass > LEAST_MASS else math.nan
    return bits


@inner_kernel
def _fill_width(
    grammar: FactorTables, weights: Reals, length: int, width: int, cells: Cells
) -> None:
    size, rows, inside, slots = grammar.size, cells.rows, cells.inside, cells.slots
    step, first, mass = VECTOR_BYTES // inside.itemsize, rows[width], 0.0
    factors = cells.factors[width * length :]
    for left in range(1, width):
        factors[left] = 2.0 ** (cells.bits[left] + cells.bits[width - left] - cells.bits[width - 1])
    for start in range(length - width + 1):
        for lane in range(0, size, step):
            sums = repeat(inside, 0.0)
            for left in range(1, width):
                a = load(slots, (rows[left] + start) * 2 * size + lane)
                b = load(slots, (rows[width - left] + start + left) * 2 * size + size + lane)
                sums = multiply_add(a * repeat(inside, factors[left]), b, sums)
            sums = sums * _weight(weights, first + start - length)
            store(inside, (first + start) * size + lane, sums)
            mass += total(sums)
    cells.bits[width] = cells.bits[width - 1] + math.log2(mass) if mass > LEAST_MASS else math.nan
    for left in range(1, width):
        factors[left] /= mass
    for cell in range(first * size, rows[width + 1] * size, step):
        store(inside, cell, load(inside, cell) * repeat(inside, 1 / mass))
    out, shape = slots[first * 2 * size :], (length - width + 1, size, 2 * size)
    product(out, inside[first * size :], (size, 1), grammar.upward, shape, OVERWRITE)


@inner_kernel
def _gather_slots(size: int, length: int, width: int, cells: Cells) -> float:
    """The outside values of one width's slots, from wider spans and siblings. Returns their sum."""
    rows, outside, slots, mass = cells.rows, cells.outside, cells.slots, 0.0
    for start in range(length - width + 1):
        for lane in range(0, size, VECTOR_BYTES // outside.itemsize):
            as_left = as_right = repeat(outside, 0.0)
            for more in range(1, length - start - width + 1):
                factor = repeat(outside, cells.factors[(width + more) * length + width])
                parent = load(outside, (rows[width + more] + start) * size + lane)
                sibling = load(slots, (rows[more] + start + width) * 2 * size + size + lane)
                as_left = multiply_add(parent * factor, sibling, as_left)
            for more in range(1, start + 1):
                factor = repeat(outside, cells.factors[(width + more) * length + more])
                parent = load(outside, (rows[width + more] + start - more) * size + lane)
                sibling = load(slots, (rows[more] + start - more) * 2 * size + lane)
                as_right = multiply_add(parent * factor, sibling, as_right)
            cell = (rows[width] + start) * 2 * size + lane
            store(cells.outside_slots, cell, as_left)
            store(cells.outside_slots, cell + size, as_right)
            mass += total(multiply_add(as_left, repeat(outside, 1.0), as_right))
    return mass


@inner_kernel
def _seal_width(
    grammar: FactorTables, weights: Reals, length: int, width: int, cells: Cells, posteriors: Reals
) -> None:
    """Note one width's posteriors, then put its spans' weights into their outside values."""
    size, outside = grammar.size, cells.outside
    for span in range(cells.rows[width], cells.rows[width + 1]):
        for lane in range(0, size, VECTOR_BYTES // outside.itemsize):
            cell = span * size + lane
            values = load(outside, cell)
            if len(posteriors):
                posteriors[span - length] += total(values * load(cells.inside, cell))
            store(outside, cell, values * _weight(weights, span - length))


@inner_kernel
def _fill_outside(
    grammar: FactorTables, weights: Reals, length: int, seed: float, cells: Cells, posteriors: Reals
) -> float:
    """Returns the sum of the slots' outside values."""
    size, rows, mass = grammar.size, cells.rows, seed
    for phrase in range(size):
        cells.outside[rows[length] * size + phrase] = seed * grammar.root[phrase]
    for width in range(length - 1, 0, -1):
        _seal_width(grammar, weights, length, width + 1, cells, posteriors)
        mass += _gather_slots(size, length, width, cells)
        if width > 1:
            out, shape = cells.outside[rows[width] * size :], (length - width + 1, 2 * size, size)
            slots = cells.outside_slots[rows[width] * 2 * size :]
            product(out, slots, (2 * size, 1), grammar.downward, shape, OVERWRITE)
    return mass


@inner_kernel
def _add_slopes(size: int, tokens: Ints, seed: float, cells: Cells, found: FactoredResults) -> None:
    length, slots, top = len(tokens), 2 * size, cells.rows[len(tokens)]
    for start in range(length):
        factor = repeat(found.words, 1 / cells.masses[start])
        for lane in range(0, slots, VECTOR_BYTES // found.words.itemsize):
            cell = tokens[start] * slots + lane
            values = load(cells.outside_slots, start * slots + lane)
            store(found.words, cell, multiply_add(values, factor, load(found.words, cell)))
    for phrase in range(size):
        found.root[phrase] += seed * cells.inside[top * size + phrase]
    for first in range(length, top, 64):  # So many spans stay in the first cache.
        inside, outside = cells.inside[first * size :], cells.outside_slots[first * slots :]
        shape = size, min(64, top - first), slots
        product(found.upward, inside, (1, size), outside, shape, ADD)


@entry_kernel
def sum_sentences(
    grammar: FactorTables, text: FactoredBatch, weights: Reals, cells: Cells, found: FactoredResults
) -> None:
    """Each sentence's bits, or NaN if it has no parse or underflow may have spoilt them.

    Adds to the posteriors, and to the slopes of the log likelihood, by the sentences' weights.
    `weights` is empty, or has a factor for a phrase over each span. Tables of spans leave out
    single tokens.
    """
    size = grammar.size
    for sentence in range(len(text.starts)):
        tokens = text.tokens[text.starts[sentence] : text.ends[sentence]]
        length, first = len(tokens), text.spans[sentence]
        own, posteriors = weights[first:], found.posteriors[first:]
        bits, whole = _read_words(grammar, tokens, cells), 0.0
        for width in range(2, length + 1):
            _fill_width(grammar, own, length, width, cells)
        for phrase in range(size):
            whole += grammar.root[phrase] * cells.inside[cells.rows[length] * size + phrase]
        bits += cells.bits[length] + math.log2(whole)
        seed, found.bits[sentence] = text.weights[sentence] / whole, math.nan
        if not math.isfinite(bits):
            continue
        if _fill_outside(grammar, own, length, seed, cells, posteriors) < grammar.ceiling:
            found.bits[sentence] = bits
            if len(found.root):
                _add_slopes(size, tokens, seed, cells, found)
