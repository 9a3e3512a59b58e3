"""The most probable derivation under a factored grammar, in bits, so that nothing underflows."""

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.base.jit import inline_kernel, kernel


@inline_kernel
def _raise_to(best: Floats, values: Floats, extra: float) -> None:
    for k in range(len(best)):
        value = values[k] + extra
        best[k] = value if value > best[k] else best[k]


@inline_kernel
def _raise_to_sum(best: Floats, left: Floats, right: Floats) -> None:
    for k in range(len(best)):
        value = left[k] + right[k]
        best[k] = value if value > best[k] else best[k]


@inline_kernel
def _cell(start: int, end: int) -> int:
    return end * (end - 1) // 2 + start


@kernel
def _fill(choices: Floats, emissions: Floats) -> tuple[Floats, Floats]:
    """The best bits of each [span, phrase] and [span, slot]."""
    length, size = len(emissions), choices.shape[1] // 2
    phrases = np.full((_cell(0, length + 1), size), -np.inf)
    slots = np.full((_cell(0, length + 1), 2 * size + 1), -np.inf)
    for end in range(1, length + 1):
        for group in range(emissions.shape[1]):
            if emissions[end - 1, group] > -np.inf:
                word = slots[_cell(end - 1, end)]
                _raise_to(word, choices[size + group], emissions[end - 1, group])
        for start in range(end - 2, -1, -1):
            best = phrases[_cell(start, end)]
            for split in range(start + 1, end):
                _raise_to_sum(best, slots[_cell(start, split)], slots[_cell(split, end), size:])
            for phrase in range(size):
                if best[phrase] > -np.inf:
                    _raise_to(slots[_cell(start, end)], choices[phrase], best[phrase])
    return phrases, slots


@inline_kernel
def _best_child(choices: Floats, first: int, slot: int, values: Floats) -> int:
    best = 0
    for k in range(len(values)):
        if choices[first + k, slot] + values[k] > choices[first + best, slot] + values[best]:
            best = k
    return first + best


@kernel
def best_derivation(choices: Floats, emissions: Floats) -> tuple[Longs, float]:
    """[step, slot or child] of the leftmost derivation, and its bits; no steps if there is none.

    `choices` is [child, slot] with the start symbol last, and `emissions` is [position, class].
    """
    length, size = len(emissions), choices.shape[1] // 2
    phrases, slots = _fill(choices, emissions)
    bits = slots[_cell(0, length), 2 * size]
    steps = np.empty((2 * length - 1 if bits > -np.inf else 0, 2), np.int64)
    pending = [(2 * size, 0, length)]
    for step in range(len(steps)):
        slot, start, end = pending.pop()
        if end == start + 1:
            child = _best_child(choices, size, slot, emissions[start])
        else:
            child = _best_child(choices, 0, slot, phrases[_cell(start, end)])
            most, split = -np.inf, start + 1
            for k in range(start + 1, end):
                value = slots[_cell(start, k), child] + slots[_cell(k, end), size + child]
                if value > most:
                    most, split = value, k
            pending.append((size + child, split, end))
            pending.append((child, start, split))
        steps[step, 0], steps[step, 1] = slot, child
    return steps, bits
