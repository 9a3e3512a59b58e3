"""Resolving overlapping spans to the best."""

from syntagma.base.arrays import Bools, Longs
from syntagma.base.jit import kernel


@kernel
def drop_overlapped(starts: Longs, ends: Longs, order: Longs, longest: int, kept: Bools) -> None:
    """Each span in `order` that is still kept drops those it overlaps. `starts` is sorted."""
    for span in order:
        if not kept[span]:
            continue
        other = span - 1
        while other >= 0 and starts[other] + longest > starts[span]:
            if ends[other] > starts[span]:
                kept[other] = False
            other -= 1
        other = span + 1
        while other < len(starts) and starts[other] < ends[span]:
            kept[other] = False
            other += 1
