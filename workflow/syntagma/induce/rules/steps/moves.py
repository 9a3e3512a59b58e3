"""The moves that need no parsing. Each rewrites productions so that every derivation survives."""

import numpy as np
from numba import int64

from syntagma.base.arrays import Floats, Longs
from syntagma.base.jit import entry_kernel, inline_kernel, inner_kernel
from syntagma.induce.rules.state.ledger import (
    NONE,
    ROOT,
    Ledger,
    add,
    checkpoint,
    description_length,
    find,
    new_nonterminal,
    recount,
    roll_back,
)

# A move is a row (kind, target, a, b, c). The target is a nonterminal, or NEW.
SUBSTITUTE, REPAIR, MERGE, FACTOR, FACTOR_WORDS, SHARE, INLINE = range(7)
NEW = -1
GENERALISING = (SUBSTITUTE, REPAIR, MERGE, FACTOR, FACTOR_WORDS)  # where the target is not NEW


@inline_kernel
def _copy(ledger: Ledger, begin: int, end: int, at: int) -> int:
    for slot in range(begin, end):
        ledger.rhs[at + slot - begin] = ledger.slots[slot].symbol
    return at + end - begin


@inline_kernel
def _same(ledger: Ledger, first: int, second: int, length: int) -> bool:
    i = 0
    while i < length and ledger.slots[first + i].symbol == ledger.slots[second + i].symbol:
        i += 1
    return i == length


@inner_kernel
def substitute(ledger: Ledger, target: int, run: int, length: int, everywhere: bool) -> None:
    """Add target -> the symbols in slots run..run + length, and put the target in their place.

    With a new target this is ADIOS's pattern, and with an old one a missing-rule hypothesis.
    Unless `everywhere`, only those productions change that become equal to another.
    """
    slots, anchor = ledger.slots, 0
    for i in range(length):
        uses = ledger.nonterminals[slots[run + i].symbol].uses
        if uses < ledger.nonterminals[slots[run + anchor].symbol].uses:
            anchor = i
    use, replaced = ledger.nonterminals[slots[run + anchor].symbol].first_use, 0
    while use != NONE:
        owner, at = int64(slots[use].owner), use - anchor
        entry, use = ledger.productions[owner], slots[use].next_use
        ledger.tally[0].steps += 1
        count, lhs = entry.count, int64(entry.lhs)
        if (
            count == 0
            or at < entry.begin
            or at + length > entry.end
            or not _same(ledger, at, run, length)
        ):
            continue
        if lhs == target and entry.end - entry.begin == length:
            continue
        size = _copy(ledger, entry.begin, at, 0)
        ledger.rhs[size] = target
        size = _copy(ledger, at + length, entry.end, size + 1)
        if not everywhere:
            twin = find(ledger, lhs, size)
            if twin == NONE or ledger.productions[twin].count == 0:
                continue
        size, times = _reduce(ledger, target, run, length, size) if everywhere else (size, 0)
        recount(ledger, owner, -count)
        add(ledger, lhs, size, count)
        replaced += count * (times + 1)
    if replaced:
        add(ledger, target, _copy(ledger, run, run + length, 0), replaced)


@inner_kernel
def _reduce(ledger: Ledger, target: int, run: int, length: int, size: int) -> tuple[int, int]:
    """Replace the run throughout ledger.rhs[:size], as a shift-reduce parser would."""
    rhs, top, times = ledger.rhs, 0, 0
    for i in range(size):
        rhs[top] = rhs[i]
        top += 1
        while top >= length:
            j = 0
            while j < length and rhs[top - length + j] == ledger.slots[run + j].symbol:
                j += 1
            if j < length:
                break
            top -= length - 1
            rhs[top - 1] = target
            times += 1
    return top, times


@inner_kernel
def merge(ledger: Ledger, target: int, other: int) -> None:
    """Make two nonterminals one (Stolcke & Omohundro 1994)."""
    if ledger.nonterminals[other].uses > ledger.nonterminals[target].uses:
        target, other = other, target
    use, own = ledger.nonterminals[other].first_use, ledger.nonterminals[other].first_production
    while use != NONE or own != NONE:
        if use != NONE:
            production, use = int64(ledger.slots[use].owner), ledger.slots[use].next_use
        else:
            production, own = int64(own), ledger.productions[own].sibling
        entry = ledger.productions[production]
        count = entry.count
        if count:
            size = _copy(ledger, entry.begin, entry.end, 0)
            for i in range(size):
                if ledger.rhs[i] == other:
                    ledger.rhs[i] = target
            recount(ledger, production, -count)
            add(ledger, target if entry.lhs == other else int64(entry.lhs), size, count)


@inner_kernel
def factor(ledger: Ledger, target: int, model: int, prefix: int, suffix: int, words: bool) -> None:
    """Productions that begin and end like the model become one, and the target takes their middles.

    This is ADIOS's equivalence class. With `words`, only middles of one symbol are taken.
    """
    frame = ledger.productions[model]
    lhs, framed = int64(frame.lhs), 0
    sibling = ledger.nonterminals[lhs].first_production
    while sibling != NONE:
        production, entry = int64(sibling), ledger.productions[sibling]
        sibling, count = entry.sibling, entry.count
        begin, end = int64(entry.begin), int64(entry.end)
        ledger.tally[0].steps += 1
        if count == 0 or (words and end - begin != prefix + suffix + 1):
            continue
        while (
            end - begin > prefix + suffix
            and ((begin == entry.begin and end == entry.end) or target == lhs)
            and _same(ledger, begin, frame.begin, prefix)
            and _same(ledger, end - suffix, frame.end - suffix, suffix)
        ):
            begin, end, framed = begin + prefix, end - suffix, framed + count
        if end - begin < entry.end - entry.begin:
            recount(ledger, production, -count)
            add(ledger, target, _copy(ledger, begin, end, 0), count)
    if framed:
        ledger.rhs[_copy(ledger, frame.begin, frame.begin + prefix, 0)] = target
        add(ledger, lhs, _copy(ledger, frame.end - suffix, frame.end, prefix + 1), framed)


@inner_kernel
def share(ledger: Ledger, target: int, first: int, second: int) -> None:
    """The productions that two nonterminals have in common go to the target, and they derive it."""
    sibling, from_first, from_second = ledger.nonterminals[first].first_production, 0, 0
    while sibling != NONE:
        production, entry = int64(sibling), ledger.productions[sibling]
        sibling, count = entry.sibling, entry.count
        size = _copy(ledger, entry.begin, entry.end, 0)
        twin = find(ledger, second, size) if count else NONE
        if twin != NONE and ledger.productions[twin].count:
            twin_count = ledger.productions[twin].count
            recount(ledger, production, -count)
            recount(ledger, twin, -twin_count)
            add(ledger, target, size, count + twin_count)
            from_first, from_second = from_first + count, from_second + twin_count
    if from_first:
        ledger.rhs[0] = target
        size = int64(1)
        add(ledger, first, size, from_first)
        add(ledger, second, size, from_second)


@inner_kernel
def inline(ledger: Ledger, symbol: int) -> None:
    """Write out a nonterminal that has one production or one use. Words stay under preterminals."""
    inner = ledger.nonterminals[symbol]
    if symbol == ROOT or (inner.types != 1 and inner.uses != 1):
        return
    only = inner.types == 1
    use = inner.first_use
    while use != NONE and not ledger.tally[0].full:
        at, owner = use, int64(ledger.slots[use].owner)
        outer, use = ledger.productions[owner], ledger.slots[use].next_use
        if outer.count == 0 or outer.lhs in (ROOT, symbol):
            continue
        sibling = inner.first_production
        while sibling != NONE:
            production, entry = int64(sibling), ledger.productions[sibling]
            sibling = entry.sibling
            count = outer.count if only and entry.count else entry.count
            if count == 0 or (ledger.slots[entry.begin].symbol < 0 and outer.end - outer.begin > 1):
                continue
            size, times = 0, 0
            for slot in range(outer.begin, outer.end):
                if slot == at or ledger.slots[slot].symbol == symbol:
                    size, times = _copy(ledger, entry.begin, entry.end, size), times + 1
                else:
                    size = _copy(ledger, slot, slot + 1, size)
            recount(ledger, production, -count * times)
            recount(ledger, owner, -count)
            add(ledger, int64(outer.lhs), size, count)


@inner_kernel
def make_move(ledger: Ledger, moves: Longs, row: int) -> None:
    """Make one move, and inline what it leaves with one use or one production, where that pays."""
    kind, target = moves[row, 0], moves[row, 1]
    a, b, c = moves[row, 2], moves[row, 3], moves[row, 4]
    if target == NEW:
        target = new_nonterminal(ledger)
    elif ledger.nonterminals[target].types == 0:
        return
    if ledger.tally[0].full:
        return
    leftovers = 0
    if kind in (SUBSTITUTE, REPAIR):
        substitute(ledger, target, a, b, kind == SUBSTITUTE)
        leftovers = b
    elif kind == MERGE:
        merge(ledger, target, a)
    elif kind in (FACTOR, FACTOR_WORDS):
        factor(ledger, target, a, b, c, kind == FACTOR_WORDS)
        leftovers = 1
    elif kind == SHARE:
        share(ledger, target, a, b)
    else:
        inline(ledger, target)
    for i in range(leftovers):
        symbol = int64(ledger.slots[a + i].symbol if kind <= REPAIR else ledger.productions[a].lhs)
        entry = ledger.nonterminals[symbol]
        before = description_length(ledger)
        if (entry.uses if kind <= REPAIR else entry.types) == 1 and before < np.inf:
            point = checkpoint(ledger)
            inline(ledger, symbol)
            if description_length(ledger) >= before:
                roll_back(ledger, point)


@entry_kernel
def try_moves(ledger: Ledger, moves: Longs, thresholds: Floats, changes: Floats) -> None:
    """Cost each move in turn into `changes`, and keep those that come in under their threshold."""
    for row in range(len(moves)):
        before, point = description_length(ledger), checkpoint(ledger)
        make_move(ledger, moves, row)
        changes[row] = description_length(ledger) - before
        if not changes[row] < thresholds[row]:
            roll_back(ledger, point)
