"""The MEX criterion on every repeated span of one length."""

from typing import NamedTuple

from syntagma.adios.mex_kernel import log_tail
from syntagma.adios.state import BEGIN, END, Criterion
from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import entry_kernel


class SpanCounts(NamedTuple):
    """By position, the count of the span that starts there, and with a vertex less or more."""

    shorter: Ints
    own: Ints
    longer: Ints


class Drops(NamedTuple):
    """By position, the least log B so far of a drop in P_L before it, and in P_R after it."""

    left: Floats
    right: Floats


@entry_kernel
def score_spans(
    vertices: Ints,
    starts: Longs,
    length: int,
    counts: SpanCounts,
    drops: Drops,
    criterion: Criterion,
    log_p: Floats,
) -> None:
    """Fill in `log_p` for each of `starts`. `drops` must hold those of all longer spans."""
    for index, start in enumerate(starts):
        end, count = start + length - 1, counts.own[start]
        if vertices[start] != BEGIN:
            tail = log_tail(criterion, counts.longer[start - 1], count, counts.shorter[start + 1])
            drops.left[start] = min(drops.left[start], tail)
        if vertices[end] != END:
            tail = log_tail(criterion, counts.longer[start], count, counts.shorter[start])
            drops.right[end] = min(drops.right[end], tail)
        log_p[index] = max(drops.left[start], drops.right[end])
