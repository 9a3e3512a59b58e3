"""Base pairs: from dot-bracket and WUSS notation, and from an alignment's columns to a sequence."""

import numpy as np

from syntagma.base.arrays import Bools, Ints, Longs
from syntagma.corpus.corpus import UNKNOWN, UNPAIRED

SHORTEST_LOOP = 3  # unpaired bases under a pair that closes a hairpin
_OPENER = {")": "(", "]": "[", "}": "{", ">": "<"}


def partners_in(structure: str) -> Ints:
    """Each position's partner, or UNPAIRED, or UNKNOWN for `?`.

    Each kind of bracket nests by itself, as does each letter (`A` opens and `a` closes), so pairs
    may cross. `x` and any other mark is unpaired. A mark with no partner raises ValueError.
    """
    partners = [UNPAIRED] * len(structure)
    opened: dict[str, list[int]] = {}
    for position, mark in enumerate(structure):
        if mark == "?":
            partners[position] = UNKNOWN
        elif mark in "([{<" or "A" <= mark <= "Z":
            opened.setdefault(mark, []).append(position)
        elif mark in _OPENER or "a" <= mark <= "z":
            if waiting := opened.get(_OPENER.get(mark, mark.upper())):
                partners[position] = waiting.pop()
                partners[partners[position]] = position
            elif mark != "x":
                raise ValueError(f"the '{mark}' at position {position + 1} closes nothing")
    for mark, waiting in opened.items():
        if waiting:
            raise ValueError(f"the '{mark}' at position {waiting[-1] + 1} is never closed")
    return np.array(partners, np.int32)


def left_ends(partners: Ints) -> Longs:
    """The earlier position of each pair, in order."""
    return np.flatnonzero(partners > np.arange(len(partners)))


def pairs_in(structure: str) -> list[tuple[int, int]]:
    """The positions that pair, the earlier of each pair first."""
    partners = partners_in(structure)
    return [(left, int(partners[left])) for left in left_ends(partners).tolist()]


def without_gaps(partners: Ints, filled: Bools) -> Ints:
    """The partners of the `filled` columns, renumbered. A base opposite a gap is unpaired."""
    places = np.where(filled, np.cumsum(filled) - 1, UNPAIRED)
    kept = partners[filled]
    return np.where(kept >= 0, places[np.maximum(kept, 0)], kept).astype(np.int32)
