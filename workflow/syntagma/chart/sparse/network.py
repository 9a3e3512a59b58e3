"""A grammar as a network of nodes: its symbols, and the shared prefixes of its right-hand sides.

A prefix is a pair of a shorter prefix and a symbol, over adjacent spans. Whatever happens within
one span is a link: from a right-hand side to its nonterminal, or from half of a pair to the pair
when the other half can be empty. Links that form cycles are replaced by their closure (Stolcke
1995, section 4.5), so the kernels see no cycle and no empty span.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Ints, Longs
from syntagma.base.errors import InputError
from syntagma.base.ragged import offsets_of
from syntagma.chart.rules import Rules
from syntagma.chart.sparse.network_kernels import Graph, assign_levels, assign_roles, share_prefixes

MAX_CYCLE = 2000


class Links(NamedTuple):
    """Links before cycles are closed: one for each non-empty rule, then those past empties."""

    sources: Ints
    targets: Ints
    rules: Longs
    skipped: Ints  # the empty half of the pair
    n_skipping_left: int  # so many skip the left half; the rest skip the right


class Cycle(NamedTuple):
    """Nodes that all link to each other. Whatever reaches one from outside goes to its entry."""

    members: Longs
    links: Longs
    sources: Longs  # of `links`, as places in `members`
    targets: Longs
    first: int  # its closure's links, entry by member, are numbered from here


@dataclass(frozen=True, eq=False)
class Network:
    rules: Rules
    graph: Graph
    pairs: Ints  # [prefix - n_symbols]: its two halves
    whole: Ints  # [rule]: the node of its right-hand side, or -1 if that is empty
    nullable: Bools
    links: Links
    cycles: list[Cycle]
    entries: Ints
    origins: Longs  # [link of the graph]: its number among `links` and the closures' links


@lru_cache(maxsize=4)
def build_network(rules: Rules) -> Network:
    n_symbols = rules.n_nonterminals + rules.n_terminals
    pairs, whole = _prefixes(rules, n_symbols)
    n_nodes = n_symbols + len(pairs)
    nullable = _nullable(rules, pairs, whole, n_symbols)
    links = _links(rules, pairs, whole, nullable, n_symbols)
    cycles: list[Cycle] = []
    entries = np.arange(n_nodes, dtype=np.int32)
    origins, link_offsets, link_targets = _grouped(links.sources, links.targets, n_nodes)
    levels = _levels(link_offsets, link_targets)
    if levels is None:
        cycles = _cycles(links, n_nodes)
        members = np.concatenate([cycle.members for cycle in cycles])
        entries[members] = n_nodes + np.arange(len(members))
        n_nodes += len(members)
        numbers, sources, targets = _closed(links, cycles, entries)
        order, link_offsets, link_targets = _grouped(sources, targets, n_nodes)
        origins = numbers[order]
        levels = _levels(link_offsets, link_targets)
        assert levels is not None
    by_left = np.argsort(pairs[:, 0].astype(np.int64) * n_symbols + pairs[:, 1])
    graph = Graph(
        offsets_of(np.bincount(pairs[:, 0], minlength=n_nodes)).astype(np.int32),
        pairs[by_left, 1],
        entries[n_symbols + by_left],
        link_offsets,
        link_targets,
        levels,
        np.zeros(n_nodes, np.int8),
        int(levels.max()) + 1,
        rules.n_nonterminals,
        n_symbols,
        rules.start,
    )
    assign_roles(graph)
    return Network(rules, graph, pairs, whole, nullable, links, cycles, entries, origins)


def _prefixes(rules: Rules, n_symbols: int) -> tuple[Ints, Ints]:
    filled = np.flatnonzero(rules.sizes)
    nodes = np.where(rules.symbols >= 0, rules.symbols, rules.n_nonterminals + ~rules.symbols)
    most = len(nodes) - len(filled)
    table = np.full(2 << most.bit_length(), -1, np.int32)
    pairs, ends = np.empty((most, 2), np.int32), np.empty(len(filled), np.int32)
    starts, stops = rules.offsets[filled], rules.offsets[filled + 1]
    count = share_prefixes(starts, stops, nodes, n_symbols, table, pairs, ends)
    whole = np.full(len(rules.lhs), -1, np.int32)
    whole[filled] = ends
    return pairs[:count].copy(), whole


def _nullable(rules: Rules, pairs: Ints, whole: Ints, n_symbols: int) -> Bools:
    nullable = np.zeros(n_symbols + len(pairs), bool)
    nullable[rules.lhs[whole < 0]] = True
    known = 0
    while known < (known := int(nullable.sum())):
        nullable[n_symbols:] = nullable[pairs[:, 0]] & nullable[pairs[:, 1]]
        nullable[rules.lhs[nullable[whole] & (whole >= 0)]] = True
    return nullable


def _links(rules: Rules, pairs: Ints, whole: Ints, nullable: Bools, n_symbols: int) -> Links:
    filled = np.flatnonzero(whole >= 0)
    left, right = np.flatnonzero(nullable[pairs[:, 0]]), np.flatnonzero(nullable[pairs[:, 1]])
    return Links(
        np.concatenate([whole[filled], pairs[left, 1], pairs[right, 0]]),
        np.concatenate([rules.lhs[filled], n_symbols + left, n_symbols + right]).astype(np.int32),
        filled,
        np.concatenate([pairs[left, 0], pairs[right, 1]]),
        len(left),
    )


def _grouped(sources: Ints, targets: Ints, n_nodes: int) -> tuple[Longs, Ints, Ints]:
    order = np.argsort(sources, kind="stable")
    offsets = offsets_of(np.bincount(sources, minlength=n_nodes))
    return order, offsets.astype(np.int32), targets[order]


def _levels(offsets: Ints, targets: Ints) -> Ints | None:
    """Each node's level, or None if the links form a cycle."""
    n_nodes = len(offsets) - 1
    waiting = np.bincount(targets, minlength=n_nodes).astype(np.int32)
    levels = np.zeros(n_nodes, np.int32)
    ordered = assign_levels(offsets, targets, waiting, np.empty_like(levels), levels)
    return levels if ordered == n_nodes else None


def _cycles(links: Links, n_nodes: int) -> list[Cycle]:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    ones = np.ones(len(links.sources))
    matrix = coo_array((ones, (links.sources, links.targets)), shape=(n_nodes, n_nodes))
    _, component = connected_components(matrix, connection="strong")
    inner = np.flatnonzero(component[links.sources] == component[links.targets])
    inner = inner[np.argsort(component[links.sources[inner]], kind="stable")]
    cycles, first = [], len(links.sources)
    for group in np.split(inner, np.flatnonzero(np.diff(component[links.sources[inner]])) + 1):
        members, sources = np.unique(links.sources[group], return_inverse=True)
        if len(members) > MAX_CYCLE:
            raise InputError(
                f"the grammar's unary and empty productions tie {len(members):,} symbols and "
                f"prefixes into one cycle, and the limit is {MAX_CYCLE:,}. Remove some of them."
            )
        targets = np.searchsorted(members, links.targets[group])
        cycles.append(Cycle(members.astype(np.int64), group, sources, targets, first))
        first += len(members) ** 2
    return cycles


def _closed(links: Links, cycles: list[Cycle], entries: Ints) -> tuple[Longs, Ints, Ints]:
    """The numbers, sources and targets of the links, once each cycle's closure replaces it."""
    outer = np.ones(len(links.sources), bool)
    sources, targets = [links.sources], [entries[links.targets]]
    for cycle in cycles:
        outer[cycle.links] = False
        sources.append(np.repeat(entries[cycle.members], len(cycle.members)))
        targets.append(np.tile(cycle.members, len(cycle.members)).astype(np.int32))
    numbers = np.concatenate([np.flatnonzero(outer), np.arange(len(outer), sum(map(len, sources)))])
    return numbers, np.concatenate(sources)[numbers], np.concatenate(targets)[numbers]
