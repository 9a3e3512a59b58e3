"""Kernels over a text in which `stop`, the largest code, ends each stretch of plain letters."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.jit import kernel

Bytes = NDArray[np.uint8]

LONGEST = 40  # letters in a motif; suffixes are sorted to this depth
COPY_SCORE = 45  # of an ungapped alignment, at +1 a match
MISMATCH = -2
DROP = 15  # an alignment ends when its score falls this far


class Suffixes(NamedTuple):
    """`shared[i]` letters are common to the suffixes at `order[i - 1]` and `order[i]`.

    The text starts and ends with `stop`. Past `forward` it is the reverse complement of itself.
    """

    text: Bytes
    order: Ints
    shared: Bytes
    stop: int
    forward: int


@kernel
def sort_suffixes(suffixes: Suffixes) -> None:
    """Fill `order` and `shared` by a radix sort from the first letter."""
    text, order, shared, stop, _ = suffixes
    moved, letters = np.empty_like(order), np.empty_like(shared)
    ends = np.zeros(stop + 1, np.int64)
    pending = [(0, len(order), 0)]
    while pending:
        low, high, depth = pending.pop()
        for letter in range(stop + 1):
            ends[letter] = 0
        for i in range(low, high):
            moved[i] = order[i]
            letters[i] = text[order[i] + depth]
            ends[letters[i]] += 1
        start = low
        for letter in range(stop + 1):
            size = ends[letter]
            if size > 1 and letter < stop and depth + 1 < LONGEST:
                pending.append((start, start + size, depth + 1))
            if letter < stop:
                for i in range(start + 1, start + size):
                    shared[i] = depth + 1
            ends[letter] = start
            start += size
        for i in range(low, high):
            order[ends[letters[i]]] = moved[i]
            ends[letters[i]] += 1


@kernel
def _extend(suffixes: Suffixes, a: int, b: int, step: int) -> tuple[int, int]:
    """The score and the length of the best ungapped alignment from a and b, one way."""
    text = suffixes.text
    score = best = length = reach = 0
    while text[a] < suffixes.stop and text[b] < suffixes.stop and score > best - DROP:
        score += 1 if text[a] == text[b] else MISMATCH
        length += 1
        if score > best:
            best, reach = score, length
        a += step
        b += step
    return best, reach


@kernel
def _on_forward(suffixes: Suffixes, position: int) -> int:
    return position if position < suffixes.forward else len(suffixes.text) - 1 - position


@kernel
def find_copies(suffixes: Suffixes, seed: int) -> Bools:
    """The letters that align well with an earlier stretch, with which they share `seed` letters."""
    order = suffixes.order
    copied = np.zeros(len(suffixes.text), np.bool_)
    low = 0
    while low < len(order):
        first, high = order[low], low + 1
        while high < len(order) and suffixes.shared[high] >= seed:
            if _on_forward(suffixes, order[high]) < _on_forward(suffixes, first):
                first = order[high]
            high += 1
        for i in range(low, high):
            later = order[i]
            if later != first and later < suffixes.forward and not copied[later]:
                right_score, right = _extend(suffixes, first, later, 1)
                left_score, left = _extend(suffixes, first - 1, later - 1, -1)
                if left_score + right_score >= COPY_SCORE:
                    for position in range(later - left, later + right):
                        copied[position] = True
        low = high
    for position in range(suffixes.forward, len(copied)):
        copied[position] = copied[len(copied) - 1 - position]
    return copied


@kernel
def maximal_repeats(suffixes: Suffixes, copied: Bools, length: int) -> tuple[Longs, Longs]:
    """A position and the count, outside copies, of each word that no extension is as common as."""
    text, order, shared, stop, _ = suffixes
    positions, counts = np.empty(len(order) // 2, np.int64), np.empty(len(order) // 2, np.int64)
    found = low = 0
    while low < len(order):
        high, branches_right = low + 1, length == LONGEST
        while high < len(order) and shared[high] >= length:
            branches_right |= shared[high] == length
            high += 1
        if branches_right and high - low > 1:
            before = text[order[low] - 1]
            count, branches_left = 0, before == stop
            for i in range(low, high):
                count += 0 if copied[order[i] + length // 2] else 1
                branches_left |= text[order[i] - 1] != before
            if branches_left and count > 1:
                positions[found], counts[found] = order[low], count
                found += 1
        low = high
    return positions[:found], counts[:found]


@kernel
def count_compositions(
    suffixes: Suffixes, copied: Bools, keys: Longs, length: int, table: Ints
) -> None:
    """Count each word under the sum of its letters' keys, which its anagrams share."""
    text = suffixes.text
    total = run = 0
    for position in range(len(text)):
        if text[position] == suffixes.stop:
            total = run = 0
            continue
        total += keys[text[position]]
        run += 1
        if run > length:
            total -= keys[text[position - length]]
        if run >= length and not copied[position + 1 - length + length // 2]:
            table[total & (len(table) - 1)] += 1


@kernel
def log_probabilities(text: Bytes, starts: Longs, length: int, chain: Floats) -> Floats:
    """Of the words at `starts`. `chain[n, context, letter]` is the log after n letters."""
    longest, contexts, letters = chain.shape
    totals = np.zeros(len(starts))
    for i in range(len(starts)):
        context = 0
        for n in range(length):
            letter = text[starts[i] + n]
            totals[i] += chain[min(n, longest - 1), context, letter]
            context = (context * letters + letter) % contexts
    return totals
