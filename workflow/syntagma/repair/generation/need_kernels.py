"""Step 2 of hypothesis generation: which missing edges would complete a parse.

The kernels walk a chart of costs [start, end, state] in the (min, +) semiring. The cost is
either a number of defects or a number of bits. An edge that the parser found is never restored by
a hypothesis, so its cost stays as given.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Bools, Ints
from syntagma.base.jit import inner_kernel, kernel

Costs = NDArray[np.float32]
_Edge = tuple[int, int, np.int64]  # start, end, state
_Rows = list[int | np.int64]  # those of `list_links`, one after another
_LINK_WIDTH = 6


class RulesByLeft(NamedTuple):
    """Rules of two daughters, grouped by the left one."""

    offsets: Ints
    mother: Ints
    right: Ints
    cost: Costs


class RulesByMother(NamedTuple):
    """Rules of two daughters, grouped by mother."""

    offsets: Ints
    left: Ints
    right: Ints
    cost: Costs


class UnaryRules(NamedTuple):
    """Rules of one daughter grouped by mother, and the states with daughters before mothers."""

    offsets: Ints
    daughter: Ints
    cost: Costs
    order: Ints


class NeedRules(NamedTuple):
    by_left: RulesByLeft
    by_mother: RulesByMother
    unary: UnaryRules


class Budget(NamedTuple):
    """The cheapest way to build each edge, to complete it, and the most that a parse may cost."""

    inside: Costs
    outside: Costs
    limit: float


@kernel
def fill_inside(rules: NeedRules, found: Bools, inside: Costs) -> None:
    """Lower each missing edge's cost to that of its cheapest derivation."""
    length, states = inside.shape[0] - 1, inside.shape[2]
    best = np.empty(states, np.float32)
    for width in range(1, length + 1):
        for start in range(length - width + 1):
            end = start + width
            for state in range(states):
                best[state] = inside[start, end, state]
            for split in range(start + 1, end):
                _combine(rules.by_left, inside[start, split], inside[split, end], best)
            _close_cell(rules.unary, found[start, end], best, inside[start, end])


@inner_kernel
def _combine(binary: RulesByLeft, lefts: Costs, rights: Costs, best: Costs) -> None:
    """Lower each mother's `best` by its rules over two adjacent cells."""
    for left in range(len(lefts)):
        if lefts[left] == np.inf:
            continue
        for rule in range(binary.offsets[left], binary.offsets[left + 1]):
            cost = lefts[left] + rights[binary.right[rule]] + binary.cost[rule]
            mother = binary.mother[rule]
            best[mother] = min(best[mother], cost)


@inner_kernel
def _close_cell(unary: UnaryRules, found: Bools, best: Costs, cell: Costs) -> None:
    """Give each missing edge of a cell its `best` cost, or that of a cheaper unary rule."""
    for mother in unary.order:
        if not found[mother]:
            cost = best[mother]
            for rule in range(unary.offsets[mother], unary.offsets[mother + 1]):
                cost = min(cost, cell[unary.daughter[rule]] + unary.cost[rule])
            cell[mother] = cost


@kernel
def fill_outside(rules: NeedRules, found: Bools, budget: Budget) -> None:
    """Spread outside costs down from the edges that have one, through missing edges in budget."""
    inside, outside, order = budget.inside, budget.outside, rules.unary.order
    length = inside.shape[0] - 1
    for width in range(length, 0, -1):
        for start in range(length - width + 1):
            for place in range(len(order) - 1, -1, -1):
                edge = (start, start + width, np.int64(order[place]))
                if not found[edge] and outside[edge] + inside[edge] <= budget.limit:
                    _spread(rules.unary, rules.by_mother, budget, edge)


@inner_kernel
def _spread(unary: UnaryRules, binary: RulesByMother, budget: Budget, edge: _Edge) -> None:
    """Lower the outside costs of all the daughters that one edge could have."""
    inside, outside = budget.inside, budget.outside
    start, end, mother = edge
    above = outside[edge]
    for rule in range(unary.offsets[mother], unary.offsets[mother + 1]):
        only = (start, end, unary.daughter[rule])
        outside[only] = min(outside[only], above + unary.cost[rule])
    for split in range(start + 1, end):
        for rule in range(binary.offsets[mother], binary.offsets[mother + 1]):
            head, tail = (start, split, binary.left[rule]), (split, end, binary.right[rule])
            cost = above + binary.cost[rule]
            outside[head] = min(outside[head], cost + inside[tail])
            outside[tail] = min(outside[tail], cost + inside[head])


@kernel
def list_links(
    rules: NeedRules, found: Bools, bits: Budget, defects: Budget, restored: Bools
) -> Ints:
    """Each use of a rule that restores a missing edge within both budgets, daughters first.

    A row is (start, split, end, mother, left, right); a unary rule has split = end and right = -1.
    `restored` comes in marking the edges that have a hypothesis of their own, and gains the rest.
    """
    length = found.shape[0] - 1
    rows: _Rows = [0 for _ in range(0)]
    for width in range(1, length + 1):
        for start in range(length - width + 1):
            for mother in rules.unary.order:
                edge = (start, start + width, np.int64(mother))
                if found[edge] or bits.inside[edge] > bits.limit - bits.outside[edge]:
                    continue
                _link_unary(rules.unary, bits, defects, restored, edge, rows)
                _link_binary(rules.by_mother, found, bits, defects, restored, edge, rows)
    links = np.empty((len(rows) // _LINK_WIDTH, _LINK_WIDTH), np.int32)
    for place in range(len(rows)):
        links[divmod(place, _LINK_WIDTH)] = rows[place]
    return links


@kernel
def _link_unary(
    unary: UnaryRules, bits: Budget, defects: Budget, restored: Bools, edge: _Edge, rows: _Rows
) -> None:
    start, end, mother = edge
    spare_bits = bits.limit - bits.outside[edge]
    spare_defects = defects.limit - defects.outside[edge]
    for rule in range(unary.offsets[mother], unary.offsets[mother + 1]):
        daughter = np.int64(unary.daughter[rule])
        only = (start, end, daughter)
        if (
            restored[only]
            and unary.cost[rule] + bits.inside[only] <= spare_bits
            and defects.inside[only] <= spare_defects
        ):
            restored[edge] = True
            for value in (start, end, end, mother, daughter, -1):
                rows.append(value)


@kernel
def _link_binary(
    binary: RulesByMother,
    found: Bools,
    bits: Budget,
    defects: Budget,
    restored: Bools,
    edge: _Edge,
    rows: _Rows,
) -> None:
    start, end, mother = edge
    spare_bits = bits.limit - bits.outside[edge]
    spare_defects = defects.limit - defects.outside[edge]
    for split in range(start + 1, end):
        for rule in range(binary.offsets[mother], binary.offsets[mother + 1]):
            left, right = np.int64(binary.left[rule]), np.int64(binary.right[rule])
            head, tail = (start, split, left), (split, end, right)
            if (
                binary.cost[rule] + bits.inside[head] + bits.inside[tail] <= spare_bits
                and defects.inside[head] + defects.inside[tail] <= spare_defects
                and (found[head] or restored[head])
                and (found[tail] or restored[tail])
            ):
                restored[edge] = True
                for value in (start, split, end, mother, left, right):
                    rows.append(value)
