"""A grammar as rules of one or two daughters, for the search of Step 2.

A state is a nonterminal, a terminal that stands inside a rule, or a prefix of a rule (an active
edge). A daughter that can be empty may be left out, which makes a unary rule.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Ints
from syntagma.base.ragged import offsets_of
from syntagma.grammar import Grammar
from syntagma.repair.filters import word_rules
from syntagma.repair.generation.need_kernels import BinaryNeeds, NeedRules, UnaryRules

_Pair = tuple[int, int, int, float]  # mother, left, right, bits
_Single = tuple[int, int, float]


class Binarised(NamedTuple):
    """`rules` cost bits, `free_rules` nothing. `place` is a state's rank in the unary order."""

    rules: NeedRules
    free_rules: NeedRules
    terminal_states: dict[int, int]
    place: Ints


def binarise(grammar: Grammar) -> Binarised:
    states: dict[int | tuple[int, int], int] = {n: n for n in range(len(grammar.nonterminals))}
    pairs: list[_Pair] = []
    singles: list[_Single] = []
    empty: dict[int, float] = {}
    bits = (-np.log2(grammar.probabilities)).tolist()
    rows = zip(grammar.lhs.tolist(), grammar.sides, bits, word_rules(grammar))
    for mother, side, cost, is_word in rows:
        if is_word:
            continue
        daughters = [states.setdefault(symbol, len(states)) for symbol in side]
        if not daughters:
            empty[mother] = cost
        elif len(daughters) == 1:
            singles.append((mother, daughters[0], cost))
        else:
            left = daughters[0]
            for right in daughters[1:-1]:
                if (left, right) not in states:
                    states[left, right] = len(states)
                    pairs.append((states[left, right], left, right, 0.0))
                left = states[left, right]
            pairs.append((mother, left, daughters[-1], cost))
    singles += list(_without_empty_daughters(pairs, singles, empty))
    order = _daughters_first(singles, grammar.start, len(states))
    place = np.argsort(order).astype(np.int32)
    # A rule that closes a unary cycle leads back to a category with the same language.
    singles = [single for single in singles if place[single[1]] < place[single[0]]]
    terminals = {~key: state for key, state in states.items() if isinstance(key, int) and key < 0}
    rules, free = (_tabulate(pairs, singles, order, scale) for scale in (1.0, 0.0))
    return Binarised(rules, free, terminals, place)


def _without_empty_daughters(
    pairs: list[_Pair], singles: list[_Single], empty: dict[int, float]
) -> Iterator[_Single]:
    before: dict[int, float] = {}
    while empty != before:
        before = dict(empty)
        options = [(mother, cost + empty.get(only, np.inf)) for mother, only, cost in singles]
        options += [
            (mother, cost + empty.get(left, np.inf) + empty.get(right, np.inf))
            for mother, left, right, cost in pairs
        ]
        for mother, cost in options:
            if cost < empty.get(mother, np.inf):
                empty[mother] = cost
    for mother, left, right, cost in pairs:
        for kept, dropped in ((left, right), (right, left)):
            if dropped in empty:
                yield mother, kept, cost + empty[dropped]


def _daughters_first(singles: list[_Single], start: int, states: int) -> Ints:
    """The states in the order in which a depth-first search of the unary rules leaves them."""
    daughters = defaultdict(list)
    for mother, daughter, _ in singles:
        daughters[mother].append(daughter)
    order, seen = [], set()
    stack = [(state, False) for state in (*range(states - 1, -1, -1), start)]
    while stack:
        state, leaving = stack.pop()
        if leaving:
            order.append(state)
        elif state not in seen:
            seen.add(state)
            stack += [(state, True), *((daughter, False) for daughter in daughters[state])]
    return np.array(order, np.int32)


def _tabulate(pairs: list[_Pair], singles: list[_Single], order: Ints, scale: float) -> NeedRules:
    def grouped(rows: list, width: int, key: int) -> list[np.ndarray]:
        table = np.array(rows, np.float64).reshape(-1, width)
        *states, cost = table[np.argsort(table[:, key], kind="stable")].T
        offsets = offsets_of(np.bincount(states.pop(key).astype(int), minlength=len(order)))
        columns = [column.astype(np.int32) for column in (offsets, *states)]
        return [*columns, (scale * cost).astype(np.float32)]

    offsets, daughter, cost = grouped(singles, 3, key=0)
    return NeedRules(
        by_left=BinaryNeeds(*grouped(pairs, 4, key=1)),
        by_mother=BinaryNeeds(*grouped(pairs, 4, key=0)),
        unary=UnaryRules(offsets, daughter, cost, order),
    )
