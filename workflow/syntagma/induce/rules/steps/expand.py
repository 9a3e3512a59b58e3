"""EXPAND (Bockhorst & Craven 2001) by description length: which contexts get their own copy?"""

from typing import NamedTuple

import numpy as np
from numba import int64

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.base.jit import entry_kernel, inner_kernel
from syntagma.induce.rules.state.ledger import Code, choice_bits


class Usage(NamedTuple):
    """How often each context of one nonterminal uses each production, as a sparse matrix."""

    offsets: Longs
    productions: Longs
    counts: Longs
    totals: Longs  # by production
    spelling: Floats  # bits to spell each production a second time
    link_bits: float  # bits to spell A -> A'


@inner_kernel
def _split_bits(code: Code, usage: Usage, taken: Longs, contexts: int) -> float:
    """The cost if a copy has the counts `taken`. The original repeats or derives what is shared."""
    types = total = left_types = left_total = own_types = linked = 0
    repeating, deriving = 0.0, usage.link_bits
    for p in range(len(taken)):
        left = usage.totals[p] - taken[p]
        repeating -= code.log_factorial[max(taken[p] - 1, 0)] + code.log_factorial[max(left - 1, 0)]
        deriving -= code.log_factorial[usage.totals[p] - 1]
        types, total = types + (taken[p] > 0), total + taken[p]
        left_types, left_total = left_types + (left > 0), left_total + left
        if taken[p] == 0:
            own_types += 1
        elif left:
            repeating += usage.spelling[p]
            linked += left
    repeating += choice_bits(code, types, total) + choice_bits(code, left_types, left_total)
    if linked and own_types:
        deriving += choice_bits(code, types, total + linked) + choice_bits(
            code, own_types + 1, left_total
        )
        repeating = min(repeating, deriving - code.log_factorial[linked - 1])
    others = len(usage.offsets) - 1 - contexts
    return (
        repeating
        + code.log_factorial[contexts + others]
        - code.log_factorial[contexts]
        - code.log_factorial[others]
    )


@inner_kernel
def _toggle(usage: Usage, taken: Longs, chosen: Bools, context: int) -> int:
    chosen[context] = not chosen[context]
    sign = 1 if chosen[context] else -1
    for at in range(usage.offsets[context], usage.offsets[context + 1]):
        taken[usage.productions[at]] += sign * usage.counts[at]
    return sign


@entry_kernel
def choose_contexts(code: Code, usage: Usage, chosen: Bools, taken: Longs) -> float:
    """Improve `chosen` a context at a time. Returns the change in bits, before naming the copy."""
    taken[:] = 0
    size = int64(0)
    whole = _split_bits(code, usage, taken, size)
    for context in range(len(chosen)):
        if chosen[context]:
            chosen[context] = False
            size += _toggle(usage, taken, chosen, context)
    best = _split_bits(code, usage, taken, size) if 0 < size < len(chosen) else np.inf
    improved = True
    while improved:
        improved = False
        for context in range(len(chosen)):
            size += _toggle(usage, taken, chosen, context)
            bits = _split_bits(code, usage, taken, size) if 0 < size < len(chosen) else np.inf
            if bits < best:
                best, improved = bits, True
            else:
                size += _toggle(usage, taken, chosen, context)
    return best - whole
