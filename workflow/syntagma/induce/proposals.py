"""Shortlists of moves worth costing. Nothing here decides: the ledger costs each one exactly."""

import numpy as np

from syntagma.arrays import Ints, Longs
from syntagma.induce.ledger import HASH_MULTIPLIER, ROOT
from syntagma.induce.moves import (
    FACTOR,
    FACTOR_WORDS,
    INLINE,
    MERGE,
    NEW,
    REPAIR,
    SHARE,
    SUBSTITUTE,
)
from syntagma.induce.rules import Rules, ranges
from syntagma.ragged import offsets_of

LONGEST_RUN = 4
LONGEST_FRAME = 2
NEIGHBOURS = 4
SHORTLIST = 40


def _moves(
    kind: int, target: Longs | Ints | int, a: Longs, b: Longs | int = 0, c: Longs | int = 0
) -> Longs:
    moves = np.empty((len(a), 5), np.int64)
    for column, value in enumerate((kind, target, a, b, c)):
        moves[:, column] = value
    return moves


def _best(scores: np.ndarray, limit: int) -> Longs:
    return np.argsort(-scores, kind="stable")[:limit]


def _groups(keys: Longs) -> tuple[Longs, Longs, Longs]:
    """An order that brings equal keys together, and where each group begins in it, and its size."""
    order = np.argsort(keys, kind="stable")
    ordered = keys[order]
    edges = np.flatnonzero(
        np.concatenate([[len(keys) > 0], ordered[1:] != ordered[:-1], [len(keys) > 0]])
    )
    return order, edges[:-1], edges[1:] - edges[:-1]


class Proposer:
    """Candidates for the rules that `Description.compact` has just returned."""

    def __init__(self, rules: Rules, log: np.ndarray) -> None:
        self.rules, self.size, self.lengths = rules, rules.size, rules.lengths
        self.owner = np.repeat(np.arange(len(rules)), self.lengths)
        self.limit = SHORTLIST + len(rules) // 4
        self.mentions = np.bincount(rules.symbols[rules.symbols > 0], minlength=self.size)
        self.log = log
        # A polynomial hash modulo 2**64: any run's key is a difference of two sums.
        self.inverse = np.cumprod(
            np.full(len(rules.symbols) + 1, pow(HASH_MULTIPLIER, -1, 2**64), np.uint64)
        ).view(np.int64)
        mixed = (rules.symbols + np.int64(2**40)) * HASH_MULTIPLIER
        self.sums = offsets_of(
            (mixed ^ (mixed >> 31)) * np.cumprod(np.full(len(mixed), HASH_MULTIPLIER))
        )
        self.spelling = np.append(
            0,
            np.cumsum(
                log[len(mixed) + len(rules)] - log[self.mentions[np.maximum(rules.symbols, 0)]]
            ),
        )

    def _key(self, begins: Longs, ends: Longs) -> Longs:
        return (self.sums[ends] - self.sums[begins]) * self.inverse[begins]

    def all(self) -> Longs:
        return np.concatenate(
            [self.runs(), self.merges(), self.frames(), self.shares(), self.inlines()]
        )

    def inlines(self) -> Longs:
        symbols = np.flatnonzero(
            (self.mentions == 1) | ((np.bincount(self.rules.lhs) == 1) & self.rules.phrasal)
        )
        return _moves(INLINE, symbols, symbols)

    def runs(self) -> Longs:
        """Chunk runs that are commoner than their parts predict; absorb right-hand sides."""
        rules = self.rules
        fits = (
            np.clip(rules.offsets[self.owner + 1] - np.arange(len(self.owner)), 0, LONGEST_RUN) - 1
        )
        begins, lengths = np.repeat(np.arange(len(fits)), fits), ranges(np.full(len(fits), 2), fits)
        keys = self._key(begins, begins + lengths)
        order, firsts, sizes = _groups(keys)
        firsts, sizes = order[firsts[sizes > 1]], sizes[sizes > 1]
        begins, lengths, keys = begins[firsts], lengths[firsts], keys[firsts]
        spelling = self.spelling[begins + lengths] - self.spelling[begins]
        gains = (sizes - 1) * spelling - sizes * (
            self.log[len(self.owner) + len(rules)] - self.log[sizes]
        )
        best = _best(gains, self.limit // 2)
        recurs = np.isin(self._key(rules.offsets[:-1], rules.offsets[1:]), keys)
        whole = np.flatnonzero(
            recurs | ((self.lengths == 1) & ~rules.lexical & (rules.lhs != ROOT))
        )
        whole = whole[_best(rules.counts[whole], self.limit)]
        return np.concatenate(
            [
                _moves(SUBSTITUTE, NEW, begins[best], lengths[best]),
                _moves(SUBSTITUTE, rules.lhs[whole], rules.offsets[whole], self.lengths[whole]),
            ]
        )

    def merges(self) -> Longs:
        """Each nonterminal with those whose neighbours, first and last symbols are most alike."""
        rules, size = self.rules, self.size
        symbols, lhs = rules.symbols.astype(np.int64), rules.lhs.astype(np.int64)
        before, after = np.roll(symbols, 1), np.roll(symbols, -1)
        before[rules.offsets[:-1]] = after[rules.offsets[1:] - 1] = lhs
        inner, phrasal = symbols > 0, ~rules.lexical
        cells = [
            (symbols * 4 * size + before)[inner],
            ((symbols * 4 + 1) * size + after)[inner],
            ((lhs * 4 + 2) * size + symbols[rules.offsets[:-1]])[phrasal],
            ((lhs * 4 + 3) * size + symbols[rules.offsets[1:] - 1])[phrasal],
        ]
        cell, counts = np.unique(np.concatenate(cells), return_counts=True)
        columns, column = np.unique(cell % (4 * size), return_inverse=True)
        # Small whole numbers, so that the product is exact whatever order it is summed in.
        features = np.zeros((size, len(columns)), np.float32)
        features[cell // (4 * size), column] = np.floor(2 * np.sqrt(counts))
        overlap = features[1:] @ features[1:].T
        likeness = overlap / np.sqrt(np.diag(overlap) + 1)
        np.fill_diagonal(likeness, 0)
        first, second = [], []
        for _ in range(NEIGHBOURS):
            nearest = likeness.argmax(axis=1)
            rows = np.flatnonzero(likeness[np.arange(size - 1), nearest] > 0)
            likeness[rows, nearest[rows]] = 0
            first.append(rows + 1)
            second.append(nearest[rows] + 1)
        unary = (self.lengths == 1) & phrasal & (lhs != ROOT)
        first.append(lhs[unary])
        second.append(symbols[rules.offsets[:-1][unary]])
        return self._merge_moves(np.concatenate(first), np.concatenate(second))

    def _merge_moves(self, first: Longs, second: Longs) -> Longs:
        pairs = np.unique(np.minimum(first, second) * self.size + np.maximum(first, second))
        return _moves(MERGE, pairs // self.size, pairs % self.size)

    def shares(self) -> Longs:
        """Nonterminals with a right-hand side in common may merge, or share what is common."""
        rules = self.rules
        keys = self._key(rules.offsets[:-1], rules.offsets[1:])
        order = np.argsort(keys, kind="stable")
        order = order[rules.lhs[order] != ROOT]
        keys, lhs = keys[order], rules.lhs[order].astype(np.int64)
        same = [np.flatnonzero(keys[gap:] == keys[:-gap]) for gap in (1, 2, 3)]
        merges = self._merge_moves(
            np.concatenate([lhs[at] for at in same]),
            np.concatenate([lhs[at + gap] for gap, at in enumerate(same, 1)]),
        )
        first, second = merges[:, 1], merges[:, 2]
        return np.concatenate(
            [merges, *(_moves(SHARE, target, first, second) for target in (NEW, first, second))]
        )

    def frames(self) -> Longs:
        """Productions that differ only in their middle suggest a class, or a missing rule."""
        rules, lengths = self.rules, self.lengths
        long = np.flatnonzero(lengths > 1)
        edge = np.arange(LONGEST_FRAME + 1)
        slots = np.flatnonzero(lengths[self.owner] > 1)
        inside = slots - rules.offsets[self.owner[slots]]
        production = np.concatenate(
            [np.repeat(long, len(edge) ** 2), np.tile(self.owner[slots], LONGEST_RUN)]
        )
        prefix = np.concatenate(
            [np.tile(np.repeat(edge, len(edge)), len(long)), np.tile(inside, LONGEST_RUN)]
        )
        after = (lengths[self.owner[slots]] - inside) - np.arange(1, LONGEST_RUN + 1)[:, None]
        suffix = np.concatenate([np.tile(edge, len(edge) * len(long)), after.ravel()])
        fresh = (np.maximum(prefix, suffix) > LONGEST_FRAME) | (
            np.arange(len(prefix)) < len(long) * len(edge) ** 2
        )
        valid = (
            fresh & (suffix >= 0) & (prefix + suffix > 0) & (prefix + suffix < lengths[production])
        )
        production, prefix, suffix = production[valid], prefix[valid], suffix[valid]
        begin, end = rules.offsets[production] + prefix, rules.offsets[production + 1] - suffix
        keys = (self._key(begin - prefix, begin) + rules.lhs[production]) * HASH_MULTIPLIER
        keys = (keys ^ (keys >> 29)) + self._key(end, end + suffix)
        order, firsts, sizes = _groups(keys)
        firsts, sizes = firsts[sizes > 1], sizes[sizes > 1]
        members, group, leaders = (
            order[ranges(firsts, sizes)],
            np.repeat(np.arange(len(sizes)), sizes),
            order[firsts],
        )
        saving = (
            self.spelling[begin]
            - self.spelling[begin - prefix]
            + self.spelling[end + suffix]
            - self.spelling[end]
        )[leaders]
        single = (end - begin)[members] == 1
        singles = np.bincount(group[single], minlength=len(sizes))

        def factors(kind: int, target: Longs | int, which: Longs) -> Longs:
            return _moves(kind, target, production[which], prefix[which], suffix[which])

        best = leaders[_best((sizes - 1) * saving, self.limit // 2)]
        classes = np.flatnonzero((singles > 1) & (singles < sizes))
        classes = leaders[classes[_best((singles[classes] - 1) * saving[classes], self.limit // 4)]]
        heads, head_groups = members[single], group[single]
        widest = _best(((sizes - 1) * saving / singles.clip(1))[head_groups], self.limit // 2)
        # Pair each middle of one symbol with as many other middles of its group as can be afforded.
        partners = np.minimum(sizes[head_groups], max(8, 20_000 // max(len(heads), 1)))
        other = order[ranges(firsts[head_groups], partners)]
        head, worth = np.repeat(heads, partners), np.repeat(saving[head_groups], partners)
        distinct = other != head
        target, other, worth = (
            rules.symbols[begin[head[distinct]]].astype(np.int64),
            other[distinct],
            worth[distinct],
        )
        pairs, at, pair = np.unique(
            self._key(begin[other], end[other]) + target, return_index=True, return_inverse=True
        )
        at = at[_best(np.bincount(pair, worth, len(pairs)), self.limit)]
        target, run, length = target[at], begin[other[at]], (end - begin)[other[at]]
        return np.concatenate(
            [
                factors(FACTOR, NEW, best),
                factors(FACTOR, rules.lhs[production[best]], best),
                factors(FACTOR_WORDS, NEW, classes),
                factors(FACTOR, rules.symbols[begin[heads[widest]]], heads[widest]),
                _moves(REPAIR, target, run, length),
                _moves(SUBSTITUTE, target, run, length),
                self._merge_moves(target[length == 1], rules.symbols[run[length == 1]]),
            ]
        )
