"""Viterbi parsing of sentences and right-hand sides with the ledger's productions, as they change.

The chart engine parses words with a finished grammar. The search must also parse nonterminals,
leave a production out, and fall back on the cheapest cover, thousands of times a run.
"""

from typing import NamedTuple

import numpy as np
from numba import int64

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import entry_kernel, inline_kernel, inner_kernel
from syntagma.induce.rules.state.ledger import (
    HASH_MULTIPLIER,
    NONE,
    ROOT,
    Ledger,
    Records,
    add,
    checkpoint,
    description_length,
    record,
    recount,
    roll_back,
)

# A node of the trie of right-hand sides. `mask` has a bit for each next symbol, modulo 64.
PREFIX = record(edge="i8", mask="i8", first_production="i4", item="i4")
# A prefix over a span is `left` (a shorter prefix) then `right` (a constituent). A constituent is
# `left` (its whole right-hand side) under the production `right`; both are NONE for the input.
ITEM = record(bits="f8", state="i4", left="i4", right="i4")
CELL = record(
    wanted="i8",
    offered="i8",
    prefixes="i4",
    prefixes_end="i4",
    constituents="i4",
    constituents_end="i4",
)
NODE = record(symbol="i4", parent="i4", production="i4", slot="i4", sentence="i4")
PENDING = record(item="i4", parent="i4", slot="i4")
BARE_WORD_BITS = 50.0


class CoverChart(NamedTuple):
    trie: Records  # a hash table; the last entry is the empty prefix
    same_rhs: Ints
    prefixes: Records
    constituents: Records
    cells: Records
    latest: Ints  # each symbol's newest constituent; terminals count from the end
    input: Ints
    cover_bits: Floats
    cover_items: Ints
    cover_begins: Ints
    pending: Records
    nodes: Records


@inner_kernel
def _child(trie: Records, node: int, symbol: int) -> int:
    """Where the prefix one symbol longer is, or would go."""
    edge = ((node + 1) << 32) + symbol
    mask = len(trie) - 2
    at = ((edge * HASH_MULTIPLIER) >> 36) & mask
    while trie[at].edge != 0 and trie[at].edge != edge:
        at = (at + 1) & mask
    return at


@entry_kernel
def index_productions(ledger: Ledger, chart: CoverChart) -> None:
    trie = chart.trie
    for node in range(len(trie)):
        trie[node].edge = trie[node].mask = trie[node].item = 0
        trie[node].first_production = NONE
    for production in range(ledger.tally[0].productions):
        entry, node = ledger.productions[production], len(trie) - 1
        if entry.count and entry.lhs != ROOT:
            for slot in range(entry.begin, entry.end):
                symbol = int64(ledger.slots[slot].symbol)
                trie[node].mask |= 1 << (symbol & 63)
                child = _child(trie, node, symbol)
                trie[child].edge = ((node + 1) << 32) + symbol
                node = child
            chart.same_rhs[production] = trie[node].first_production
            trie[node].first_production = production


@inner_kernel
def _complete(
    ledger: Ledger, chart: CoverChart, prefix: int, banned: int, first: int, end: int
) -> tuple[int, bool]:
    """Enter the constituents that a prefix finishes in the cell constituents[first:end]."""
    production, improved = chart.trie[chart.prefixes[prefix].state].first_production, False
    while production != NONE:
        entry = ledger.productions[production]
        if entry.count and production != banned:
            total = ledger.nonterminals[entry.lhs].total
            bits = chart.prefixes[prefix].bits + (
                ledger.code.log[total] - ledger.code.log[entry.count]
            )
            at = chart.latest[entry.lhs]
            if not first <= at < end or chart.constituents[at].state != entry.lhs:
                at, end = end, end + 1
                chart.latest[entry.lhs], chart.constituents[at].bits = at, np.inf
            item = chart.constituents[at]
            if bits < item.bits:
                item.bits, item.state, item.left, item.right = bits, entry.lhs, prefix, production
                improved = True
        production = chart.same_rhs[production]
    return end, improved


@inline_kernel
def _extend(
    chart: CoverChart, node: int, bits: float, left: int, right: int, first: int, end: int
) -> int:
    """Enter a prefix in the cell prefixes[first:end], and return the cell's new end."""
    at = chart.trie[node].item
    if not first <= at < end or chart.prefixes[at].state != node:
        at, end = end, end + 1
        chart.trie[node].item, chart.prefixes[at].bits = at, np.inf
    item = chart.prefixes[at]
    if bits < item.bits:
        item.bits, item.state, item.left, item.right = bits, node, left, right
    return end


@inline_kernel
def _combine(
    chart: CoverChart, start: int, split: int, stop: int, first: int, top: int
) -> tuple[int, int]:
    """Extend the prefixes before a split by the constituents after it, in prefixes[first:top].

    Returns the new top, and the steps taken.
    """
    trie, before, after = chart.trie, chart.cells[start, split], chart.cells[split, stop]
    steps = int64(0)
    for left in range(before.prefixes, before.prefixes_end):
        node = int64(chart.prefixes[left].state)
        steps += 1
        if not trie[node].mask & after.offered:
            continue
        for right in range(after.constituents, after.constituents_end):
            symbol = int64(chart.constituents[right].state)
            if trie[node].mask >> (symbol & 63) & 1:
                child = _child(trie, node, symbol)
                steps += 2
                if trie[child].edge:
                    bits = chart.prefixes[left].bits + chart.constituents[right].bits
                    top = _extend(chart, child, bits, left, right, first, top)
    return top, steps


@inner_kernel
def _close(
    ledger: Ledger,
    chart: CoverChart,
    banned: int,
    first_prefix: int,
    top: int,
    first: int,
    end: int,
) -> tuple[int, int]:
    """Complete a cell's prefixes, and start new ones from the results, until nothing improves.

    The cell is prefixes[first_prefix:top] and constituents[first:end]. Returns their new ends.
    """
    unary, done, empty = top, first_prefix, len(chart.trie) - 1
    while True:
        improved = done == first_prefix and top == unary
        for prefix in range(done, top):
            end, better = _complete(ledger, chart, prefix, banned, first, end)
            improved |= better
        if not improved or end == first:
            return top, end
        done, settled = unary, top
        for right in range(first, end):
            item = chart.constituents[right]
            child = _child(chart.trie, empty, int64(item.state))
            if chart.trie[child].edge:
                top = _extend(chart, child, item.bits, NONE, right, first_prefix, top)
        ledger.tally[0].steps += 3 * (end - first)
        if top == settled == unary:
            return top, end


@inline_kernel
def _seal(chart: CoverChart, start: int, stop: int) -> None:
    """Note which symbols a cell's prefixes want next, and which its constituents offer."""
    cell = chart.cells[start, stop]
    cell.wanted = cell.offered = 0
    for prefix in range(cell.prefixes, cell.prefixes_end):
        cell.wanted |= chart.trie[chart.prefixes[prefix].state].mask
    for right in range(cell.constituents, cell.constituents_end):
        cell.offered |= 1 << (chart.constituents[right].state & 63)


@inner_kernel
def _parse(ledger: Ledger, chart: CoverChart, length: int, banned: int) -> None:
    """Fill the chart for chart.input[:length]. Spans that find no room stay empty."""
    cells, top, end, steps = chart.cells, int64(0), int64(0), 0
    most_prefixes = len(chart.prefixes) - len(chart.trie)
    most_constituents = len(chart.constituents) - len(chart.latest)
    for width in range(1, length + 1):
        for i in range(length - width + 1):
            j, first_prefix, first = i + width, top, end
            has_room = top < most_prefixes and end < most_constituents
            if width == 1:
                item = chart.constituents[end]
                item.bits, item.state, item.left, item.right = 0.0, chart.input[i], NONE, NONE
                chart.latest[item.state] = end
                end += 1
            if has_room:
                for k in range(i + 1, j):
                    if cells[i, k].wanted & cells[k, j].offered:
                        top, tried = _combine(chart, i, k, j, first_prefix, top)
                        steps += tried
                if top > first_prefix or end > first:
                    top, end = _close(ledger, chart, banned, first_prefix, top, first, end)
            cell = cells[i, j]
            cell.prefixes, cell.prefixes_end = first_prefix, top
            cell.constituents, cell.constituents_end = first, end
            _seal(chart, i, j)
            steps += 1 + width // 8
    ledger.tally[0].steps += steps


@inner_kernel
def _cover(
    ledger: Ledger, chart: CoverChart, length: int, lhs: int, count: int, whole: bool
) -> int:
    """Put the cheapest right-hand side for lhs over the input in chart.pending, last symbol first.

    A symbol is spelt once and derived `count` times. With `whole`, lhs itself is preferred.
    """
    cell, log = chart.cells[0, length], ledger.code.log
    for item in range(cell.constituents, cell.constituents_end):
        if whole and chart.constituents[item].state == lhs:
            chart.pending[0].item = item
            return 1
    chart.cover_bits[0] = 0.0
    for j in range(1, length + 1):
        chart.cover_bits[j] = np.inf
        for i in range(j):
            for item in range(chart.cells[i, j].constituents, chart.cells[i, j].constituents_end):
                symbol = chart.constituents[item].state
                bits = chart.cover_bits[i] + count * chart.constituents[item].bits
                if symbol < 0:
                    bits += BARE_WORD_BITS * count
                else:
                    bits += (
                        log[ledger.tally[0].mentions + 1]
                        - log[ledger.nonterminals[symbol].mentions + 1]
                    )
                if bits < chart.cover_bits[j]:
                    chart.cover_bits[j], chart.cover_items[j], chart.cover_begins[j] = bits, item, i
    size, j = 0, length
    while j:
        chart.pending[size].item = chart.cover_items[j]
        size, j = size + 1, chart.cover_begins[j]
    return size


@inner_kernel
def _trace(
    ledger: Ledger, chart: CoverChart, size: int, parent: int, end: int, sentence: int
) -> int:
    """Write the trees in chart.pending[:size] to chart.nodes[end:] in preorder, or return NONE."""
    pending = chart.pending
    for i in range(size):
        pending[i].parent, pending[i].slot = parent, NONE
    while size:
        if end + 3 >= len(chart.nodes):
            return NONE
        size -= 1
        item, node = chart.constituents[pending[size].item], chart.nodes[end]
        node.symbol, node.production, node.sentence = item.state, item.right, sentence
        node.parent, node.slot = pending[size].parent, pending[size].slot
        prefix = item.left
        slot = ledger.productions[item.right].end if prefix != NONE else 0
        while prefix != NONE:
            slot -= 1
            pending[size].item = chart.prefixes[prefix].right
            pending[size].parent, pending[size].slot = end, slot
            size, prefix = size + 1, chart.prefixes[prefix].left
        end += 1
    return end


@entry_kernel
def parse_corpus(
    ledger: Ledger, chart: CoverChart, tokens: Ints, offsets: Longs, start: int
) -> int:
    """Write each sentence's tree to chart.nodes, and return their number, or NONE for no room.

    A tree is ROOT over the best parse, or else over the start symbol over the cheapest cover.
    """
    end = int64(0)
    for sentence in range(len(offsets) - 1):
        length = offsets[sentence + 1] - offsets[sentence]
        for i in range(length):
            chart.input[i] = ~tokens[offsets[sentence] + i]
        _parse(ledger, chart, length, int64(NONE))
        size = _cover(ledger, chart, length, start, int64(1), length > 0)
        parsed = size == 1 and chart.constituents[chart.pending[0].item].state == start
        for level in range(1 if parsed else 2):
            node = chart.nodes[end]
            node.symbol, node.parent = (start, end - 1) if level else (ROOT, NONE)
            node.production, node.slot, node.sentence = NONE, NONE, sentence
            end += 1
        end = _trace(ledger, chart, size, end - 1, end, sentence)
        if end == NONE:
            break
    return end


@entry_kernel
def prune(ledger: Ledger, chart: CoverChart, candidates: Longs) -> None:
    """Drop each candidate that other productions derive, in whole or in part, where that pays."""
    for production in candidates:
        entry = ledger.productions[production]
        count, lhs, length = entry.count, int64(entry.lhs), int64(entry.end - entry.begin)
        if count == 0 or lhs == ROOT:
            continue
        for i in range(length):
            chart.input[i] = ledger.slots[entry.begin + i].symbol
        _parse(ledger, chart, length, production)
        for attempt in range(2):
            size = _cover(ledger, chart, length, lhs, count, attempt == 0)
            for i in range(size):
                ledger.rhs[size - 1 - i] = chart.constituents[chart.pending[i].item].state
            end = _trace(ledger, chart, size, int64(NONE), int64(0), production)
            if end <= size:
                break
            before, point = description_length(ledger), checkpoint(ledger)
            recount(ledger, production, -count)
            add(ledger, lhs, size, count)
            for node in range(end):
                if chart.nodes[node].production != NONE:
                    recount(ledger, int64(chart.nodes[node].production), count)
            if description_length(ledger) < before:
                break
            roll_back(ledger, point)
            if size > 1:
                break
