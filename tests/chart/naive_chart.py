"""Slow, obvious versions of what the chart engine computes, straight from the definitions."""

import itertools
import math
from collections import defaultdict
from functools import cache

import numpy as np

from syntagma.grammar import Terminal


def placements(rhs, start, end, words):
    """Each way to lay a right-hand side over a span, as the (place, name, start, end) it needs."""
    if not rhs:
        return [[]] if start == end else []
    found = []
    for cuts in itertools.combinations_with_replacement(range(start, end + 1), len(rhs) - 1):
        parts = list(zip(range(len(rhs)), rhs, (start, *cuts), (*cuts, end)))
        if all(j == i + 1 and words[i] == s.word for _, s, i, j in parts if type(s) is Terminal):
            found.append([part for part in parts if type(part[1]) is str])
    return found


def founds(parts, i, j):
    """Whether an equation makes its span a constituent, rather than renaming one."""
    return i < j and not any(part[2:] == (i, j) for part in parts)


def pairs_made(rule, i, j):
    inner = [k for k, symbol in enumerate(rule.rhs) if type(symbol) is str]
    depth = min(inner[0], len(rule.rhs) - 1 - inner[-1]) if inner else 0
    return [(i + k, j - 1 - k) for k in range(depth)]


def weighted(rule, factor):
    return rule._replace(probability=rule.probability * factor)


class NaiveChart:
    """Every equation of one sentence's chart, iterated until nothing changes."""

    def __init__(self, grammar, words, factor=lambda rule, parts, i, j: 1.0):
        self.grammar, self.length = grammar, len(words)
        self.root = grammar.start_symbol, 0, len(words)
        self.equations = {
            (i, i + width): [
                (number, weighted(rule, factor(rule, parts, i, i + width)), parts)
                for number, rule in enumerate(grammar.productions)
                for parts in placements(rule.rhs, i, i + width, words)
            ]
            for width in range(len(words) + 1)
            for i in range(len(words) + 1 - width)
        }
        self.inside = self.solve(lambda a, b: a + b)

    def solve(self, combine):
        values = defaultdict(float)
        for (i, j), equations in self.equations.items():
            while True:
                new = defaultdict(float)
                for _, rule, parts in equations:
                    term = rule.probability * math.prod(values[part[1:]] for part in parts)
                    new[rule.lhs, i, j] = combine(new[rule.lhs, i, j], term)
                settled = all(value <= values[key] * (1 + 1e-15) for key, value in new.items())
                values.update(new)
                if settled:
                    break
        return values

    def shares(self, outside, i, j):
        """What each place of each production over a span passes down to its nonterminal."""
        for number, rule, parts in self.equations[i, j]:
            for part in parts:
                others = math.prod(self.inside[other[1:]] for other in parts if other is not part)
                yield number, part, outside[rule.lhs, i, j] * rule.probability * others

    def outside(self):
        values, from_above = defaultdict(float), defaultdict(float, {self.root: 1.0})
        for i, j in reversed(self.equations):
            while True:
                new = {(name, i, j): from_above[name, i, j] for name in self.grammar.nonterminals}
                for _, part, share in self.shares(values, i, j):
                    if part[2:] == (i, j):
                        new[part[1:]] += share
                settled = all(value <= values[key] * (1 + 1e-15) for key, value in new.items())
                values.update(new)
                if settled:
                    break
            for _, part, share in self.shares(values, i, j):
                if part[2:] != (i, j):
                    from_above[part[1:]] += share
        return values

    def counts(self):
        """Expected uses of each production, and of each production in each place."""
        grammar, outside, total = self.grammar, self.outside(), self.inside[self.root]
        productions, contexts = (
            np.zeros(len(grammar)),
            np.zeros((len(grammar.symbols), len(grammar))),
        )
        if total == 0:
            return productions, contexts
        derived = defaultdict(lambda: np.zeros(len(grammar)))
        for (i, j), equations in self.equations.items():
            for number, rule, parts in equations:
                term = rule.probability * math.prod(self.inside[part[1:]] for part in parts)
                derived[rule.lhs, i, j][number] += term
                productions[number] += outside[rule.lhs, i, j] * term
        for i, j in self.equations:
            for number, part, share in self.shares(outside, i, j):
                contexts[grammar.offsets[number] + part[0]] += share * derived[part[1:]]
        return productions / total, contexts / total

    def parses(self):
        """The number of trees: infinite if a constituent of one can lie under itself."""
        open_items = set()

        @cache
        def trees(name, i, j):
            if (name, i, j) in open_items:
                return math.inf
            open_items.add((name, i, j))
            count = sum(
                math.prod(trees(*part[1:]) for part in parts)
                for _, rule, parts in self.equations[i, j]
                if rule.lhs == name and rule.probability > 0
                if all(self.inside[part[1:]] > 0 for part in parts)
            )
            open_items.remove((name, i, j))
            return count

        return trees(*self.root)

    def table(self, values):
        """Values by (name, start, end), as an array [start, end, nonterminal]."""
        edges, names = range(self.length + 1), self.grammar.nonterminals
        return np.array([[[values[name, i, j] for name in names] for j in edges] for i in edges])
