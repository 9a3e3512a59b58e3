"""The paper's recursions, written as it states them."""

import math
from functools import cache
from itertools import combinations, pairwise, product

from syntagma.grammar import Terminal


def divisions(start, end, parts):
    for cuts in combinations(range(start + 1, end), parts - 1):
        yield list(pairwise([start, *cuts, end]))


def instances(grammar, words, max_daughters, max_defects):
    """Every (start, end, mother, daughters) in an analysis, with no other filter.

    The grammar has no empty rules and no unary cycles. No edge that the chart has is restored.
    """

    def uses(symbol, start, end):
        for rule in grammar.productions:
            if rule.lhs == symbol:
                for spans in divisions(start, end, len(rule.rhs)):
                    yield [(daughter, *span) for daughter, span in zip(rule.rhs, spans)]

    @cache
    def found(symbol, start, end):
        if isinstance(symbol, Terminal):
            return words[start:end] == [symbol.word]
        return any(all(found(*edge) for edge in edges) for edges in uses(symbol, start, end))

    def active(symbols, start, end):
        return any(
            all(found(symbol, *span) for symbol, span in zip(symbols, spans))
            for spans in divisions(start, end, len(symbols))
        )

    def restores_an_active_edge(edges):
        symbols = [symbol for symbol, _, _ in edges]
        return any(
            active(symbols[:size], edges[0][1], edges[size - 1][2])
            and not all(found(*edge) for edge in edges[:size])
            for size in range(2, len(edges))
        )

    def edges_over(start, end):
        return [s for s in (*grammar.nonterminals, Terminal(words[start])) if found(s, start, end)]

    @cache
    def analyses(symbol, start, end):
        if found(symbol, start, end):
            return {frozenset()}
        if isinstance(symbol, Terminal):
            return set()
        step_1 = {
            frozenset([(start, end, symbol, daughters)])
            for parts in range(1, max_daughters + 1)
            for spans in divisions(start, end, parts)
            for daughters in product(*(edges_over(*span) for span in spans))
        }
        step_2 = {
            frozenset().union(*choice)
            for edges in uses(symbol, start, end)
            if not restores_an_active_edge(edges)
            for choice in product(*(analyses(*edge) for edge in edges))
        }
        return {analysis for analysis in step_1 | step_2 if len(analysis) <= max_defects}

    return frozenset().union(*analyses(grammar.start_symbol, 0, len(words)))


def plausibilities(graph, tops, initial, copies, threshold, odds):
    """`graph` maps a node to ("OR" or "AND", daughters) or to ("instance", generic hypothesis)."""
    daughters = {node: list(rest) for node, (kind, rest) in graph.items() if kind != "instance"}

    def generic(local):
        return [
            odds[hypothesis]
            * -math.expm1(
                sum(
                    copies[node] * (math.log1p(-lp) if lp < 1 else -math.inf)
                    for node, lp in local.items()
                    if graph[node][1] == hypothesis
                )
            )
            for hypothesis in range(len(odds))
        ]

    def below(node):
        return {node}.union(*map(below, daughters.get(node, ())))

    def survivors():
        return set(initial) & set().union(*map(below, tops))

    def cycle(gp):
        @cache
        def node_gp(node):
            kind, rest = graph[node]
            if kind == "instance":
                return gp[rest]
            values = list(map(node_gp, daughters[node]))
            if kind == "AND":
                return math.prod(values)
            return 1.0 if 1 in values else -math.expm1(sum(math.log1p(-v) for v in values))

        def node_lp(node):
            total = float(node in tops)
            for mother, group in daughters.items():
                if node in group and graph[mother][0] == "AND":
                    total += node_lp(mother)
                elif node in group and node_gp(node) > 0:
                    total += node_lp(mother) * node_gp(node) / sum(map(node_gp, group))
            return min(total, 1.0)

        highest = {node: max(map(node_gp, group)) for node, group in daughters.items()}
        for node, group in daughters.items():
            if graph[node][0] == "OR":
                group[:] = [d for d in group if node_gp(d) >= threshold * highest[node]]
        return {node: node_lp(node) for node in initial}

    gp, cycles, quiet = generic(initial), 0, 0
    while quiet < 5:
        before = survivors()
        local = cycle(gp)
        gp, cycles, quiet = generic(local), cycles + 1, quiet + 1 if survivors() == before else 0
    return gp, local, cycles
