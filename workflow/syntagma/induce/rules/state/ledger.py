"""Productions with counts, and their description length, kept up to date one change at a time.

Every change goes through `recount`, which costs it by the few statistics that it touches and keeps
it in a journal. A move is costed by making it, reading `description_length` and rolling it back.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import int64
from numpy.typing import NDArray

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import entry_kernel, inner_kernel

# ROOT has one production, ROOT -> start. As it is on no right-hand side, it is also their end mark.
ROOT = 0
NONE = -1
HASH_MULTIPLIER = 0x5851F42D4C957F2D

Records = NDArray[Any]


def record(**fields: str) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


# `chain` links a hash bucket, `sibling` a nonterminal's productions, `next_use` a symbol's slots.
PRODUCTION = record(key="i8", count="i8", lhs="i4", begin="i4", end="i4", chain="i4", sibling="i4")
SLOT = record(symbol="i4", owner="i4", next_use="i4")
NONTERMINAL = record(
    choice_bits="f8",
    total="i8",
    types="i4",
    uses="i4",
    mentions="i4",
    followers="i4",
    first_production="i4",
    first_use="i4",
)
CHANGE = record(production="i8", amount="i8")
TALLY = record(
    bits="f8",
    productions="i8",
    slots="i8",
    nonterminals="i8",
    changes="i8",
    alive="i8",
    mentions="i8",
    steps="i8",
    full="i8",
)


class Code(NamedTuple):
    """Tables in bits, all multiples of one power of two, so that their sums are exact."""

    log: Floats
    log_factorial: Floats
    log_rising: Floats  # [n, c]: log of a (a + 1) ... (a + n - 1) for the c-th concentration a
    log_concentration: Floats
    word_bits: float
    bigram_concentration: int  # 0 for the unigram code


class Ledger(NamedTuple):
    productions: Records
    slots: Records
    nonterminals: Records
    journal: Records
    tally: Records
    buckets: Ints
    bigrams: Ints
    rhs: Ints  # where moves spell the right-hand side that they pass to `add`
    code: Code


@inner_kernel
def choice_bits(code: Code, types: int, total: int) -> float:
    """The Chinese-restaurant marginal of `total` uses of `types` productions, at its best."""
    bits = np.inf
    for c in range(len(code.log_concentration)):
        bits = min(bits, code.log_rising[total, c] - types * code.log_concentration[c])
    return bits


@entry_kernel
def description_length(ledger: Ledger) -> float:
    """Bits for the productions and the corpus's derivations; infinite if a change found no room."""
    tally, code = ledger.tally[0], ledger.code
    if tally.full:
        return np.inf
    return (
        tally.bits
        + code.log_factorial[tally.mentions + tally.alive - 1]
        - code.log_factorial[tally.alive - 1]
    )


@inner_kernel
def _spell(ledger: Ledger, production: int, sign: int) -> None:
    """Pay for a right-hand side (sign 1), or take the payment back (sign -1)."""
    tally, code = ledger.tally[0], ledger.code
    begin, end = ledger.productions[production].begin, ledger.productions[production].end
    if ledger.slots[begin].symbol < 0:
        tally.bits += sign * code.word_bits
        return
    leaving = 1 if sign < 0 else 0
    previous, bits = ROOT, 0.0
    for slot in range(begin, end + 1):
        symbol = ledger.slots[slot].symbol if slot < end else ROOT
        entry = ledger.nonterminals[symbol]
        entry.uses += sign
        seen = 0
        if code.bigram_concentration:
            context = ledger.nonterminals[previous]
            pair = previous * len(ledger.nonterminals) + symbol
            seen = ledger.bigrams[pair] - leaving
            bits += code.log[context.followers - leaving + code.bigram_concentration]
            bits -= code.log[seen if seen else code.bigram_concentration]
            ledger.bigrams[pair] += sign
            context.followers += sign
        if seen == 0:
            bits -= code.log[entry.mentions - leaving + 1]
            entry.mentions += sign
            tally.mentions += sign
        previous = symbol
    tally.bits += sign * bits
    tally.steps += end - begin


@inner_kernel
def _shift(ledger: Ledger, production: int, amount: int) -> None:
    """Change a count, and cost its nonterminal's choices again."""
    tally, code = ledger.tally[0], ledger.code
    entry = ledger.productions[production]
    parent = ledger.nonterminals[entry.lhs]
    before, after = entry.count, entry.count + amount
    entry.count = after
    tally.bits += code.log_factorial[max(before - 1, 0)] - code.log_factorial[max(after - 1, 0)]
    if before == 0 or after == 0:
        sign = 1 if before == 0 else -1
        tally.alive -= parent.types > 0
        parent.types += sign
        tally.alive += parent.types > 0
        _spell(ledger, production, sign)
    parent.total += amount
    bits = choice_bits(code, int64(parent.types), parent.total)
    tally.bits += bits - parent.choice_bits
    parent.choice_bits = bits
    tally.steps += 4


@inner_kernel
def recount(ledger: Ledger, production: int, amount: int) -> None:
    tally = ledger.tally[0]
    total = ledger.nonterminals[ledger.productions[production].lhs].total + amount
    if tally.changes == len(ledger.journal) or total >= len(ledger.code.log_rising):
        tally.full = 1
    if tally.full or amount == 0:
        return
    ledger.journal[tally.changes].production = production
    ledger.journal[tally.changes].amount = amount
    tally.changes += 1
    _shift(ledger, production, amount)


@inner_kernel
def _key(rhs: Ints, lhs: int, length: int) -> int:
    key = (lhs + 1) * HASH_MULTIPLIER
    for i in range(length):
        key = ((key ^ (key >> 29)) + rhs[i]) * HASH_MULTIPLIER
    return key ^ (key >> 32)


@inner_kernel
def find(ledger: Ledger, lhs: int, length: int) -> int:
    """The production lhs -> ledger.rhs[:length], whose count may be 0, or NONE."""
    key = _key(ledger.rhs, lhs, length)
    production = int64(ledger.buckets[key & (len(ledger.buckets) - 1)])
    while production != NONE and ledger.productions[production].key != key:
        production = ledger.productions[production].chain
    return production


@inner_kernel
def _create(ledger: Ledger, lhs: int, length: int) -> int:
    tally = ledger.tally[0]
    production = tally.productions
    entry = ledger.productions[production]
    entry.key, entry.count, entry.lhs = _key(ledger.rhs, lhs, length), 0, lhs
    entry.begin, entry.end = tally.slots, tally.slots + length
    bucket = entry.key & (len(ledger.buckets) - 1)
    entry.chain, ledger.buckets[bucket] = ledger.buckets[bucket], production
    entry.sibling = ledger.nonterminals[lhs].first_production
    ledger.nonterminals[lhs].first_production = production
    for i in range(length):
        slot = ledger.slots[entry.begin + i]
        slot.symbol, slot.owner = ledger.rhs[i], production
        if slot.symbol >= 0:
            slot.next_use = ledger.nonterminals[slot.symbol].first_use
            ledger.nonterminals[slot.symbol].first_use = entry.begin + i
    tally.productions += 1
    tally.slots += length
    return production


@inner_kernel
def add(ledger: Ledger, lhs: int, length: int, count: int) -> None:
    """Add `count` uses of lhs -> ledger.rhs[:length]. A -> A says nothing, and is left out."""
    tally = ledger.tally[0]
    if length == 1 and ledger.rhs[0] == lhs:
        return
    production = find(ledger, lhs, length)
    if production == NONE:
        if tally.productions == len(ledger.productions) or tally.slots + length > len(ledger.slots):
            tally.full = 1
            return
        production = _create(ledger, lhs, length)
    recount(ledger, production, count)


@inner_kernel
def new_nonterminal(ledger: Ledger) -> int:
    tally = ledger.tally[0]
    if tally.nonterminals == len(ledger.nonterminals):
        tally.full = 1
    else:
        tally.nonterminals += 1
    return tally.nonterminals - 1


@entry_kernel
def checkpoint(ledger: Ledger) -> tuple[int, int, int]:
    tally = ledger.tally[0]
    return tally.changes, tally.productions, tally.nonterminals


@entry_kernel
def roll_back(ledger: Ledger, point: tuple[int, int, int]) -> None:
    tally = ledger.tally[0]
    while tally.changes > point[0]:
        tally.changes -= 1
        change = ledger.journal[tally.changes]
        _shift(ledger, change.production, -change.amount)
    while tally.productions > point[1]:
        tally.productions -= 1
        entry = ledger.productions[tally.productions]
        ledger.buckets[entry.key & (len(ledger.buckets) - 1)] = entry.chain
        ledger.nonterminals[entry.lhs].first_production = entry.sibling
        while tally.slots > entry.begin:
            tally.slots -= 1
            slot = ledger.slots[tally.slots]
            if slot.symbol >= 0:
                ledger.nonterminals[slot.symbol].first_use = slot.next_use
    tally.nonterminals = point[2]
    tally.full = 0


@entry_kernel
def fill(ledger: Ledger, lhs: Ints, offsets: Longs, symbols: Ints, counts: Longs) -> None:
    for production in range(len(lhs)):
        length = offsets[production + 1] - offsets[production]
        for i in range(length):
            ledger.rhs[i] = symbols[offsets[production] + i]
        add(ledger, int64(lhs[production]), length, counts[production])
        ledger.tally[0].changes = 0
