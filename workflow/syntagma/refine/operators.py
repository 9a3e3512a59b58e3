"""EXPAND and MERGE. A context is an index into `grammar.symbols`: a production and a position."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.grammar import Grammar, Production
from syntagma.grammar.ties import stem, tables_by_family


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
    return replace(
        grammar,
        ties=ties,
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
    return replace(grammar, notes=notes).with_productions(
        Production(new if lhs == old else lhs, tuple(new if s == old else s for s in rhs), weight)
        for (lhs, rhs, _), weight in zip(grammar.productions, weights.tolist())
    )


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
