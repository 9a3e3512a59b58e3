"""One sweep each over a flat AND-OR graph (Kiyono & Tsujii 1994, section 3.4)."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.jit import kernel

INSTANCE, OR, AND = 0, 1, 2


class Nodes(NamedTuple):
    """Nodes with daughters before mothers. `hypothesis` is an instance's generic one, else -1."""

    kind: Ints
    offsets: Longs
    daughters: Ints
    hypothesis: Ints


@kernel
def mark_reachable(nodes: Nodes, linked: Bools, reached: Bools) -> None:
    """Mark every node that a live link leads to from a marked one."""
    for node in range(len(nodes.kind) - 1, -1, -1):
        if reached[node]:
            for link in range(nodes.offsets[node], nodes.offsets[node + 1]):
                if linked[link]:
                    reached[nodes.daughters[link]] = True


@kernel
def raise_global(nodes: Nodes, linked: Bools, live: Bools, generic: Floats) -> Floats:
    """Step 2-1: every node's global plausibility, from that of the generic hypotheses."""
    gp = np.zeros(len(nodes.kind))
    for node in range(len(nodes.kind)):
        if not live[node]:
            continue
        if nodes.kind[node] == INSTANCE:
            gp[node] = generic[nodes.hypothesis[node]]
            continue
        value = 1.0 if nodes.kind[node] == AND else 0.0
        for link in range(nodes.offsets[node], nodes.offsets[node + 1]):
            if nodes.kind[node] == AND:
                value *= gp[nodes.daughters[link]]
            elif linked[link]:
                # 1 - (1 - value)(1 - gp), in a form that keeps very small values
                value += (1.0 - value) * gp[nodes.daughters[link]]
        gp[node] = value
    return gp


@kernel
def delete_and_share(nodes: Nodes, linked: Bools, gp: Floats, threshold: float, lp: Floats) -> None:
    """Steps 2-2 and 2-3: cut each OR node's weak links, and hand `lp` down from the top nodes."""
    for node in range(len(nodes.kind) - 1, -1, -1):
        lp[node] = min(lp[node], 1.0)
        first, last = nodes.offsets[node], nodes.offsets[node + 1]
        if nodes.kind[node] == AND:
            for link in range(first, last):
                lp[nodes.daughters[link]] += lp[node]
        elif gp[node] > 0.0:
            highest = total = 0.0
            for link in range(first, last):
                if linked[link]:
                    highest = max(highest, gp[nodes.daughters[link]])
            for link in range(first, last):
                if gp[nodes.daughters[link]] < threshold * highest:
                    linked[link] = False
                elif linked[link]:
                    total += gp[nodes.daughters[link]]
            for link in range(first, last):
                if linked[link]:
                    lp[nodes.daughters[link]] += lp[node] * gp[nodes.daughters[link]] / total
