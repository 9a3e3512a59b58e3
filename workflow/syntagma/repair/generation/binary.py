"""A grammar as rules of one or two daughters, for the search of Step 2.

A state is a nonterminal, a terminal that stands inside a rule, or a prefix of a rule (an active
edge). A daughter that can be empty may be left out, which makes a unary rule.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Ints
from syntagma.base.ragged import offsets_of
from syntagma.grammar import Grammar
from syntagma.repair.filters import word_rules
from syntagma.repair.generation.need_kernels import (
    NeedRules,
    RulesByLeft,
    RulesByMother,
    UnaryRules,
)


class _Pair(NamedTuple):
    mother: int
    left: int
    right: int
    bits: float


class _Single(NamedTuple):
    mother: int
    daughter: int
    bits: float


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
            singles.append(_Single(mother, daughters[0], cost))
        else:
            left = daughters[0]
            for right in daughters[1:-1]:
                if (left, right) not in states:
                    states[left, right] = len(states)
                    pairs.append(_Pair(states[left, right], left, right, 0.0))
                left = states[left, right]
            pairs.append(_Pair(mother, left, daughters[-1], cost))
    singles += list(_without_empty_daughters(pairs, singles, empty))
    order = _daughters_first(singles, grammar.start, len(states))
    place = np.argsort(order).astype(np.int32)
    # A rule that closes a unary cycle leads back to a category with the same language.
    singles = [rule for rule in singles if place[rule.daughter] < place[rule.mother]]
    terminals = {~key: state for key, state in states.items() if isinstance(key, int) and key < 0}
    rules, free = (_tabulate(pairs, singles, order, scale) for scale in (1.0, 0.0))
    return Binarised(rules, free, terminals, place)


def _without_empty_daughters(
    pairs: list[_Pair], singles: list[_Single], empty: dict[int, float]
) -> Iterator[_Single]:
    """The unary rules that pairs leave. `empty` gains the bits of every state that can vanish."""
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
                yield _Single(mother, kept, cost + empty[dropped])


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
    def grouped(rules: Sequence[_Pair | _Single], key: str, *others: str) -> list[np.ndarray]:
        """The offsets of the groups by the field `key`, then the `others`, then the costs."""
        rules = sorted(rules, key=attrgetter(key))
        keys, *states = (
            np.array([getattr(rule, name) for rule in rules], np.int32) for name in (key, *others)
        )
        offsets = offsets_of(np.bincount(keys, minlength=len(order))).astype(np.int32)
        return [offsets, *states, np.array([scale * rule.bits for rule in rules], np.float32)]

    offsets, daughter, cost = grouped(singles, "mother", "daughter")
    return NeedRules(
        RulesByLeft(*grouped(pairs, "left", "mother", "right")),
        RulesByMother(*grouped(pairs, "mother", "left", "right")),
        UnaryRules(offsets, daughter, cost, order),
    )
