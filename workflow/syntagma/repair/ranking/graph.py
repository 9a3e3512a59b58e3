"""The AND-OR graph of a corpus's hypotheses (Kiyono & Tsujii 1994, section 2.3).

Each missing edge is one OR node, shared by every rule that needs it. Its daughters are the
instances that would restore it, the missing daughters of its rules, and an AND node wherever a rule
misses two. A rule that misses more goes through the OR node of its prefix.
"""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.ragged import offsets_of
from syntagma.repair.generation.generate import Generator, Instances, Restoration
from syntagma.repair.generation.rule_rows import mothers_of
from syntagma.repair.ranking.columns import stack, take
from syntagma.repair.ranking.graph_kernels import AND, INSTANCE, OR, Nodes
from syntagma.repair.ranking.plausibility import reachable


class SentenceGraph(NamedTuple):
    """`instances` are in node order, and the top node is last."""

    kind: Ints
    degree: Longs
    daughters: Longs
    instances: Instances


class HypothesisGraph(NamedTuple):
    """All the sentences' graphs, one after another.

    `tops` has a node for each of `sentences`. Those, and each instance's `sentence`, index the
    failed corpus. `rules` and `rough_price` have a row for each generic hypothesis.
    """

    nodes: Nodes
    tops: Longs
    sentences: Longs
    instances: Instances
    sentence: Longs
    generic: Longs
    rules: Ints
    rough_price: Floats


def build_graph(generator: Generator, restoration: Restoration) -> SentenceGraph:
    """One sentence's nodes, daughters first, without those that the top node does not reach."""
    instances, links, found = restoration
    place = generator.binary.place.astype(np.int64)
    shape = (len(found), len(found), len(place))

    def key(start: Ints, end: Ints, state: Ints) -> Longs:
        """Edges numbered so that daughters come before mothers."""
        return np.ravel_multi_index((end - start, start, place[state]), shape)

    # The same rule over the same words is one instance, wherever its daughters divide.
    same = np.column_stack([instances.start, instances.end, instances.rule])
    instances = take(instances, np.sort(distinct_rows(same)[0]))
    start, split, end, mother, left, right = links.T
    lacks_left, lacks_right = ~found[start, split, left], (right >= 0) & ~found[split, end, right]
    both = lacks_left & lacks_right
    mothers = key(start, end, mother)
    lefts, rights = key(start, split, left), key(split, end, right)
    restored = key(instances.start, instances.end, mothers_of(instances.rule))

    # Nodes are first numbered instances, then ANDs, then ORs.
    edges = np.unique(np.concatenate([restored, mothers]))
    leaves, ands = np.arange(len(restored)), len(restored) + np.arange(both.sum())

    def or_node(keys: Longs) -> Longs:
        return len(leaves) + len(ands) + np.searchsorted(edges, keys)

    above, below = zip(
        (or_node(restored), leaves),
        (or_node(mothers[both]), ands),
        (ands, or_node(lefts[both])),
        (ands, or_node(rights[both])),
        (or_node(mothers[~both]), or_node(np.where(lacks_left, lefts, rights)[~both])),
    )
    keys = np.concatenate([restored, mothers[both], edges])
    order = np.argsort(keys, kind="stable")
    renumbered = np.argsort(order)
    pairs = renumbered[np.concatenate(above)] * len(keys) + renumbered[np.concatenate(below)]
    tails, heads = np.divmod(np.unique(pairs), len(keys))
    sizes = len(leaves), len(ands), len(edges)
    kind = np.repeat(np.array([INSTANCE, AND, OR], np.int32), sizes)[order]
    degree = np.bincount(tails, minlength=len(keys))

    top = renumbered[or_node(key(*np.array([[0], [shape[0] - 1], [generator.grammar.start]])))]
    nodes = Nodes(kind, offsets_of(degree), heads.astype(np.int32), np.empty(0, np.int32))
    kept = reachable(nodes, top, np.ones(len(heads), bool))
    return SentenceGraph(
        kind[kept],
        degree[kept],
        (np.cumsum(kept) - 1)[heads[kept[tails]]],
        take(instances, order[kept & (kind == INSTANCE)]),
    )


def join_graphs(graphs: dict[int, SentenceGraph]) -> HypothesisGraph:
    """One flat graph, in which instances with the same skeleton share a generic hypothesis."""
    parts = list(graphs.values())
    firsts = offsets_of([len(part.kind) for part in parts])
    instances = stack(part.instances for part in parts)
    examples, generic = distinct_rows(instances.rule)
    kind = np.concatenate([part.kind for part in parts])
    hypothesis = np.full(len(kind), -1, np.int32)
    hypothesis[kind == INSTANCE] = generic
    daughters = np.concatenate([part.daughters + first for part, first in zip(parts, firsts)])
    offsets = offsets_of(np.concatenate([part.degree for part in parts]))
    return HypothesisGraph(
        Nodes(kind, offsets, daughters.astype(np.int32), hypothesis),
        firsts[1:] - 1,
        np.array(list(graphs)),
        instances,
        np.repeat(list(graphs), [len(part.instances.start) for part in parts]),
        generic,
        instances.rule[examples],
        instances.price[examples],
    )


def distinct_rows(table: Ints) -> tuple[Longs, Longs]:
    """The first place of each distinct row, and which of them each row is."""
    rows = np.ascontiguousarray(table).view(f"V{table.itemsize * table.shape[1]}").ravel()
    return np.unique(rows, return_index=True, return_inverse=True)[1:]
