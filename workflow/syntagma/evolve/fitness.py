"""Kernels for the description length of a covering grammar, and for refitting its weights.

Weights are a matrix with a column for each of the k nonterminals, the start symbol first.
Row B * k + C holds the rules A -> B C, and row k * k + w holds the rules A -> word w.
"""

import math
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.base.jit import kernel
from syntagma.evolve.substrings import Substrings

WEIGHT_BITS = 7
NEGLIGIBLE_COUNT = 1e-3
CONVERGED_BITS = 0.01
UNDERFLOW = 1e-290

_FASTMATH = {"reassoc", "contract"}
_step = kernel(
    _nrt=False, no_cfunc_wrapper=True, no_cpython_wrapper=True, forceinline=True, fastmath=_FASTMATH
)


class OpenRules(NamedTuple):
    """The rules with a weight above zero, in the matrix's order: the binary ones come first."""

    rows: Longs
    parents: Longs
    probabilities: Floats
    binary: int


class SubstringChart(NamedTuple):
    """Working memory. Each word is scaled by 2 ** word_scale, against underflow."""

    inside: Floats  # [nonterminal, cell]
    outside: Floats
    derives: Bools  # [nonterminal, length]: false where all the inside values are zero
    paired: Floats  # [cell], for one right-hand side B C at a time
    paired_outside: Floats
    word_scale: float


def empty_chart(nonterminals: int, substrings: Substrings) -> SubstringChart:
    cells, longest = int(substrings.first_cell[-1]), len(substrings.first_cell) - 2
    return SubstringChart(
        inside=np.zeros((nonterminals, cells)),
        outside=np.zeros((nonterminals, cells)),
        derives=np.zeros((nonterminals, longest + 1), np.bool_),
        paired=np.zeros(cells),
        paired_outside=np.zeros(cells),
        word_scale=min(16.0, 900 / longest),
    )


@kernel
def unparsed_bits(length: int) -> float:
    """What a sentence with no parse costs."""
    return 64.0 + 16.0 * length


@kernel
def normalised(rows: Longs, parents: Longs, weights: Floats, k: int) -> OpenRules:
    """The rules with weight, each with p_j = w_j / W (Keller & Lutz, section 4). In place."""
    totals = np.zeros(k)
    for rule in range(len(rows)):
        totals[parents[rule]] += weights[rule]
    kept = binary = 0
    for rule in range(len(rows)):
        if weights[rule] > 0:
            weights[kept] = weights[rule] / totals[parents[rule]]
            rows[kept], parents[kept] = rows[rule], parents[rule]
            if rows[kept] < k * k:
                binary += 1
            kept += 1
    return OpenRules(rows[:kept], parents[:kept], weights[:kept], binary)


@kernel
def open_rules(weights: Floats) -> OpenRules:
    height, k = weights.shape
    rows, parents = np.empty(weights.size, np.int64), np.empty(weights.size, np.int64)
    values = np.empty(weights.size)
    size = 0
    for row in range(height):
        for parent in range(k):
            if weights[row, parent] > 0:
                rows[size], parents[size], values[size] = row, parent, weights[row, parent]
                size += 1
    return normalised(rows[:size], parents[:size], values[:size], k)


@kernel
def grammar_bits(rules: OpenRules, k: int, words: int) -> float:
    """L(grammar): each rule is named among those over the nonterminals in use, then weighted."""
    named = np.zeros(k, np.bool_)
    for rule in range(len(rules.rows)):
        named[rules.parents[rule]] = True
        if rule < rules.binary:
            named[rules.rows[rule] // k] = named[rules.rows[rule] % k] = True
    used = 0
    for nonterminal in range(k):
        used += 1 if named[nonterminal] else 0
    return len(rules.rows) * (math.log2(max(1, used**3 + used * words)) + WEIGHT_BITS)


@_step
def _run_end(rules: OpenRules, begin: int) -> int:
    """The end of the run of binary rules that have the same right-hand side as rule `begin`."""
    end = begin + 1
    while end < rules.binary and rules.rows[end] == rules.rows[begin]:
        end += 1
    return end


@_step
def _first_split(chart: SubstringChart, b: np.uint32, c: np.uint32, length: int) -> int:
    """The first point at which B C may split a substring of this length, or else the length."""
    split = 1
    while split < length and not (chart.derives[b, split] and chart.derives[c, length - split]):
        split += 1
    return split


@_step
def _inside_of_run(
    rules: OpenRules,
    substrings: Substrings,
    chart: SubstringChart,
    run: tuple[int, int],
    length: int,
) -> None:
    """Add what a run of rules A -> B C derives to the substrings of one length."""
    inside, derives, paired = chart.inside, chart.derives, chart.paired
    row, k = np.uint32(rules.rows[run[0]]), np.uint32(len(inside))
    b, c = row // k, row % k
    earliest = _first_split(chart, b, c, length)
    if earliest == length:
        return
    first = substrings.first_cell[length]
    size = substrings.first_cell[length + 1] - first
    for i in range(size):
        paired[i] = 0.0
    for split in range(earliest, length):
        if derives[b, split] and derives[c, length - split]:
            at = substrings.first_split[length] + np.uint64(split - 1) * size
            for i in range(size):
                head, tail = substrings.left[at + i], substrings.right[at + i]
                paired[i] += inside[b, head] * inside[c, tail]
    for rule in range(run[0], run[1]):
        parent, probability = rules.parents[rule], rules.probabilities[rule]
        derives[parent, length] = True
        for i in range(size):
            inside[parent, first + i] += probability * paired[i]


@_step
def _outside_of_run(
    rules: OpenRules,
    substrings: Substrings,
    chart: SubstringChart,
    run: tuple[int, int],
    length: int,
    counts: Floats,
) -> None:
    """Pass the outside values of one length down through a run of rules, and count their uses."""
    inside, outside, derives, paired, paired_outside, _ = chart
    row, k = np.uint32(rules.rows[run[0]]), np.uint32(len(inside))
    b, c = row // k, row % k
    earliest = _first_split(chart, b, c, length)
    if earliest == length:
        return
    first = substrings.first_cell[length]
    size = substrings.first_cell[length + 1] - first
    for i in range(size):
        paired[i] = paired_outside[i] = 0.0
    for rule in range(run[0], run[1]):
        parent, probability = rules.parents[rule], rules.probabilities[rule]
        for i in range(size):
            paired_outside[i] += probability * outside[parent, first + i]
    for split in range(earliest, length):
        if derives[b, split] and derives[c, length - split]:
            at = substrings.first_split[length] + np.uint64(split - 1) * size
            for i in range(size):
                head, tail = substrings.left[at + i], substrings.right[at + i]
                head_inside, tail_inside = inside[b, head], inside[c, tail]
                paired[i] += head_inside * tail_inside
                outside[b, head] += paired_outside[i] * tail_inside
                outside[c, tail] += paired_outside[i] * head_inside
    for rule in range(run[0], run[1]):
        parent, uses = rules.parents[rule], 0.0
        for i in range(size):
            uses += outside[parent, first + i] * paired[i]
        counts[rule] += rules.probabilities[rule] * uses


@kernel(fastmath=_FASTMATH)
def corpus_bits(rules: OpenRules, substrings: Substrings, chart: SubstringChart) -> float:
    """L(corpus | grammar), by the inside algorithm."""
    inside, derives, first_cell = chart.inside, chart.derives, substrings.first_cell
    k = len(inside)
    inside.fill(0.0)
    derives.fill(False)
    for rule in range(rules.binary, len(rules.rows)):
        parent, scaled = rules.parents[rule], rules.probabilities[rule] * 2.0**chart.word_scale
        inside[parent, rules.rows[rule] - k * k] = scaled
        inside[parent, first_cell[2] - 1] += scaled
        derives[parent, 1] = True

    for length in range(2, len(first_cell) - 1):
        end = 0
        while end < rules.binary:
            begin, end = end, _run_end(rules, end)
            _inside_of_run(rules, substrings, chart, (begin, end), length)

    bits = 0.0
    for sentence, cell in enumerate(substrings.sentence_cells):
        length = substrings.sentence_lengths[sentence]
        cost = unparsed_bits(length)
        if inside[0, cell] > UNDERFLOW:
            cost = chart.word_scale * length - math.log2(inside[0, cell])
        bits += substrings.sentence_counts[sentence] * cost
    return bits


@kernel(fastmath=_FASTMATH)
def rule_counts(rules: OpenRules, substrings: Substrings, chart: SubstringChart) -> Floats:
    """Each rule's expected uses, by the outside algorithm on the chart that corpus_bits left."""
    inside, outside, first_cell = chart.inside, chart.outside, substrings.first_cell
    k = len(inside)
    counts = np.zeros(len(rules.rows))
    outside.fill(0.0)
    for sentence, cell in enumerate(substrings.sentence_cells):
        if inside[0, cell] > UNDERFLOW:
            outside[0, cell] += substrings.sentence_counts[sentence] / inside[0, cell]

    for length in range(len(first_cell) - 2, 1, -1):
        end = 0
        while end < rules.binary:
            begin, end = end, _run_end(rules, end)
            _outside_of_run(rules, substrings, chart, (begin, end), length, counts)

    for rule in range(rules.binary, len(rules.rows)):
        parent, word = rules.parents[rule], rules.rows[rule] - k * k
        uses = outside[parent, word] + outside[parent, first_cell[2] - 1]
        counts[rule] = rules.probabilities[rule] * uses * 2.0**chart.word_scale
    return counts


@kernel
def refit(
    weights: Floats, substrings: Substrings, chart: SubstringChart, steps: int, discount: float
) -> int:
    """Take inside-outside steps in place, stopping early at convergence. Returns how many.

    A count c becomes c * c / (c + discount), which starves the rules that the corpus can do
    without. With no discount this is plain EM.
    """
    rules = open_rules(weights)
    taken, previous, bits = 0, np.inf, -np.inf
    while taken < steps and abs(previous - bits) > CONVERGED_BITS:
        previous, bits = bits, corpus_bits(rules, substrings, chart)
        counts = rule_counts(rules, substrings, chart)
        for rule, count in enumerate(counts):
            counts[rule] = count * count / (count + discount) if count > NEGLIGIBLE_COUNT else 0.0
        rules = normalised(rules.rows, rules.parents, counts, weights.shape[1])
        taken += 1
    weights.fill(0.0)
    for rule in range(len(rules.rows)):
        weights[rules.rows[rule], rules.parents[rule]] = rules.probabilities[rule]
    return taken
