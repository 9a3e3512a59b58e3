"""Prefix probabilities: how likely each word is, given the words before it, under a grammar."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from syntagma.base import limits
from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.grammar import Grammar
from syntagma.language_model.prefixes.earley_kernels import (
    INSIDE,
    ITEMS,
    NODE,
    WAITING,
    Closure,
    EarleyChart,
    Trie,
    read,
)
from syntagma.language_model.prefixes.transforms import with_words_grouped

SQUARINGS = 60
SORTED_WORDS = 12
FIRST_CAPACITY = 1 << 14
REMEMBERED_CAPACITY = 1 << 20
ENTRY_BYTES = 28


def closure(mothers: Ints, daughters: Ints, weights: Floats, size: int) -> sparse.csr_array:
    """I + M + M² + ... = (I + M)(I + M²)(I + M⁴)..., by daughter."""
    power = sparse.csr_array((weights, (daughters, mothers)), shape=(size, size))
    total = sparse.eye_array(size, format="csr")
    for _ in range(SQUARINGS):
        added = total @ power
        if not (added > total * 1e-17).nnz:
            break
        total, power = total + added, power @ power
    return total


def flat(matrix: sparse.csr_array) -> Closure:
    return Closure(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32), matrix.data)


class _Depth(NamedTuple):
    """The nodes of one depth, with the fields of `Trie`."""

    symbol: Ints
    lhs: Ints
    mass: np.ndarray
    final: np.ndarray


def build_trie(grammar: Grammar) -> Trie:
    """Nodes are numbered by depth, and within a depth by parent, so that children are adjacent."""
    size = len(grammar.nonterminals) + len(grammar.terminals)
    symbols = np.where(
        grammar.symbols >= 0, grammar.symbols, len(grammar.nonterminals) + ~grammar.symbols
    )
    lengths, probabilities = np.diff(grammar.offsets), grammar.probabilities
    first, unary = symbols[grammar.offsets[:-1]], lengths == 1
    rules, keys = np.arange(len(grammar)), first.astype(np.int64) * size + grammar.lhs
    levels, parents, nodes = [], [np.zeros(0, dtype=np.int64)], 0
    for depth in range(lengths.max()):
        distinct, example, node = np.unique(keys, return_index=True, return_inverse=True)
        goes_on = lengths[rules] > depth + 1
        ending = np.where(goes_on | unary[rules], 0.0, probabilities[rules])
        levels.append(
            _Depth(
                symbol=symbols[grammar.offsets[rules[example]] + depth],
                lhs=grammar.lhs[rules[example]],
                mass=np.bincount(node, probabilities[rules]),
                final=np.bincount(node, ending),
            )
        )
        if depth:
            parents.append(distinct // size)
        rules = rules[goes_on]
        keys = (node[goes_on] + nodes) * size + symbols[grammar.offsets[rules] + depth + 1]
        nodes += len(distinct)
    roots = levels[0].symbol
    symbol, lhs, mass, final = map(np.concatenate, zip(*levels))
    corners = closure(grammar.lhs, first, probabilities, size)
    return Trie(
        symbol,
        lhs,
        mass,
        final,
        children=len(roots) + offsets_of(np.bincount(np.concatenate(parents), minlength=nodes)),
        starting=offsets_of(np.bincount(roots, minlength=size)),
        left_corners=flat(corners),
        predictions=flat(corners[: len(grammar.nonterminals)].T.tocsr()),
        unary=flat(closure(grammar.lhs[unary], first[unary], probabilities[unary], size)),
        start=int(grammar.start),
    )


def alphabetical(words: Ints, offsets: Longs) -> Longs:
    """An order of the sequences in which those that begin alike are side by side."""
    starts, ends = offsets[:-1], offsets[1:]
    keys = [words[np.minimum(starts + place, ends - 1)] for place in range(SORTED_WORDS)]
    return np.lexsort(keys[::-1])


class PrefixParser:
    """For a trimmed grammar with no empty production, whose derivations all end."""

    def __init__(self, grammar: Grammar) -> None:
        grouped, groups, shares = with_words_grouped(grammar)
        self.first_terminal = len(grammar.nonterminals)
        # The last entries are those of terminal -1.
        self.symbols = np.append(groups + self.first_terminal, -1).astype(np.int32)
        self.shares = np.append(shares, 0.0)
        self.trie = build_trie(grouped)
        self._capacity = FIRST_CAPACITY

    def conditionals(self, terminals: Ints, offsets: Longs) -> Floats:
        """P(terminal | those before it in its sequence). It is 0 from the first impossible one on.

        Terminal -1 is one that the grammar lacks.
        """
        return self._read(self.symbols[terminals], offsets)[0] * self.shares[terminals]

    def following(self, prefix: Ints) -> Floats:
        """The probability of each terminal after a prefix; all 0 if the prefix is impossible."""
        trie, needs = self.trie, np.zeros(len(self.trie.starting) - 1)
        probabilities, chart = self._read(self.symbols[prefix], np.array([0, len(prefix)]))
        if len(prefix) == 0:
            needs[trie.start] = 1.0
        elif probabilities[-1] > 0:
            items = slice(*chart.columns[len(prefix), [ITEMS, WAITING]])
            nodes = chart.links[items, NODE]
            firsts, lasts = trie.children[nodes], trie.children[nodes + 1]
            forward = np.repeat(chart.values[items].prod(axis=1), lasts - firsts)
            children = positions(firsts, lasts)
            np.add.at(needs, trie.symbol[children], forward * trie.mass[children])
        corners = trie.left_corners
        by_symbol = np.add.reduceat(needs[corners.symbols] * corners.weights, corners.offsets[:-1])
        return (by_symbol[self.symbols] * self.shares)[:-1]

    def _read(self, words: Ints, offsets: Longs) -> tuple[Floats, EarleyChart]:
        """Each symbol's probability, and the chart as the last sequence left it."""
        longest, probabilities = int(np.diff(offsets).max()), np.zeros(len(words))
        unread = alphabetical(words, offsets) if len(words) else np.zeros(0, np.int64)
        capacity = self._capacity
        while True:
            chart = self._chart(capacity, longest)
            starts, ends = offsets[unread], offsets[unread + 1]
            unread = unread[read(self.trie, chart, words, starts, ends, probabilities) :]
            if not len(unread):
                self._capacity = min(capacity, REMEMBERED_CAPACITY)
                return probabilities, chart
            capacity *= 4

    def _chart(self, capacity: int, longest: int) -> EarleyChart:
        megabytes = capacity * ENTRY_BYTES >> 20
        limits.check("chart_mb", megabytes, f"a chart of {megabytes:,} MB for next-word prediction")
        symbols = len(self.trie.starting) - 1
        return EarleyChart(
            links=np.empty((capacity, 3), dtype=np.int32),
            values=np.empty((capacity, 2)),
            columns=np.zeros((longest + 1, 3), dtype=np.int64),
            by_symbol=np.zeros((symbols, INSIDE + 1)),
            touched=np.empty(symbols, dtype=np.int32),
            slots=np.full(len(self.trie.symbol), -1, dtype=np.int32),
        )
