"""Inside and outside where each sentence's binary tree is known, and only its symbols are not."""

from typing import Any, NamedTuple

from syntagma.base.arrays import Ints, Longs
from syntagma.base.jit import entry_kernel, inline_kernel, inner_kernel
from syntagma.chart.factored.kernels import (
    ADD,
    OVERWRITE,
    FactoredResults,
    FactorTables,
    Reals,
    product,
)
from syntagma.chart.simd import VECTOR_BYTES, load, multiply_add, repeat, store, total

LEFT, RIGHT, KIND = range(3)  # the columns of a table of nodes


class NodeValues(NamedTuple):
    """Working memory for the nodes of some trees. It must start at zero."""

    inside: Reals  # [node, phrase]
    slots: Reals  # [node, slot]
    outside_slots: Reals
    masses: Reals  # [node]: what its inside values were divided by


@inline_kernel
def _child(words: Reals, slots: Reals, nodes: Ints, node: int, side: int, size: int) -> Any:
    """The part of `words`, for a token, or else of `slots`, that belongs to one child."""
    child = nodes[node, side]
    if child < 0:
        return words[(2 * ~child + side) * size :]
    return slots[(2 * (node - child) + side) * size :]


@inner_kernel
def _go_up(grammar: FactorTables, nodes: Ints, masks: Reals, node: int, work: NodeValues) -> None:
    inside, slots, masses, size = work.inside, work.slots, work.masses, grammar.size
    step, mass = VECTOR_BYTES // inside.itemsize, 0.0
    left = _child(grammar.words, slots, nodes, node, LEFT, size)
    right = _child(grammar.words, slots, nodes, node, RIGHT, size)
    for lane in range(0, size, step):
        values = load(left, lane) * load(right, lane) * load(masks, nodes[node, KIND] * size + lane)
        store(inside, node * size + lane, values)
        mass += total(values)
    masses[node] = mass if mass > 0 else 1.0
    for cell in range(node * size, (node + 1) * size, step):
        store(inside, cell, load(inside, cell) * repeat(inside, 1 / masses[node]))
    out, shape = slots[2 * node * size :], (1, size, 2 * size)
    product(out, inside[node * size :], (size, 1), grammar.upward, shape, OVERWRITE)


@inner_kernel
def _go_down(
    grammar: FactorTables,
    nodes: Ints,
    masks: Reals,
    node: int,
    work: NodeValues,
    outside: Reals,
    found: FactoredResults,
) -> None:
    """Pass a node's `outside` values to the slots of its children."""
    slots, outside_slots, masses, size = work.slots, work.outside_slots, work.masses, grammar.size
    for side in range(2):
        sibling = _child(grammar.words, slots, nodes, node, 1 - side, size)
        own = _child(found.words, outside_slots, nodes, node, side, size)
        for lane in range(0, size, VECTOR_BYTES // slots.itemsize):
            mask = load(masks, nodes[node, KIND] * size + lane) * repeat(slots, 1 / masses[node])
            above = load(outside, lane) * mask
            store(own, lane, multiply_add(above, load(sibling, lane), load(own, lane)))


@entry_kernel
def sum_trees(
    grammar: FactorTables,
    nodes: Ints,
    offsets: Longs,
    masks: Reals,
    work: NodeValues,
    outside: Reals,
    found: FactoredResults,
) -> None:
    """Add the slopes of the trees' log likelihood to `found`.

    `nodes` is [node, LEFT or RIGHT or KIND], children first. A child is ~token, or how
    many nodes back it is. `masks` is [kind, phrase]: a factor for the phrase at such a node.
    """
    inside, outside_slots, size = work.inside, work.outside_slots, grammar.size
    for tree in range(len(offsets) - 1):
        top, whole = offsets[tree + 1] - 1, 0.0
        for node in range(offsets[tree], top + 1):
            _go_up(grammar, nodes, masks, node, work)
        for phrase in range(size):
            whole += grammar.root[phrase] * inside[top * size + phrase]
        if not whole > 0:
            continue
        for phrase in range(size):
            outside[phrase] = grammar.root[phrase] / whole
            found.root[phrase] += inside[top * size + phrase] / whole
        for node in range(top, offsets[tree] - 1, -1):
            if node < top:
                above, shape = outside_slots[2 * node * size :], (1, 2 * size, size)
                product(outside, above, (2 * size, 1), grammar.downward, shape, OVERWRITE)
            _go_down(grammar, nodes, masks, node, work, outside, found)
        first, shape = offsets[tree] * size, (size, top - offsets[tree], 2 * size)
        product(found.upward, inside[first:], (1, size), outside_slots[2 * first :], shape, ADD)
