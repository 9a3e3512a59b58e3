"""Step 1 of hypothesis generation: the sequences of inactive edges that cover each span."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.jit import kernel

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


@kernel
def _ends_in_barred_run(daughters: Daughters, symbols: Ints, length: _Index, last: _Index) -> bool:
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


@kernel
def _insert(
    costs: Floats, origins: Ints, cost: float, origin: tuple[_Index, _Index, _Index]
) -> None:
    rank = len(costs) - 1
    while rank > 0 and costs[rank - 1] > cost:
        costs[rank] = costs[rank - 1]
        for column in range(3):
            origins[rank, column] = origins[rank - 1, column]
        rank -= 1
    costs[rank] = cost
    for column in range(3):
        origins[rank, column] = origin[column]


@kernel
def fill_sequences(edges: Edges, daughters: Daughters, best: Sequences) -> None:
    """Beam search from each start: a sequence is a shorter one followed by one more edge."""
    positions, beam, longest = best.cost.shape[0], best.cost.shape[2], best.symbols.shape[3]
    origins = np.empty((beam, 3), np.int32)
    for start in range(positions - 1):
        for end in range(start + 1, positions):
            costs = best.cost[start, end]
            for split in range(start, end):
                cell = split * positions + end
                for edge in range(edges.offsets[cell], edges.offsets[cell + 1]):
                    last = np.int64(edges.symbol[edge])
                    if split == start:
                        if edges.bits[edge] < costs[-1]:
                            _insert(costs, origins, edges.bits[edge], (split, np.int64(-1), last))
                        continue
                    for rank in range(beam):
                        cost = best.cost[start, split, rank] + edges.bits[edge]
                        cost += daughters.spelling[last]
                        if cost >= costs[-1]:
                            break
                        length = np.int64(best.length[start, split, rank])
                        symbols = best.symbols[start, split, rank]
                        if length == 1:
                            cost += daughters.spelling[symbols[0]]
                        if (
                            length < longest
                            and cost < costs[-1]
                            and not _ends_in_barred_run(daughters, symbols, length, last)
                        ):
                            _insert(costs, origins, cost, (split, rank, last))
            for rank in range(beam):
                if costs[rank] == np.inf:
                    break
                middle, before = origins[rank, 0], origins[rank, 1]
                length = np.int64(0 if before < 0 else best.length[start, middle, before])
                for place in range(length):
                    best.symbols[start, end, rank, place] = best.symbols[
                        start, middle, before, place
                    ]
                best.symbols[start, end, rank, length] = origins[rank, 2]
                for place in range(length + 1, longest):
                    best.symbols[start, end, rank, place] = -1
                best.length[start, end, rank] = length + 1
