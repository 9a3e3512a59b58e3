"""The weights of a network's links, for summing over derivations, maximising, or counting them.

Empty derivations and cycles are solved here once, so that the kernels never meet them.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.base.errors import InputError
from syntagma.chart.sparse.network import Cycle, Network

_NEWTON_STEPS = 200
_MAX_EMPTY_PARSES = 2**1000


class _Empties:
    """The nodes that derive the empty sequence, in the order their values can be worked out."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.rules: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for rule in np.flatnonzero((network.whole < 0) | network.nullable[network.whole]).tolist():
            self.rules[int(network.rules.lhs[rule])].append((rule, int(network.whole[rule])))
        self.cycles = {node: cycle for cycle in network.cycles for node in cycle.members.tolist()}
        nodes = np.flatnonzero(network.nullable)
        self.nodes: list[int] = nodes[np.argsort(network.graph.levels[nodes])].tolist()

    def groups(self) -> Iterator[tuple[list[int], Cycle | None]]:
        """Single nodes and whole cycles, each after those it depends on."""
        for node in self.nodes:
            cycle = self.cycles.get(node)
            if cycle is None:
                yield [node], None
            elif node == cycle.members[0]:
                yield cycle.members.tolist(), cycle

    def halves(self, node: int) -> list[int]:
        """The halves of a prefix; none for a nonterminal."""
        prefix = node - self.network.graph.n_symbols
        return self.network.pairs[prefix].tolist() if prefix >= 0 else []


def _empty_values(network: Network) -> Floats:
    """A zero for each node, then a one, which the -1 of an empty right-hand side picks."""
    values = np.zeros(len(network.nullable) + 1)
    values[-1] = 1.0
    return values


def _cycle_matrix(cycle: Cycle, link_weights: Floats) -> Floats:
    matrix = np.zeros((len(cycle.members),) * 2)
    np.add.at(matrix, (cycle.sources, cycle.targets), link_weights[cycle.links])
    return matrix


def _closure(matrix: Floats) -> Floats:
    """I + M + M² + ..., by elimination that subtracts only on the diagonal (Lehmann 1977)."""
    paths = matrix.copy()
    for k in range(len(paths)):
        paths += np.outer(paths[:, k] / max(1.0 - paths[k, k], 2.0**-53), paths[k])
    return paths + np.eye(len(paths))


def _in_graph_order(network: Network, link_weights: Floats, closures: list[Floats]) -> Floats:
    return np.concatenate([link_weights, *(c.ravel() for c in closures)])[network.origins]


class _Probabilities:
    def __init__(self, network: Network, probabilities: Floats) -> None:
        self.network, self.probabilities = network, probabilities
        self.empties = _Empties(network)
        self.empty = _empty_values(network)

    def _open_links(self) -> Floats:
        links = self.network.links
        return np.concatenate([self.probabilities[links.rules], self.empty[links.skipped]])

    def _empty_terms(self, node: int) -> list[float]:
        if halves := self.empties.halves(node):
            return [self.empty[halves[0]] * self.empty[halves[1]]]
        return [self.probabilities[r] * self.empty[rhs] for r, rhs in self.empties.rules[node]]


class Sums(_Probabilities):
    """Weights for the total probability of all derivations."""

    def __init__(self, network: Network, probabilities: Floats) -> None:
        super().__init__(network, probabilities)
        for nodes, cycle in self.empties.groups():
            if cycle is None:
                self.empty[nodes[0]] = sum(self._empty_terms(nodes[0]))
            else:
                self._solve(cycle)
        self.open = self._open_links()
        self.closures = [_closure(_cycle_matrix(cycle, self.open)) for cycle in network.cycles]
        self.links = _in_graph_order(network, self.open, self.closures)

    def _solve(self, cycle: Cycle) -> None:
        """Newton's method from zero finds the least fixed point (Etessami & Yannakakis 2009)."""
        for _ in range(_NEWTON_STEPS):
            values = self.empty[cycle.members]
            gap = np.array([sum(self._empty_terms(n)) for n in cycle.members.tolist()]) - values
            if (gap <= 2.0**-51 * values).all():
                return
            self.empty[cycle.members] += gap @ _closure(_cycle_matrix(cycle, self._open_links()))

    def rule_counts(self, link_uses: Floats, empty_sentences: float) -> Floats:
        """Expected uses of the rules, from those of the graph's links."""
        network, links = self.network, self.network.links
        uses = np.zeros(len(self.open) + sum(closure.size for closure in self.closures))
        uses[network.origins] = link_uses
        for cycle, closure in zip(network.cycles, self.closures, strict=True):
            paths = uses[cycle.first : cycle.first + closure.size].reshape(closure.shape)
            slopes = closure.T @ _ratio(paths, closure) @ closure.T
            uses[cycle.links] = self.open[cycle.links] * slopes[cycle.sources, cycle.targets]
        counts = np.zeros(len(self.probabilities))
        counts[links.rules] = uses[: len(links.rules)]
        if self.empties.nodes:
            empty_uses = np.zeros(len(self.empty))
            np.add.at(empty_uses, links.skipped, uses[len(links.rules) : len(self.open)])
            empty_uses[network.graph.root] += empty_sentences
            self.count_empty_derivations(empty_uses, counts)
        return counts

    def count_empty_derivations(self, empty_uses: Floats, counts: Floats) -> None:
        """Add to `counts` the rules that each node uses when it is empty so many times."""
        slopes = _ratio(empty_uses, self.empty)
        for nodes, cycle in reversed(list(self.empties.groups())):
            own = slopes[nodes]
            if cycle is not None:
                own = _closure(_cycle_matrix(cycle, self.open)) @ own
            for node, slope in zip(nodes, own, strict=True):
                if halves := self.empties.halves(node):
                    slopes[halves[0]] += slope * self.empty[halves[1]]
                    slopes[halves[1]] += slope * self.empty[halves[0]]
                for rule, rhs in self.empties.rules[node]:
                    slopes[rhs] += slope * self.probabilities[rule]
                    counts[rule] += slope * self.probabilities[rule] * self.empty[rhs]


def _ratio(numerators: Floats, denominators: Floats) -> Floats:
    return numerators / np.where(denominators > 0, denominators, np.inf)


class Maxima(_Probabilities):
    """Weights for the most probable derivation, and the rules that each link stands for."""

    def __init__(self, network: Network, probabilities: Floats) -> None:
        super().__init__(network, probabilities)
        self._best_rule: dict[int, tuple[int, int]] = {}
        for nodes, _ in self.empties.groups():
            while sum(map(self._improve, nodes)):
                pass
        self.open = self._open_links()
        solved = [self._best_paths(cycle) for cycle in network.cycles]
        self._first_steps = [steps for _, steps in solved]
        self.links = _in_graph_order(network, self.open, [weights for weights, _ in solved])

    def _improve(self, node: int) -> bool:
        terms = self._empty_terms(node)
        if max(terms) <= self.empty[node]:
            return False
        self.empty[node] = max(terms)
        if self.empties.rules[node]:
            self._best_rule[node] = self.empties.rules[node][terms.index(max(terms))]
        return True

    def _best_paths(self, cycle: Cycle) -> tuple[Floats, Longs]:
        """The weight and the first link of the best path between members (Floyd 1962)."""
        weights = np.eye(len(cycle.members))
        steps = np.full(weights.shape, -1)
        for link, source, target in zip(cycle.links, cycle.sources, cycle.targets, strict=True):
            if self.open[link] > weights[source, target]:
                weights[source, target], steps[source, target] = self.open[link], link
        for k in range(len(weights)):
            through = np.outer(weights[:, k], weights[k])
            steps = np.where(through > weights, steps[:, k, None], steps)
            weights = np.maximum(through, weights)
        return weights, steps

    def empty_derivation(self, node: int) -> list[int]:
        """The rules of the node's best empty derivation, leftmost first."""
        rules, pending = [], [node]
        while pending:
            node = pending.pop()
            if halves := self.empties.halves(node):
                pending.extend(reversed(halves))
            elif node >= 0:
                rule, rhs = self._best_rule[node]
                rules.append(rule)
                pending.append(rhs)
        return rules

    def rules_at(self, event: int) -> list[int]:
        """The rules of a leftmost derivation that enters link n of the graph, or leaves it (~n)."""
        path = self._path(int(self.network.origins[max(event, ~event)]))
        links, rules = self.network.links, []
        for link in reversed(path) if event >= 0 else path:
            skip = link - len(links.rules)
            if skip < 0 and event >= 0:
                rules.append(int(links.rules[link]))
            elif skip >= 0 and (skip < links.n_skipping_left) == (event >= 0):
                rules.extend(self.empty_derivation(int(links.skipped[skip])))
        return rules

    def _path(self, number: int) -> list[int]:
        """The links, lowest first, that this one stands for."""
        for cycle, steps in zip(self.network.cycles, self._first_steps, strict=True):
            if cycle.first <= number < cycle.first + steps.size:
                source, target = divmod(number - cycle.first, len(steps))
                path = []
                while source != target:
                    path.append(int(steps[source, target]))
                    source = int(cycle.members.searchsorted(self.network.links.targets[path[-1]]))
                return path
        return [number]


class Tallies:
    """Weights for the number of derivations. A cycle has infinitely many."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.empty: dict[int, int | float] = {-1: 1}
        empties = _Empties(network)
        for nodes, cycle in empties.groups():
            halves = empties.halves(nodes[0])
            parts = halves or [rhs for _, rhs in empties.rules[nodes[0]]]
            if cycle is not None or any(self.empty[part] == math.inf for part in parts):
                self.empty.update(dict.fromkeys(nodes, math.inf))
                continue
            counts = [self.empty[part] for part in parts]
            self.empty[nodes[0]] = math.prod(counts) if halves else sum(counts)
            if self.empty[nodes[0]] > _MAX_EMPTY_PARSES:
                raise InputError(
                    "the grammar derives the empty sequence in over 2^1000 ways, which is the "
                    "limit for counting parses. Remove some of its empty productions."
                )
        self.links = self.weights()

    def weights(self, modulus: int = 0) -> Floats:
        """The weights, or their remainders; a finite count owes nothing to infinite weights."""
        skipped = [self.empty[node] for node in self.network.links.skipped.tolist()]
        if modulus:
            skipped = [count % modulus if count < math.inf else 0 for count in skipped]
        weights = np.concatenate([np.ones(len(self.network.links.rules)), np.array(skipped, float)])
        endless = 0.0 if modulus else math.inf
        closures = [np.full(len(cycle.members) ** 2, endless) for cycle in self.network.cycles]
        return _in_graph_order(self.network, weights, closures)
