"""From the search's counted rules to a grammar that a person can read."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from syntagma.grammar import Grammar, Production, Symbol, Terminal
from syntagma.induce.ledger import ROOT
from syntagma.induce.rules import Rules

Table = dict[int, dict[tuple[int, ...], float]]
EXAMPLES = 3
LONGEST_EXAMPLE = 8


def table_of(rules: Rules) -> Table:
    table: Table = defaultdict(lambda: defaultdict(float))
    symbols, edges = rules.symbols.tolist(), rules.offsets.tolist()
    for lhs, begin, end, count in zip(rules.lhs.tolist(), edges, edges[1:], rules.counts.tolist()):
        if lhs != ROOT:
            table[lhs][tuple(symbols[begin:end])] += count
    return dict(table)


def _write_out(table: Table, start: int) -> None:
    """Remove each nonterminal that stands for one symbol, or is used once and saves nothing by it."""
    users = defaultdict(set)
    for lhs, options in table.items():
        for rhs in options:
            for symbol in rhs:
                users[symbol].add(lhs)
    changed = True
    while changed:
        changed = False
        for symbol in list(table):
            options = table[symbol]
            uses = [(lhs, rhs) for lhs in sorted(users[symbol]) if lhs in table for rhs in table[lhs] if symbol in rhs]
            once = len(uses) == 1 and uses[0][1].count(symbol) == 1
            alias = len(options) == 1 and len(next(iter(options))) == 1
            if symbol == start or not (alias or (once and (len(options) == 1 or len(uses[0][1]) == 1))):
                continue
            total = sum(table.pop(symbol).values())
            for lhs, rhs in uses:
                weight = table[lhs].pop(rhs)
                for inner, count in options.items():
                    longer = tuple(s for outer in rhs for s in (inner if outer == symbol else (outer,)))
                    if longer != (lhs,):
                        table[lhs][longer] += weight * count / total
                    for s in inner:
                        users[s].add(lhs)
            changed = True


def to_grammar(rules: Rules, vocabulary: Sequence[str]) -> Grammar:
    """Nonterminals in the order met from the start, each one's productions in order of use.

    S is the start symbol, C1, C2... are classes of words, and P1, P2... are phrases.
    """
    table = table_of(rules)
    _write_out(table, rules.start)
    names, order = {rules.start: "S"}, [rules.start]
    numbers: Counter[str] = Counter()
    productions = []
    for lhs in order:
        for rhs, count in sorted(table[lhs].items(), key=lambda option: -option[1]):
            for symbol in rhs:
                if symbol >= 0 and symbol not in names:
                    letter = "C" if all(len(inner) == 1 and inner[0] < 0 for inner in table[symbol]) else "P"
                    numbers[letter] += 1
                    names[symbol] = f"{letter}{numbers[letter]}"
                    order.append(symbol)
            spelt: list[Symbol] = [names[s] if s >= 0 else Terminal(vocabulary[~s]) for s in rhs]
            productions.append(Production(names[lhs], tuple(spelt), count))
    productions.sort(key=lambda production: production.lhs[0] == "C")
    return Grammar.from_productions(productions, "S")
