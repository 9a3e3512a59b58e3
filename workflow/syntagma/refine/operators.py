"""EXPAND and MERGE. A context is an index into `grammar.symbols`: a production and a position."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.grammar import Grammar, Production, Terminal
from syntagma.grammar.ties import families, stem, tables_by_family


def expand(grammar: Grammar, contexts: Longs) -> Grammar:
    """Give some contexts of one nonterminal a copy of their own (Table 1).

    The copy is the last nonterminal, and its productions follow all the others, in the order of
    the original's and with their probabilities and ties, so no sentence's probability changes.
    """
    original, copy = int(grammar.symbols[contexts[0]]), len(grammar.nonterminals)
    symbols = grammar.symbols.copy()
    symbols[contexts] = copy
    copied = np.flatnonzero(grammar.lhs == original)
    sizes, name = np.diff(grammar.offsets), _fresh_name(grammar, original)
    ties = {table: list(tied) for table, tied in grammar.ties.items()}
    for family, table in tables_by_family(grammar).items():
        if family.partition(" -> ")[0] == grammar.nonterminals[original]:
            ties[table].append(copied_family(family, name))
    labels = dict(grammar.labels)
    if grammar.nonterminals[original] in labels:
        labels[name] = labels[grammar.nonterminals[original]]
    return replace(
        grammar,
        ties=ties,
        labels=labels,
        nonterminals=(*grammar.nonterminals, name),
        lhs=np.append(grammar.lhs, np.full(len(copied), copy, np.int32)),
        offsets=offsets_of(np.append(sizes, sizes[copied])),
        symbols=np.append(
            symbols, symbols[positions(grammar.offsets[copied], grammar.offsets[copied + 1])]
        ),
        probabilities=np.append(grammar.probabilities, grammar.probabilities[copied]),
    )


def copied_family(family: str, copy: str) -> str:
    return f"{copy} ->{family.partition(' ->')[2]}"


def _fresh_name(grammar: Grammar, original: int) -> str:
    names = (f"{stem(grammar.nonterminals[original])}^{number}" for number in itertools.count(2))
    return next(name for name in names if name not in grammar.nonterminals)


def merge(grammar: Grammar, kept: int, dropped: int, weights: Floats) -> Grammar:
    """Make two nonterminals one (section 5). Productions that become equal add their weights."""
    new, old = grammar.nonterminals[kept], grammar.nonterminals[dropped]
    notes = {name: note for name, note in grammar.notes.items() if name != old}
    labels = {name: label for name, label in grammar.labels.items() if name != old}
    renamed = [
        Production(new if lhs == old else lhs, tuple(new if s == old else s for s in rhs), weight)
        for (lhs, rhs, _), weight in zip(grammar.productions, weights.tolist())
    ]
    merged = replace(grammar, notes=notes, labels=labels).with_productions(renamed)
    if not grammar.ties:
        return merged
    return replace(merged, ties=_merged_ties(grammar, merged, renamed, old))


def _merged_ties(
    grammar: Grammar, merged: Grammar, renamed: list[Production], dropped: str
) -> dict[str, list[str]]:
    """A family stays on its table, unless the merger changes the terminals that it chooses from.

    The dropped nonterminal's families take the tables of the kept one's.
    """
    before, after = families(grammar), families(merged)
    old_entries, new_entries = _entries(grammar, before), _entries(merged, after)
    family_of = {rule[:2]: family for rule, family in zip(merged.productions, after)}
    tables, moved = tables_by_family(grammar), dict[str, str]()
    for old, rule, new_rule in zip(before, grammar.productions, renamed):
        new = family_of[new_rule[:2]]
        if rule.lhs != dropped and old in tables and old_entries[old] == new_entries[new]:
            moved.setdefault(new, tables[old])
    ties = {name: [family for family in moved if moved[family] == name] for name in grammar.ties}
    return {name: tied for name, tied in ties.items() if tied}


def _entries(grammar: Grammar, named: list[str]) -> dict[str, set[tuple[Terminal, ...]]]:
    entries = defaultdict(set)
    for family, rule in zip(named, grammar.productions):
        entries[family].add(tuple(symbol for symbol in rule.rhs if isinstance(symbol, Terminal)))
    return entries


def mergeable(grammar: Grammar) -> Iterator[tuple[int, int, Longs]]:
    """Pairs of nonterminals that would have the same right-hand sides once merged.

    With each comes an array of two rows: their productions, matched column by column. The start
    symbol is never the second of a pair.
    """
    rules: dict[int, dict[tuple[int, ...], int]] = defaultdict(dict)
    for index, (lhs, side) in enumerate(zip(grammar.lhs.tolist(), grammar.sides)):
        rules[lhs][side] = index

    def renamed(lhs: int, old: int, new: int) -> dict[tuple[int, ...], int]:
        return {tuple(new if s == old else s for s in rhs): p for rhs, p in rules[lhs].items()}

    # Either each is the other with its own name changed, or one of them uses the other.
    twins, pairs = defaultdict(list), set()
    for lhs, sides in rules.items():
        if len(sides) > 1:
            twins[frozenset(renamed(lhs, lhs, len(grammar.nonterminals)))].append(lhs)
            used = {symbol for rhs in sides for symbol in rhs} - {lhs}
            pairs |= {frozenset((lhs, s)) for s in used if len(rules.get(s, ())) == len(sides)}
    pairs |= {
        frozenset(pair) for group in twins.values() for pair in itertools.combinations(group, 2)
    }
    for kept, dropped in sorted(sorted(p, key=lambda n: (n != grammar.start, n)) for p in pairs):
        first, second = renamed(kept, dropped, kept), renamed(dropped, dropped, kept)
        if first.keys() == second.keys() and len(first) == len(rules[kept]):
            yield kept, dropped, np.array([[first[rhs], second[rhs]] for rhs in first]).T
