"""Tied probabilities: one table of bases, pairs or words, shared among rules.

A family is the productions of one nonterminal that differ only in their terminals, or in which
copy (`X`, `X^2`, ...) of a nonterminal they use. It is written with a dot for each terminal, as in
`F -> . F .`. A production's probability is the product of three choices: its family, its terminals
and its copies. A tie names the families that choose their terminals from one table.
"""

import re
from collections.abc import Hashable, Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.base.errors import InputError, suggestion
from syntagma.grammar.grammar import Grammar

FAMILY, TERMINALS, COPIES = range(3)


class Choices(NamedTuple):
    """Each production takes one option in each of three choices. A table's options are adjacent."""

    options: Longs  # [FAMILY, TERMINALS or COPIES, production]
    tables: Longs  # [option]

    def counts(self, uses: Floats) -> Floats:
        """The uses of each option, from those of the productions."""
        return np.bincount(self.options.ravel(), np.tile(uses, 3)).astype(np.float64)

    def shares(self, counts: Floats) -> Floats:
        """Each option's share of its table; equal shares in a table that is never used."""
        totals = np.bincount(self.tables, counts)[self.tables]
        equal = 1 / np.bincount(self.tables)[self.tables]
        return np.divide(counts, totals, out=equal, where=totals > 0)

    def probabilities(self, shares: Floats) -> Floats:
        return shares[self.options].prod(axis=0)


def stem(name: str) -> str:
    """The name of the nonterminal that this one is a copy of."""
    return re.sub(r"\^\d+$", "", name)


def families(grammar: Grammar) -> list[str]:
    """The family of each production."""
    stems = [stem(name) for name in grammar.nonterminals]
    return [
        " ".join([grammar.nonterminals[lhs], "->", *("." if s < 0 else stems[s] for s in side)])
        for lhs, side in zip(grammar.lhs.tolist(), grammar.sides)
    ]


def tables_by_family(grammar: Grammar) -> dict[str, str]:
    """The name of each tied family's table."""
    return {_spelt(family): name for name, tied in grammar.ties.items() for family in tied}


def _spelt(family: str) -> str:
    lhs, _, side = family.partition("->")
    return " ".join([lhs.strip(), "->", *map(stem, side.split())])


@lru_cache(maxsize=4)
def choices_of(grammar: Grammar) -> Choices:
    named, tied = families(grammar), tables_by_family(grammar)
    words = [tuple(symbol for symbol in side if symbol < 0) for side in grammar.sides]
    _check(named, words, tied)
    keys = [
        *(((FAMILY, lhs), family) for lhs, family in zip(grammar.lhs.tolist(), named)),
        *(((TERMINALS, f in tied, tied.get(f, f)), entry) for f, entry in zip(named, words)),
        *(((COPIES, *key), index) for index, key in enumerate(zip(named, words))),
    ]
    options, tables = _numbered(keys), _numbered(table for table, _ in keys)
    by_option = tables[np.unique(options, return_index=True)[1]]
    order = np.argsort(by_option, kind="stable")
    return Choices(np.argsort(order)[options].reshape(3, -1), by_option[order])


def _numbered(keys: Iterable[Hashable]) -> Longs:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)


def _check(named: list[str], words: list[tuple[int, ...]], tied: dict[str, str]) -> None:
    entries: dict[str, set[tuple[int, ...]]] = {}
    for family, entry in zip(named, words):
        entries.setdefault(family, set()).add(entry)
    first: dict[str, str] = {}
    for family, table in tied.items():
        if family not in entries:
            raise InputError(
                f"the tie '{table}' names '{family}', and no production has that form."
                f"{suggestion(family, entries)} Correct the grammar's 'ties' line."
            )
        if entries[family] != entries[first.setdefault(table, family)]:
            raise InputError(
                f"the tie '{table}' joins '{first[table]}' and '{family}', which have different "
                "terminals. Give both the same ones, or correct the grammar's 'ties' line."
            )


def estimated(grammar: Grammar, uses: Floats) -> Grammar:
    """The probabilities under which these uses are likeliest, with the grammar's ties kept."""
    free = grammar.with_weights(uses)
    if not grammar.ties:
        return free
    choices = choices_of(grammar)
    counts = choices.counts(uses)
    is_unused = np.bincount(choices.tables, counts)[choices.tables] == 0
    shares = choices.shares(np.where(is_unused, choices.counts(free.probabilities), counts))
    return replace(grammar, probabilities=choices.probabilities(shares))


def untied(grammar: Grammar, parted: Iterable[str]) -> Grammar:
    """With some families of one table on a new table of their own, `pair^2` for `pair`."""
    moved, tables = tuple(parted), tables_by_family(grammar)
    old = tables[moved[0]]
    names = (f"{stem(old)}^{number}" for number in range(2, len(grammar.ties) + 3))
    new = next(name for name in names if name not in grammar.ties)
    ties = {
        **grammar.ties,
        old: [f for f in grammar.ties[old] if _spelt(f) not in moved],
        new: moved,
    }
    return replace(grammar, ties={name: list(tied) for name, tied in ties.items() if tied})
