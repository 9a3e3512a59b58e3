"""Prefix probabilities: how likely each word is, given the words before it, under a grammar."""

import numpy as np
from scipy import sparse

from syntagma.base import limits
from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.ragged import offsets_of
from syntagma.grammar import Grammar
from syntagma.language_model.earley_kernels import INSIDE, Chart, Closure, Trie, read

SQUARINGS = 60
SORTED_WORDS = 12
FIRST_CAPACITY = 1 << 14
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


def build_trie(grammar: Grammar) -> Trie:
    """Nodes are numbered by depth, and within a depth by parent, so that children are adjacent."""
    size = len(grammar.nonterminals) + len(grammar.terminals)
    symbols = np.where(
        grammar.symbols >= 0, grammar.symbols, len(grammar.nonterminals) + ~grammar.symbols
    )
    lengths, probabilities = np.diff(grammar.offsets), grammar.probabilities
    first = symbols[grammar.offsets[:-1]]
    rules, keys = np.arange(len(grammar)), first.astype(np.int64) * size + grammar.lhs
    levels, parents, nodes = [], [np.zeros(0, dtype=np.int64)], 0
    for depth in range(lengths.max()):
        distinct, example, node = np.unique(keys, return_index=True, return_inverse=True)
        goes_on = lengths[rules] > depth + 1
        levels.append(
            (
                symbols[grammar.offsets[rules[example]] + depth],
                grammar.lhs[rules[example]],
                np.bincount(node, probabilities[rules]),
                np.bincount(node, probabilities[rules] * ~goes_on * (depth > 0)),
            )
        )
        if depth:
            parents.append(distinct // size)
        rules = rules[goes_on]
        keys = (node[goes_on] + nodes) * size + symbols[grammar.offsets[rules] + depth + 1]
        nodes += len(distinct)
    roots, unary = levels[0][0], lengths == 1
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
    """The start and end of each sequence, with those that begin alike side by side."""
    starts, ends = offsets[:-1], offsets[1:]
    keys = [words[np.minimum(starts + place, ends - 1)] for place in range(SORTED_WORDS)]
    return np.column_stack([starts, ends])[np.lexsort(keys[::-1])]


class PrefixParser:
    """For a trimmed grammar with no empty production, whose derivations all end."""

    def __init__(self, grammar: Grammar) -> None:
        self.first_terminal = len(grammar.nonterminals)
        self.trie = build_trie(grammar)

    def conditionals(self, terminals: Ints, offsets: Longs) -> Floats:
        """P(terminal | those before it in its sequence). It is 0 from the first impossible one on.

        A terminal below 0 is one that the grammar lacks.
        """
        longest = int(np.diff(offsets).max())
        words = np.where(terminals >= 0, terminals + self.first_terminal, -1).astype(np.int32)
        spans, probabilities = alphabetical(words, offsets), np.zeros(len(words))
        capacity = FIRST_CAPACITY
        while len(spans):
            chart = self._chart(capacity, longest)
            spans = spans[read(self.trie, chart, words, spans, probabilities) :]
            capacity *= 4
        return probabilities

    def _chart(self, capacity: int, longest: int) -> Chart:
        megabytes = capacity * ENTRY_BYTES >> 20
        limits.check("chart_mb", megabytes, f"a chart of {megabytes:,} MB for next-word prediction")
        symbols = len(self.trie.starting) - 1
        return Chart(
            links=np.empty((capacity, 3), dtype=np.int32),
            values=np.empty((capacity, 2)),
            columns=np.zeros((longest + 1, 3), dtype=np.int64),
            by_symbol=np.zeros((symbols, INSIDE + 1)),
            touched=np.empty(symbols, dtype=np.int32),
            slots=np.full(len(self.trie.symbol), -1, dtype=np.int32),
        )
