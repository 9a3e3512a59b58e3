"""Leftmost derivations, with an explicit stack."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import kernel

_ATTEMPTS = 100_000  # Failures in a row before sampling gives up.
_STEPS_A_TOKEN = 200  # Bounds derivations that grow through empty and unary productions.


class SamplingTables(NamedTuple):
    """Each nonterminal's productions, lowest tree first: entries first[n] to first[n + 1]."""

    first: Longs
    production: Longs
    height: Floats
    cumulative: Floats
    shortest: Longs  # By symbol; terminals index it from the end.
    offsets: Longs
    symbols: Ints


@kernel
def derive_sentences(
    choices: SamplingTables, start: int, count: int, depth: float, max_length: int, seed: int
) -> tuple[Ints, Longs, int]:
    """The tokens and offsets of up to `count` sentences, and how many attempts were abandoned."""
    np.random.seed(seed)
    tokens = np.empty(max_length + 1, np.int32)
    offsets = np.zeros(count + 1, np.int64)
    done = abandoned = in_a_row = 0
    while done < count and in_a_row < _ATTEMPTS:
        used = offsets[done]
        if used + max_length > len(tokens):
            larger = np.empty(2 * len(tokens), np.int32)
            for position in range(used):
                larger[position] = tokens[position]
            tokens = larger
        length = _derive(choices, start, depth, tokens[used : used + max_length])
        if length < 0:
            abandoned += 1
            in_a_row += 1
        else:
            done += 1
            offsets[done] = used + length
            in_a_row = 0
    return tokens[: offsets[done]], offsets[: done + 1], abandoned


@kernel
def _derive(choices: SamplingTables, start: int, depth: float, out: Ints) -> int:
    """The length of the sentence written to `out`, or -1 if it does not fit."""
    stack = [(start, depth)]
    length, promised = 0, choices.shortest[start]
    for _ in range(_STEPS_A_TOKEN * (len(out) + 1)):
        if promised > len(out):
            break
        if not stack:
            return length
        symbol, levels = stack.pop()
        if symbol < 0:
            out[length] = ~symbol
            length += 1
            continue
        low = choices.first[symbol]
        high = _after(choices.height, low, choices.first[symbol + 1], levels)
        if low == high:
            break
        base = choices.cumulative[low]
        point = base + np.random.random() * (choices.cumulative[high] - base)
        production = choices.production[_after(choices.cumulative, low + 1, high, point) - 1]
        promised -= choices.shortest[symbol]
        for at in range(choices.offsets[production + 1] - 1, choices.offsets[production] - 1, -1):
            stack.append((np.int64(choices.symbols[at]), levels - 1))  # type: ignore[arg-type]
            promised += choices.shortest[choices.symbols[at]]
    return -1


@kernel
def _after(values: Floats, low: int, high: int, value: float) -> int:
    """The first index in [low, high) whose sorted entry is above `value`, or `high`."""
    while low < high:
        middle = (low + high) // 2
        if values[middle] <= value:
            low = middle + 1
        else:
            high = middle
    return low
