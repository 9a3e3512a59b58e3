"""A grammar as sums of three kinds of term, each a product of whole rows of the chart.

Node t, for each terminal t, is 1 where a token matches it. Productions that differ only in their
outer terminals share a term: `x X` for all x is one class of terminals joined to X, and `x X y`
for all x and y is X times the sum over x of (matches x) * (the class of y that goes with x).
"""

from collections import Counter, defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from syntagma.base.ragged import offsets_of
from syntagma.chart.lanes.program import BRACKET, ENDS, JOIN, SCALE, Plan
from syntagma.chart.rules import Rules

Term = tuple[int, int, int, int]
Sequence = tuple[int, ...]


def build_plan(rules: Rules) -> Plan | None:
    """The plan of a grammar without empty rules, or None if it has a unary cycle."""
    return _Planner(rules).plan()


class _Planner:
    def __init__(self, rules: Rules) -> None:
        self.rules, self.n_terminals = rules, rules.n_terminals
        nodes = np.where(rules.symbols >= 0, rules.symbols + rules.n_terminals, ~rules.symbols)
        flat = tuple(nodes.tolist())
        self.sides = [flat[start:end] for start, end in pairwise(rules.offsets.tolist())]
        self.parents: list[int] = (rules.lhs + rules.n_terminals).tolist()
        self.terms: list[list[Term]] = [[] for _ in range(rules.n_terminals + rules.n_nonterminals)]
        self.narrow = list(range(rules.n_terminals))
        self.sequences: dict[Sequence, int] = {}
        self.bounded = self._bounded()
        self.wide = {parent for parent, side in zip(self.parents, self.sides) if len(side) > 1}

    def _bounded(self) -> set[int]:
        """The symbols that reach no recursion, so that their length has a limit."""
        children: list[set[int]] = [set() for _ in self.terms]
        for parent, side in zip(self.parents, self.sides, strict=True):
            children[parent].update(side)
        bounded: set[int] = set()
        while True:
            found = {node for node, below in enumerate(children) if below <= bounded}
            if found == bounded:
                return bounded
            bounded = found

    def plan(self) -> Plan | None:
        self._add_rules()
        narrow = set(self.narrow)
        needs = {
            node: [a for kind, a, _, _ in terms if kind == SCALE and a not in narrow]
            for node, terms in enumerate(self.terms)
            if node not in narrow
        }
        try:
            order = self.narrow + list(TopologicalSorter(needs).static_order())
        except CycleError:
            return None
        place = np.argsort(order).astype(np.int32)
        terms = np.array([t for node in order for t in self.terms[node]], np.int32).reshape(-1, 4)
        terms[:, 1] = place[terms[:, 1]]
        binary = (terms[:, 0] == JOIN) | (terms[:, 0] == ENDS)
        terms[binary, 2] = place[terms[binary, 2]]
        offsets = offsets_of(np.array([len(self.terms[node]) for node in order])).astype(np.int32)
        nodes = place[self.n_terminals : self.n_terminals + self.rules.n_nonterminals]
        return Plan(
            offsets, terms, nodes, self.n_terminals, len(narrow), int(nodes[self.rules.start])
        )

    def _add_rules(self) -> None:
        brackets: dict[tuple[int, Sequence], dict[int, list[Term]]] = defaultdict(dict)
        classes: dict[tuple[int, Sequence, bool], list[Term]] = defaultdict(list)
        joins: dict[tuple[int, int], list[tuple[Sequence, int]]] = defaultdict(list)
        repeats = Counter(self.sides)
        for rule, (parent, side) in enumerate(zip(self.parents, self.sides, strict=True), 1):
            opens, closes = side[0] < self.n_terminals, side[-1] < self.n_terminals
            if len(side) > 2 and opens and closes:
                by_first = brackets[parent, side[1:-1]]
                by_first.setdefault(side[0], []).append((SCALE, side[-1], 0, rule))
            elif len(side) > 1 and closes:
                classes[parent, side[:-1], False].append((SCALE, side[-1], 0, rule))
            elif len(side) > 1 and opens:
                classes[parent, side[1:], True].append((SCALE, side[0], 0, rule))
            elif len(side) == 1 or repeats[side] > 1:
                self.terms[parent].append((SCALE, self._sequence(side), 0, rule))
            else:
                left, right = self._halves(side)
                joins[parent, self._sequence(right)].append((left, rule))
        for (parent, last), lefts in joins.items():
            self.terms[parent] += self._joins(lefts, last)
        for (parent, rest, first), members in classes.items():
            a, b = self._class(members), self._sequence(rest)
            self.terms[parent].append((JOIN, a, b, 0) if first else (JOIN, b, a, 0))
        for (parent, core), by_first in brackets.items():
            self.terms[parent].append((BRACKET, self._sequence(core), len(by_first), 0))
            self.terms[parent] += [(ENDS, t, self._class(last), 0) for t, last in by_first.items()]

    def _class(self, members: list[Term]) -> int:
        self.narrow.append(len(self.terms))
        self.terms.append(members)
        return len(self.terms) - 1

    def _joins(self, lefts: list[tuple[Sequence, int]], right: int) -> list[Term]:
        """Rules that end alike share their sum over split points, if it has several terms."""
        if len(lefts) == 1 or right not in self.wide:
            return [(JOIN, self._sequence(left), right, rule) for left, rule in lefts]
        self.terms.append([(SCALE, self._sequence(left), 0, rule) for left, rule in lefts])
        return [(JOIN, len(self.terms) - 1, right, 0)]

    def _sequence(self, side: Sequence) -> int:
        if len(side) == 1:
            return side[0]
        if side not in self.sequences:
            left, right = map(self._sequence, self._halves(side))
            self.terms.append([(JOIN, left, right, 0)])
            self.sequences[side] = len(self.terms) - 1
        return self.sequences[side]

    def _halves(self, side: Sequence) -> tuple[Sequence, Sequence]:
        """Split so that a run of bounded symbols is joined first: its rows have few widths."""
        unbounded = [k for k, node in enumerate(side) if node not in self.bounded]
        split = min(unbounded[-1] + 1, len(side) - 1) if unbounded else len(side) - 1
        return side[:split], side[split:]
