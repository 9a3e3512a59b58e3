"""Step 1 of hypothesis generation: the sequences of inactive edges that cover each span."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.jit import inner_kernel, kernel

_Index = int | np.int64


class Edges(NamedTuple):
    """Inactive edges, grouped by start * (length + 1) + end."""

    offsets: Longs
    symbol: Ints
    bits: Floats


class Daughters(NamedTuple):
    """What a new rule may collect.

    `spelling` is the bits that it takes to write a symbol as one of several daughters, infinite
    where that is barred. The barred runs are a trie read from the right: its arcs have the sorted
    keys node * symbols + symbol, and arc k leads to node k + 1.
    """

    spelling: Floats
    barred_arcs: Longs
    ends_barred_run: Bools


class Sequences(NamedTuple):
    """The cheapest sequences [start, end, rank].

    `cost` is the bits of the edges plus their spelling, though a lone daughter is not yet spelt.
    Only the entries of finite cost are filled in.
    """

    cost: Floats
    length: Ints
    symbols: Ints


class _Beam(NamedTuple):
    """One span's cheapest sequences so far, cheapest first.

    Each is the sequence of rank `before` that ends at `split`, and then the symbol `last`. A lone
    symbol has a `before` of -1.
    """

    cost: Floats
    split: Ints
    before: Ints
    last: Ints


@inner_kernel
def _ends_in_barred_run(daughters: Daughters, symbols: Ints, length: _Index, last: _Index) -> bool:
    """Whether `symbols[:length]` and then `last` end in a run that an existing rule collects."""
    arcs = daughters.barred_arcs
    node = 0
    for place in range(length, -1, -1):
        key = node * len(daughters.spelling) + (last if place == length else symbols[place])
        low, high = 0, len(arcs)
        while low < high:
            middle = (low + high) // 2
            if arcs[middle] < key:
                low = middle + 1
            else:
                high = middle
        if low == len(arcs) or arcs[low] != key:
            return False
        if daughters.ends_barred_run[low]:
            return True
        node = low + 1
    return False


@inner_kernel
def _insert(beam: _Beam, cost: float, split: _Index, before: _Index, last: _Index) -> None:
    """Put a sequence in its place, and drop the dearest."""
    rank = len(beam.cost) - 1
    while rank > 0 and beam.cost[rank - 1] > cost:
        beam.cost[rank], beam.split[rank] = beam.cost[rank - 1], beam.split[rank - 1]
        beam.before[rank], beam.last[rank] = beam.before[rank - 1], beam.last[rank - 1]
        rank -= 1
    beam.cost[rank], beam.split[rank] = cost, split
    beam.before[rank], beam.last[rank] = before, last


@inner_kernel
def _extend(
    edges: Edges, daughters: Daughters, best: Sequences, span: tuple[int, int, int], beam: _Beam
) -> None:
    """Offer the beam each sequence from start to split, followed by each edge from there to end."""
    start, split, end = span
    cell, longest = split * len(best.cost) + end, best.symbols.shape[3]
    for edge in range(edges.offsets[cell], edges.offsets[cell + 1]):
        last = np.int64(edges.symbol[edge])
        for rank in range(len(beam.cost)):
            cost = best.cost[start, split, rank] + edges.bits[edge] + daughters.spelling[last]
            if cost >= beam.cost[-1]:
                break
            length = np.int64(best.length[start, split, rank])
            symbols = best.symbols[start, split, rank]
            if length == 1:
                cost += daughters.spelling[symbols[0]]
            if (
                length < longest
                and cost < beam.cost[-1]
                and not _ends_in_barred_run(daughters, symbols, length, last)
            ):
                _insert(beam, cost, split, rank, last)


@inner_kernel
def _write_out(beam: _Beam, best: Sequences, start: int, end: int) -> None:
    """Store the symbols of a finished beam's sequences, padded with -1."""
    for rank in range(len(beam.cost)):
        if beam.cost[rank] == np.inf:
            break
        split, before = beam.split[rank], beam.before[rank]
        length = np.int64(0 if before < 0 else best.length[start, split, before])
        symbols = best.symbols[start, end, rank]
        for place in range(len(symbols)):
            symbols[place] = best.symbols[start, split, before, place] if place < length else -1
        symbols[length] = beam.last[rank]
        best.length[start, end, rank] = length + 1


@kernel
def fill_sequences(edges: Edges, daughters: Daughters, best: Sequences) -> None:
    """Beam search from each start: a sequence is one edge, or a shorter sequence and one more."""
    positions, width = best.cost.shape[0], best.cost.shape[2]
    splits, befores, lasts = (
        np.empty(width, np.int32),
        np.empty(width, np.int32),
        np.empty(width, np.int32),
    )
    for start in range(positions - 1):
        for end in range(start + 1, positions):
            beam = _Beam(best.cost[start, end], splits, befores, lasts)
            cell = start * positions + end
            for edge in range(edges.offsets[cell], edges.offsets[cell + 1]):
                if edges.bits[edge] < beam.cost[-1]:
                    last = np.int64(edges.symbol[edge])
                    _insert(beam, edges.bits[edge], start, np.int64(-1), last)
            for split in range(start + 1, end):
                _extend(edges, daughters, best, (start, split, end), beam)
            _write_out(beam, best, start, end)
