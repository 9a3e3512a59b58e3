"""Descent to a local optimum of the description length, and kicks to leave it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from syntagma.arrays import Floats, Longs
from syntagma.corpus import Corpus
from syntagma.induce.description import Description, Workspace, P
from syntagma.induce.forest import Forest
from syntagma.induce.moves import INLINE, MERGE, NEW, SHARE
from syntagma.induce.proposals import Proposer
from syntagma.induce.rules import Rules
from syntagma.induce.splits import Split, apply_splits, find_splits

ROUND_STEPS = 60_000
BATCH = P("BATCH", 0.5)
LOOKAHEAD = P("LOOK", 8)
NOISE = P("NOISE", 0.3)
KICKS = [float(x) for x in P("KICKS", "3,1,1,2,2").split(",")]
STATS = {}


class Result(NamedTuple):
    bits: float
    rules: Rules


class Optimum(NamedTuple):
    """A local optimum, with the ways out of it that descent looked at last."""

    bits: float
    rules: Rules
    moves: Longs
    changes: Floats
    forest: Forest
    splits: list[Split]


class Search:
    """One thread's search. `watch` is called every round, and may raise to stop it."""

    def __init__(self, corpus: Corpus, seed: int, watch: Callable[["Search"], None] = lambda search: None) -> None:
        self.corpus = corpus
        self.workspace = Workspace(corpus)
        self.random = np.random.default_rng(seed)
        self.watch = watch
        self.known: set[float] = set()

    @property
    def steps(self) -> int:
        return self.workspace.steps

    def describe(self, rules: Rules, bigram: bool = False) -> Description:
        return Description(rules, self.workspace, bigram)

    def descend(self, description: Description, lookahead: int = LOOKAHEAD) -> tuple[Rules, Longs, Floats]:
        """Make moves while any helps. Returns the rules reached, and the moves that did not help there."""
        while True:
            self.watch(self)
            rules, before = description.compact(), description.bits
            self.workspace.steps += ROUND_STEPS + 30 * len(rules.symbols)
            moves = Proposer(rules, description.code.log).all()
            changes = description.attempt(moves)
            if (changes < 0).any():
                # Moves nearly as good as the best are made in the same round, each costed again first.
                noisy = changes * self.random.uniform(1 - NOISE, 1, len(changes))
                threshold = noisy.min() * BATCH
                order = np.argsort(noisy, kind="stable")[: np.count_nonzero(noisy < threshold)]
                description.attempt(moves[order], np.maximum(threshold, changes[order] * BATCH))
            if description.code.bigram_concentration == 0:
                description.prune()
                if description.bits == before and before not in self.known:
                    self._look_ahead(description, moves, changes, lookahead)
            if description.bits == before:
                return rules, moves, changes

    def _look_ahead(self, description: Description, moves: Longs, changes: Floats, tries: int) -> None:
        """A new rule may pay only once the productions that it derives are pruned."""
        general = np.flatnonzero((moves[:, 1] != NEW) & (moves[:, 0] < SHARE) & (changes > 0) & (changes < np.inf))
        for move in general[np.unique(changes[general], return_index=True)[1][:tries]]:
            before, point = description.bits, description.checkpoint()
            description.attempt(moves[move : move + 1], np.inf)
            description.prune()
            if not description.bits < before:
                description.roll_back(point)

    def settle(self, rules: Rules, corpus: Corpus | None = None, give_up: float = np.inf) -> Optimum | None:
        """Descend, then reparse and EXPAND, until none of them helps."""
        corpus = self.corpus if corpus is None else corpus
        description = self.describe(rules)
        rules, moves, changes = self.descend(description)
        while True:
            bits = description.bits
            if bits in self.known or bits > give_up:
                return None
            forest, nodes = description.parse(corpus, rules.start)
            splits = find_splits(description, rules, forest, nodes)
            helpful = [split for split in splits if split.change < 0]
            description = self.describe(apply_splits(forest, helpful).rules())
            optimum = Optimum(bits, rules, moves, changes, forest, splits)
            if not helpful and description.bits >= bits:
                break
            rules, moves, changes = self.descend(description)
            if description.bits >= bits:
                break
        if corpus is self.corpus:
            self.known.add(bits)
        return optimum

    def kick(self, optimum: Optimum) -> Rules:
        """Something worse than the optimum, from which descent may find something better."""
        random, forest = self.random, optimum.forest
        kind = self.kind = random.choice(len(KICKS), p=np.array(KICKS) / sum(KICKS))
        if kind == 2 and optimum.splits:
            rank = min(random.geometric(0.3), len(optimum.splits)) - 1
            return apply_splits(forest, optimum.splits[rank : rank + 1]).rules()
        worse = np.flatnonzero((optimum.changes > 0) & (optimum.changes < np.inf))
        if kind == 3 and len(worse):
            worse = worse[np.unique(optimum.changes[worse], return_index=True)[1]]
            move = worse[int(len(worse) * random.random() ** 2 / 2)]
            description = self.describe(optimum.rules)
            description.attempt(optimum.moves[move : move + 1], np.inf)
            description.prune()
            return description.rules()
        nodes = np.flatnonzero((forest.symbols > 0) & (forest.parents > 0))
        symbols, sizes = np.unique(forest.symbols[nodes], return_counts=True)
        types = np.bincount(optimum.rules.lhs)
        phrasal = np.bincount(optimum.rules.lhs, ~optimum.rules.lexical) > 0
        symbols = np.flatnonzero((types > 1) | phrasal)[1:]
        dropped = np.isin(forest.symbols, random.choice(symbols, random.integers(1, 4)))
        if kind == 1:
            dropped |= dropped[forest.parents] & phrasal[np.maximum(forest.symbols, 0)]
        if kind == 4:
            symbols = np.flatnonzero(phrasal)
            dropped = np.isin(forest.symbols, symbols[random.random(len(symbols)) < random.random()])
        rules = forest.without(dropped).rules()
        if random.random() < P("SPL", 0.5):
            self.kind += 10
            description = self.describe(rules)
            rules = description.compact()
            forest, nodes = description.parse(self.corpus, rules.start)
            splits = find_splits(description, rules, forest, nodes)
            return apply_splits(forest, [split for split in splits if split.change < 0]).rules()
        return rules

    def improve(self, optimum: Optimum, steps: int, patience: int) -> Optimum:
        """Kick and settle until the steps are spent, or so many kicks in a row have found nothing."""
        limit, failures = self.steps + steps, 0
        while self.steps < limit and failures < patience:
            s0 = self.steps
            found = self.settle(self.kick(optimum))
            failures += 1
            st = STATS.setdefault(int(self.kind), [0, 0, 0.0, 0]); st[0] += 1; st[3] += (self.steps - s0)/1e6
            if found and found.bits < optimum.bits:
                st[1] += 1; st[2] += optimum.bits - found.bits
                optimum, failures = found, 0
        return optimum
