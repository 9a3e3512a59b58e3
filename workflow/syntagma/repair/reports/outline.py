"""One sentence's hypothesis graph, reduced to what a reader needs: who competes, who cooperates."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from syntagma.repair.ranking.graph import HypothesisGraph
from syntagma.repair.ranking.graph_kernels import AND, INSTANCE


class Junction(NamedTuple):
    """An AND or OR node over other junctions and instances, which are given by their numbers."""

    kind: str
    parts: frozenset


def outline(graph: HypothesisGraph, sentence: int, kept: Collection[int]) -> Junction | int | None:
    """The graph over the instances `kept`, with chains and nodes under their own kind merged.

    None if they make no whole analysis.
    """
    nodes = graph.nodes
    place = int(np.searchsorted(graph.sentences, sentence))
    instance = int(np.searchsorted(graph.sentence, sentence))
    reduced: dict[int, Junction | int] = {}
    for node in range(graph.tops[place - 1] + 1 if place else 0, graph.tops[place] + 1):
        if nodes.kind[node] == INSTANCE:
            if instance in kept:
                reduced[node] = instance
            instance += 1
            continue
        daughters = nodes.daughters[nodes.offsets[node] : nodes.offsets[node + 1]].tolist()
        present = [reduced[daughter] for daughter in daughters if daughter in reduced]
        kind = "AND" if nodes.kind[node] == AND else "OR"
        if len(present) < (len(daughters) if kind == "AND" else 1):
            continue
        parts = frozenset().union(
            *(p.parts if isinstance(p, Junction) and p.kind == kind else {p} for p in present)
        )
        reduced[node] = Junction(kind, parts) if len(parts) > 1 else next(iter(parts))
    return reduced.get(int(graph.tops[place]))


def leaves(part: Junction | int) -> list[int]:
    if isinstance(part, int):
        return [part]
    return sorted({leaf for below in part.parts for leaf in leaves(below)})


def links(part: Junction | int) -> list[tuple[Junction, Junction | int]]:
    """Every mother and daughter once, depth first, in the order of the instances."""
    if isinstance(part, int):
        return []
    ordered = sorted(part.parts, key=lambda below: (leaves(below), len(links(below))))
    return list(dict.fromkeys(link for below in ordered for link in [(part, below), *links(below)]))
