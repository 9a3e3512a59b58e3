"""Inside, outside and best derivations over a forest, in single precision."""

import math

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints
from syntagma.base.jit import entry_kernel, inner_kernel, kernel
from syntagma.chart.latent.forest import SUBTYPES, Forest, Singles, Tables, Vectors
from syntagma.chart.simd import load, multiply_add, repeat, store, total, where_greater

# In sums, each subtype gets this share of its node, so that no tree is quite impossible.
FLOOR = 1e-10
_LEAST = 1e-25  # of a node's total, before it is scaled
_NEGLIGIBLE = 1e-12  # expected uses of a node


@inner_kernel
def _seal(vectors: Vectors, node: int, scale: float, floor: float) -> None:
    """Scale a node's vector so that it sums to 1."""
    inside = vectors.inside
    vector = load(inside, node * SUBTYPES)
    size = max(total(vector), _LEAST)
    scaled = multiply_add(vector, repeat(inside, 1 / size), repeat(inside, floor))
    store(inside, node * SUBTYPES, scaled)
    vectors.scales[node] = scale + math.log(size)


@inner_kernel
def _children_scale(forest: Forest, vectors: Vectors, edge: int) -> float:
    return vectors.scales[forest.lefts[edge]] + vectors.scales[forest.rights[edge]]


@inner_kernel
def _combine(forest: Forest, tables: Tables, vectors: Vectors, node: int, best: bool) -> float:
    """Sum over a node's edges, or take the `best`. Returns the scale of what is stored."""
    inside, scale = vectors.inside, -np.inf
    for edge in range(forest.offsets[node], forest.offsets[node + 1]):
        scale = max(scale, _children_scale(forest, vectors, edge))
    result = repeat(inside, 0)
    for edge in range(forest.offsets[node], forest.offsets[node + 1]):
        left, right = forest.lefts[edge] * SUBTYPES, forest.rights[edge] * SUBTYPES
        rule, found = forest.rules[edge], repeat(inside, 0)
        for row in range(tables.offsets[rule], tables.offsets[rule + 1]):
            both = inside[np.uint64(left + tables.lefts[row])]
            both *= inside[np.uint64(right + tables.rights[row])]
            if best:
                term = load(tables.weights, row * SUBTYPES) * repeat(inside, both)
                found = where_greater(term, found, term, found)
            else:
                weights = load(tables.weights, row * SUBTYPES)
                found = multiply_add(weights, repeat(inside, both), found)
        factor = repeat(inside, math.exp(_children_scale(forest, vectors, edge) - scale))
        if best:
            result = where_greater(found * factor, result, found * factor, result)
        else:
            result = multiply_add(found, factor, result)
    store(inside, node * SUBTYPES, result)
    return scale


@entry_kernel
def fill_inside(
    forest: Forest, tables: Tables, emissions: Singles, vectors: Vectors, best: bool
) -> None:
    """With `best`, a subtype gets its best derivation's probability in place of the sum."""
    inside, last = vectors.inside, len(forest.leaves) - 1
    store(inside, last * SUBTYPES, repeat(inside, 1))
    vectors.scales[last] = 0.0
    for node in range(last - 1, -1, -1):
        scale = 0.0
        if forest.leaves[node] >= 0:
            store(inside, node * SUBTYPES, load(emissions, forest.leaves[node] * SUBTYPES))
        else:
            scale = _combine(forest, tables, vectors, node, best)
        _seal(vectors, node, scale, 0.0 if best else FLOOR)


@inner_kernel
def _pass_down(
    forest: Forest, tables: Tables, vectors: Vectors, node: int, edge: int, counts: Singles
) -> float:
    """Add an edge's part to its children's outside vectors. Returns its expected uses."""
    inside, outside = vectors.inside, vectors.outside
    factor = math.exp(_children_scale(forest, vectors, edge) - vectors.scales[node])
    above = load(outside, node * SUBTYPES) * repeat(inside, factor)
    rule, uses = forest.rules[edge], np.float32(0)
    for row in range(tables.offsets[rule], tables.offsets[rule + 1]):
        left = np.uint64(forest.lefts[edge] * SUBTYPES + tables.lefts[row])
        right = np.uint64(forest.rights[edge] * SUBTYPES + tables.rights[row])
        terms = above * load(tables.weights, row * SUBTYPES)
        around, both = total(terms), inside[left] * inside[right]
        outside[left] += around * inside[right]
        outside[right] += around * inside[left]
        uses += around * both
        if len(counts):
            sums = multiply_add(terms, repeat(inside, both), load(counts, row * SUBTYPES))
            store(counts, row * SUBTYPES, sums)
    return np.float64(uses)


@entry_kernel
def fill_outside(
    forest: Forest, tables: Tables, vectors: Vectors, counts: Singles, leaf_counts: Singles
) -> None:
    """Expected uses are added to `counts` and `leaf_counts`, unless those are empty."""
    inside, outside = vectors.inside, vectors.outside
    for node in range(len(forest.leaves)):
        store(outside, node * SUBTYPES, repeat(inside, 0))
    for k, root in enumerate(forest.roots):
        outside[root * SUBTYPES] = forest.weights[k] / inside[root * SUBTYPES]
    for node in range(len(forest.leaves) - 1):
        below, above = load(inside, node * SUBTYPES), load(outside, node * SUBTYPES)
        if forest.leaves[node] >= 0 and len(leaf_counts):
            place = forest.leaves[node] * SUBTYPES
            store(leaf_counts, place, multiply_add(below, above, load(leaf_counts, place)))
        is_used = total(below * above) > _NEGLIGIBLE
        for edge in range(forest.offsets[node], forest.offsets[node + 1]):
            uses = _pass_down(forest, tables, vectors, node, edge, counts) if is_used else 0.0
            vectors.edges[edge] = uses


@inner_kernel
def _best_row(
    forest: Forest, tables: Tables, vectors: Vectors, node: int, subtype: int
) -> tuple[int, int]:
    inside, best, chosen = vectors.inside, 0.0, (-1, -1)
    for edge in range(forest.offsets[node], forest.offsets[node + 1]):
        factor = math.exp(_children_scale(forest, vectors, edge) - vectors.scales[node])
        left, right = forest.lefts[edge] * SUBTYPES, forest.rights[edge] * SUBTYPES
        rule = forest.rules[edge]
        for row in range(tables.offsets[rule], tables.offsets[rule + 1]):
            found = factor * tables.weights[row * SUBTYPES + subtype]
            found = found * inside[left + tables.lefts[row]] * inside[right + tables.rights[row]]
            if found > best:
                best, chosen = found, (edge, row)
    return chosen


@kernel
def trace_best(forest: Forest, tables: Tables, vectors: Vectors) -> list[tuple[int, int, int]]:
    """The node, subtype and row (-1 at a tag) of each step of the best derivation, leftmost first.

    `vectors` must be filled with `best`, and the root must have a derivation.
    """
    steps, pending = [], [(0, 0)]
    while pending:
        node, subtype = pending.pop()
        edge, row = _best_row(forest, tables, vectors, node, subtype)
        steps.append((node, subtype, row))
        if row >= 0:
            if forest.rights[edge] < len(forest.leaves) - 1:
                pending.append((int(forest.rights[edge]), int(tables.rights[row])))
            pending.append((int(forest.lefts[edge]), int(tables.lefts[row])))
    return steps


@entry_kernel
def choose_edges(forest: Forest, gains: Floats, totals: Floats, chosen: Ints) -> None:
    """Each node's edge in the tree under it whose edges have the highest total of `gains`."""
    for node in range(len(forest.leaves) - 1, -1, -1):
        totals[node], chosen[node] = 0.0, -1
        for edge in range(forest.offsets[node], forest.offsets[node + 1]):
            found = gains[edge] + totals[forest.lefts[edge]] + totals[forest.rights[edge]]
            if chosen[node] < 0 or found > totals[node]:
                totals[node], chosen[node] = found, edge


@entry_kernel
def mark_likely(forest: Forest, uses: Floats, least: float, nodes: Bools, edges: Bools) -> None:
    """From the marked nodes down, mark each one's likeliest edge and those used `least` times."""
    for node in range(len(forest.leaves)):
        if not nodes[node]:
            continue
        most = 0.0
        for edge in range(forest.offsets[node], forest.offsets[node + 1]):
            most = max(most, uses[edge])
        for edge in range(forest.offsets[node], forest.offsets[node + 1]):
            if uses[edge] >= min(least, most):
                edges[edge] = nodes[forest.lefts[edge]] = nodes[forest.rights[edge]] = True
