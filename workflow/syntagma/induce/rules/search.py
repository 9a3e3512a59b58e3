"""Descent to a local optimum of the description length, and iterated kicks to leave it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.corpus import Corpus
from syntagma.induce.rules.state.counted import CountedRules
from syntagma.induce.rules.state.description import Description, SearchWorkspace
from syntagma.induce.rules.state.forest import CorpusForest
from syntagma.induce.rules.state.ledger import ROOT
from syntagma.induce.rules.steps.kicks import KICKS, Optimum
from syntagma.induce.rules.steps.moves import GENERALISING, NEW
from syntagma.induce.rules.steps.proposals import Proposer
from syntagma.induce.rules.steps.splits import Split, apply_splits, find_splits

# A step is about one symbol spelt or one chart item tried. Proposing has a flat charge.
BASE_STEPS, TOKEN_STEPS, MOST_STEPS = 30_000_000, 60_000, 600_000_000
ROUND_STEPS, SYMBOL_STEPS = 60_000, 30
NEARLY_BEST = 0.5
NOISE = 0.3
LOOKAHEAD = 8


class Result(NamedTuple):
    bits: float
    rules: CountedRules


class Search:
    """One thread's search. `watch` is called every round, and may raise to stop it."""

    def __init__(
        self, corpus: Corpus, seed: int, watch: Callable[["Search"], None] = lambda search: None
    ) -> None:
        self.corpus = corpus
        self.workspace = SearchWorkspace(corpus)
        self.random = np.random.default_rng(seed)
        self.watch = watch
        self.budget = min(BASE_STEPS + TOKEN_STEPS * len(corpus.tokens), MOST_STEPS)
        self.best: Result | None = None
        self._visited: set[float] = set()  # local optima, known by their exact cost

    @property
    def steps(self) -> int:
        return self.workspace.steps

    def describe(self, rules: CountedRules, bigram: bool = False) -> Description:
        return Description(rules, self.workspace, bigram)

    def descend(self, description: Description) -> tuple[CountedRules, Longs, Floats]:
        """Make moves while any helps. Returns the rules reached, and the moves last costed."""
        while True:
            rules, before = description.compact(), description.bits
            self._note(rules, description)
            self.workspace.steps += ROUND_STEPS + SYMBOL_STEPS * len(rules.symbols)
            moves = Proposer(rules, description.code.log).all()
            changes = description.attempt(moves)
            if (changes < 0).any():
                # Moves nearly as good as the best are made in the same round, each costed again.
                noisy = changes * self.random.uniform(1 - NOISE, 1, len(changes))
                threshold = noisy.min() * NEARLY_BEST
                order = np.argsort(noisy, kind="stable")[: np.count_nonzero(noisy < threshold)]
                description.attempt(
                    moves[order], np.maximum(threshold, changes[order] * NEARLY_BEST)
                )
            if not description.code.bigram_concentration:
                description.prune()
                if description.bits == before and before not in self._visited:
                    self._look_ahead(description, moves, changes)
            if description.bits == before:
                return rules, moves, changes

    def _note(self, rules: CountedRules, description: Description) -> None:
        """Keep the best description of the whole corpus, for a search that is stopped."""
        if rules.counts[rules.lhs == ROOT].sum() == self.corpus.weights.sum():
            bits = (
                self.describe(rules) if description.code.bigram_concentration else description
            ).bits
            if self.best is None or bits < self.best.bits:
                self.best = Result(bits, rules)
        self.watch(self)

    def _look_ahead(self, description: Description, moves: Longs, changes: Floats) -> None:
        """A generalisation may pay only once the productions that it derives are pruned."""
        kinds, targets = moves.T[:2]
        generalising = np.isin(kinds, GENERALISING) & (targets != NEW)
        worse = np.flatnonzero(generalising & (changes > 0) & (changes < np.inf))
        for move in worse[np.unique(changes[worse], return_index=True)[1][:LOOKAHEAD]]:
            before, point = description.bits, description.checkpoint()
            description.attempt(moves[move : move + 1], np.inf)
            description.prune()
            if not description.bits < before:
                description.roll_back(point)

    def reparse(self, description: Description, corpus: Corpus) -> tuple[CorpusForest, list[Split]]:
        rules = description.compact()
        forest, nodes = description.parse(corpus, rules.start)
        return forest, find_splits(description, rules, forest, nodes)

    def settle(self, rules: CountedRules, corpus: Corpus | None = None) -> Optimum:
        """Descend, reparse and EXPAND until none helps. `corpus` is what the rules describe."""
        description = self.describe(rules)
        return self._settle(
            description, self.descend(description), self.corpus if corpus is None else corpus
        )

    def _settle(
        self, description: Description, reached: tuple[CountedRules, Longs, Floats], corpus: Corpus
    ) -> Optimum:
        while True:
            optimum = Optimum(description.bits, *reached, *self.reparse(description, corpus))
            self._visited.add(optimum.bits)
            helpful = [split for split in optimum.splits if split.change < 0]
            description = self.describe(apply_splits(optimum.forest, helpful).rules())
            if not helpful and description.bits >= optimum.bits:
                return optimum
            reached = self.descend(description)
            if description.bits >= optimum.bits:
                return optimum

    def kick(self, optimum: Optimum) -> CountedRules:
        return list(KICKS)[self.random.choice(len(KICKS), p=list(KICKS.values()))](self, optimum)

    def improve(self, optimum: Optimum, steps: int, patience: int) -> Optimum:
        """Kick and settle until the steps are spent, or so many kicks in a row have failed."""
        limit, failures = self.steps + steps, 0
        while self.steps < limit and failures < patience:
            description = self.describe(self.kick(optimum))
            reached, failures = self.descend(description), failures + 1
            if description.bits not in self._visited:
                found = self._settle(description, reached, self.corpus)
                if found.bits < optimum.bits:
                    optimum, failures = found, 0
        return optimum
