"""Shortlists of moves worth costing. Nothing here decides: the ledger costs each one exactly."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.induce.rules.state.counted import CountedRules
from syntagma.induce.rules.state.ledger import HASH_MULTIPLIER, ROOT
from syntagma.induce.rules.steps.moves import (
    FACTOR,
    FACTOR_WORDS,
    INLINE,
    MERGE,
    NEW,
    REPAIR,
    SHARE,
    SUBSTITUTE,
)

LONGEST_RUN = 4
LONGEST_FRAME = 2
NEIGHBOURS = 4
SHORTLIST = 40
MOST_PAIRS = 20_000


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


class Frames(NamedTuple):
    """Productions as prefix, middle (slots begin..end) and suffix, grouped by their frame."""

    production: Longs
    prefix: Longs
    suffix: Longs
    begin: Longs
    end: Longs
    firsts: Longs  # this and the rest are by group
    sizes: Longs
    bits: Floats  # to spell the frame

    def single_middles(self) -> tuple[Longs, Longs]:
        """The rows whose middle is one symbol, and their groups."""
        rows = np.flatnonzero(self.end - self.begin == 1)
        return rows, np.searchsorted(self.firsts, rows, side="right") - 1


class Proposer:
    """Candidates for the rules that `Description.compact` has just returned."""

    def __init__(self, rules: CountedRules, log: Floats) -> None:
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

    def _bits(self, begins: Longs, ends: Longs) -> Floats:
        return self.spelling[ends] - self.spelling[begins]

    def all(self) -> Longs:
        frames = self._frames()
        framed = self.factors(frames), self.hypotheses(frames)
        return np.concatenate([self.runs(), self.merges(), *framed, self.shares(), self.inlines()])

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
        begins = np.repeat(np.arange(len(fits)), fits)
        lengths = 2 + positions(np.zeros_like(fits), fits)
        keys = self._key(begins, begins + lengths)
        order, firsts, sizes = _groups(keys)
        firsts, sizes = order[firsts[sizes > 1]], sizes[sizes > 1]
        begins, lengths, keys = begins[firsts], lengths[firsts], keys[firsts]
        spelling = self._bits(begins, begins + lengths)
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

    def _frames(self) -> Frames:
        """Each way to cut a production with a short frame or a short middle, if another has it."""
        rules, lengths = self.rules, self.lengths
        long, edge = np.flatnonzero(lengths > 1), np.arange(LONGEST_FRAME + 1)
        short_frames = np.stack(np.meshgrid(long, edge, edge, indexing="ij")).reshape(3, -1)
        slots = np.tile(np.flatnonzero(lengths[self.owner] > 1), (LONGEST_RUN, 1))
        owner = self.owner[slots]
        after = rules.offsets[owner + 1] - slots - np.arange(1, LONGEST_RUN + 1)[:, None]
        short_middles = np.stack([owner, slots - rules.offsets[owner], after]).reshape(3, -1)
        short_middles = short_middles[:, short_middles[1:].max(axis=0) > LONGEST_FRAME]
        ways = np.concatenate([short_frames, short_middles], axis=1)
        framing = ways[1] + ways[2]
        production, prefix, suffix = ways[
            :, (ways[2] >= 0) & (framing > 0) & (framing < lengths[ways[0]])
        ]
        first, last = rules.offsets[production], rules.offsets[production + 1]
        begin, end = first + prefix, last - suffix
        keys = (self._key(first, begin) + rules.lhs[production]) * HASH_MULTIPLIER
        order, firsts, sizes = _groups((keys ^ (keys >> 29)) + self._key(end, last))
        firsts, sizes = firsts[sizes > 1], sizes[sizes > 1]
        bits = self._bits(first, begin) + self._bits(end, last)
        kept = order[positions(firsts, firsts + sizes)]
        columns = (column[kept] for column in (production, prefix, suffix, begin, end))
        return Frames._make([*columns, offsets_of(sizes)[:-1], sizes, bits[order[firsts]]])

    def factors(self, frames: Frames) -> Longs:
        """Productions that differ only in their middle suggest a class, new or old."""

        def moves(kind: int, target: Longs | Ints | int, rows: Longs) -> Longs:
            return _moves(
                kind, target, frames.production[rows], frames.prefix[rows], frames.suffix[rows]
            )

        heads, groups = frames.single_middles()
        singles = np.bincount(groups, minlength=len(frames.sizes))
        savings = (frames.sizes - 1) * frames.bits
        best = frames.firsts[_best(savings, self.limit // 2)]
        mixed = np.flatnonzero((singles > 1) & (singles < frames.sizes))
        mixed = mixed[_best(((singles - 1) * frames.bits)[mixed], self.limit // 4)]
        heads = heads[_best(savings[groups] / singles[groups], self.limit // 2)]
        return np.concatenate(
            [
                moves(FACTOR, NEW, best),
                moves(FACTOR, self.rules.lhs[frames.production[best]], best),
                moves(FACTOR_WORDS, NEW, frames.firsts[mixed]),
                moves(FACTOR, self.rules.symbols[frames.begin[heads]], heads),
            ]
        )

    def hypotheses(self, frames: Frames) -> Longs:
        """Where one frame holds both A and a run of symbols, A -> run may be missing."""
        symbols = self.rules.symbols.astype(np.int64)
        heads, groups = frames.single_middles()
        partners = np.minimum(frames.sizes[groups], max(8, MOST_PAIRS // max(len(heads), 1)))
        others = positions(frames.firsts[groups], frames.firsts[groups] + partners)
        heads, worth = np.repeat(heads, partners), np.repeat(frames.bits[groups], partners)
        heads, others, worth = (column[others != heads] for column in (heads, others, worth))
        target, begin, end = symbols[frames.begin[heads]], frames.begin[others], frames.end[others]
        _, at, pair = np.unique(
            self._key(begin, end) + target, return_index=True, return_inverse=True
        )
        at = at[_best(np.bincount(pair, worth, len(at)), self.limit)]
        target, run, length = target[at], begin[at], (end - begin)[at]
        return np.concatenate(
            [
                _moves(REPAIR, target, run, length),
                _moves(SUBSTITUTE, target, run, length),
                self._merge_moves(target[length == 1], symbols[run[length == 1]]),
            ]
        )
