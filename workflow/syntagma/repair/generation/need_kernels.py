"""Step 2 of hypothesis generation: which missing edges would complete a parse.

All three kernels walk a chart of costs [start, end, state] in the (min, +) semiring. The cost is
either a number of defects or a number of bits. An edge that the parser found is never restored by
a hypothesis, so its cost stays as given.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Bools, Ints
from syntagma.base.jit import kernel

Costs = NDArray[np.float32]


class BinaryNeeds(NamedTuple):
    """Rules of two daughters grouped by one state, the key; the other two are in reading order."""

    offsets: Ints
    first: Ints
    second: Ints
    cost: Costs


class UnaryRules(NamedTuple):
    """Rules of one daughter grouped by mother, and the states with daughters before mothers."""

    offsets: Ints
    daughter: Ints
    cost: Costs
    order: Ints


class NeedRules(NamedTuple):
    by_left: BinaryNeeds
    by_mother: BinaryNeeds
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
    binary, unary = rules.by_left, rules.unary
    best = np.empty(states, np.float32)
    for width in range(1, length + 1):
        for start in range(length - width + 1):
            end = start + width
            cell = inside[start, end]
            for state in range(states):
                best[state] = cell[state]
            for split in range(start + 1, end):
                lefts, rights = inside[start, split], inside[split, end]
                for left in range(states):
                    if lefts[left] == np.inf:
                        continue
                    for rule in range(binary.offsets[left], binary.offsets[left + 1]):
                        cost = lefts[left] + rights[binary.second[rule]] + binary.cost[rule]
                        mother = binary.first[rule]
                        best[mother] = min(best[mother], cost)
            for mother in unary.order:
                if not found[start, end, mother]:
                    cost = best[mother]
                    for rule in range(unary.offsets[mother], unary.offsets[mother + 1]):
                        cost = min(cost, cell[unary.daughter[rule]] + unary.cost[rule])
                    cell[mother] = cost


@kernel
def fill_outside(rules: NeedRules, found: Bools, budget: Budget) -> None:
    """Spread outside costs down from the edges that have one, through missing edges in budget."""
    inside, outside = budget.inside, budget.outside
    length = inside.shape[0] - 1
    binary, unary = rules.by_mother, rules.unary
    for width in range(length, 0, -1):
        for start in range(length - width + 1):
            end = start + width
            for place in range(len(unary.order) - 1, -1, -1):
                mother = unary.order[place]
                above = outside[start, end, mother]
                if found[start, end, mother] or above + inside[start, end, mother] > budget.limit:
                    continue
                for rule in range(unary.offsets[mother], unary.offsets[mother + 1]):
                    daughter = unary.daughter[rule]
                    cost = above + unary.cost[rule]
                    outside[start, end, daughter] = min(outside[start, end, daughter], cost)
                for split in range(start + 1, end):
                    for rule in range(binary.offsets[mother], binary.offsets[mother + 1]):
                        left, right = binary.first[rule], binary.second[rule]
                        cost = above + binary.cost[rule]
                        outside[start, split, left] = min(
                            outside[start, split, left], cost + inside[split, end, right]
                        )
                        outside[split, end, right] = min(
                            outside[split, end, right], cost + inside[start, split, left]
                        )


@kernel
def list_links(
    rules: NeedRules, found: Bools, bits: Budget, defects: Budget, restored: Bools
) -> Ints:
    """Each use of a rule that restores a missing edge within both budgets, daughters first.

    A row is (start, split, end, mother, left, right); a unary rule has split = end and right = -1.
    `restored` comes in marking the edges that have a hypothesis of their own, and gains the rest.
    """
    length = found.shape[0] - 1
    binary, unary = rules.by_mother, rules.unary
    rows: list[int | np.int64] = [0 for _ in range(0)]
    for width in range(1, length + 1):
        for start in range(length - width + 1):
            end = start + width
            for mother in unary.order:
                spare_bits = bits.limit - bits.outside[start, end, mother]
                spare_defects = defects.limit - defects.outside[start, end, mother]
                if found[start, end, mother] or bits.inside[start, end, mother] > spare_bits:
                    continue
                for rule in range(unary.offsets[mother], unary.offsets[mother + 1]):
                    only = unary.daughter[rule]
                    if (
                        restored[start, end, only]
                        and unary.cost[rule] + bits.inside[start, end, only] <= spare_bits
                        and defects.inside[start, end, only] <= spare_defects
                    ):
                        restored[start, end, mother] = True
                        for value in (start, end, end, np.int64(mother), np.int64(only), -1):
                            rows.append(value)
                for split in range(start + 1, end):
                    for rule in range(binary.offsets[mother], binary.offsets[mother + 1]):
                        left, right = np.int64(binary.first[rule]), np.int64(binary.second[rule])
                        head, tail = (start, split, left), (split, end, right)
                        if (
                            binary.cost[rule] + bits.inside[head] + bits.inside[tail] <= spare_bits
                            and defects.inside[head] + defects.inside[tail] <= spare_defects
                            and (found[head] or restored[head])
                            and (found[tail] or restored[tail])
                        ):
                            restored[start, end, mother] = True
                            for value in (start, split, end, np.int64(mother), left, right):
                                rows.append(value)
    links = np.empty((len(rows) // 6, 6), np.int32)
    for place in range(len(rows)):
        links[place // 6, place % 6] = rows[place]
    return links
