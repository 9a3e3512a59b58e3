"""Ways out of a local optimum: each gives something worse, for descent to start again from."""

from typing import NamedTuple, Protocol

import numpy as np

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.corpus import Corpus
from syntagma.induce.rules.state.counted import CountedRules
from syntagma.induce.rules.state.description import Description
from syntagma.induce.rules.state.forest import CorpusForest
from syntagma.induce.rules.steps.splits import Split, apply_splits


class Optimum(NamedTuple):
    """A local optimum, with the moves and splits that did not improve it."""

    bits: float
    rules: CountedRules
    moves: Longs
    changes: Floats
    forest: CorpusForest
    splits: list[Split]


class Kicker(Protocol):
    """What a kick needs of the search that makes it."""

    corpus: Corpus
    random: np.random.Generator

    def describe(self, rules: CountedRules) -> Description: ...
    def reparse(
        self, description: Description, corpus: Corpus
    ) -> tuple[CorpusForest, list[Split]]: ...


def _dissolve(search: Kicker, optimum: Optimum, nodes: Bools) -> CountedRules:
    """Half of the time, EXPAND goes first: it can now see a difference that lay two levels down."""
    rules = optimum.forest.without(nodes).rules()
    if search.random.random() < 0.5:
        return rules
    forest, splits = search.reparse(search.describe(rules), search.corpus)
    return apply_splits(forest, [split for split in splits if split.change < 0]).rules()


def _a_few(search: Kicker, optimum: Optimum) -> Bools:
    rules = optimum.rules
    symbols = np.flatnonzero((np.bincount(rules.lhs) > 1) | rules.phrasal)
    return np.isin(
        optimum.forest.symbols, search.random.choice(symbols, search.random.integers(1, 4))
    )


def dissolve_a_few(search: Kicker, optimum: Optimum) -> CountedRules:
    """Write out up to three phrases or classes wherever they are used."""
    return _dissolve(search, optimum, _a_few(search, optimum))


def dissolve_deeply(search: Kicker, optimum: Optimum) -> CountedRules:
    """Write out the phrases just below them too."""
    forest, nodes = optimum.forest, _a_few(search, optimum)
    below = nodes[forest.parents] & optimum.rules.phrasal[np.maximum(forest.symbols, 0)]
    return _dissolve(search, optimum, nodes | below)


def dissolve_many(search: Kicker, optimum: Optimum) -> CountedRules:
    """Write out a random share of all the phrases, and keep the word classes."""
    phrasal = optimum.rules.phrasal
    chosen = phrasal & (search.random.random(len(phrasal)) < search.random.random())
    return _dissolve(search, optimum, chosen[np.maximum(optimum.forest.symbols, 0)])


def worse_move(search: Kicker, optimum: Optimum) -> CountedRules:
    """Make one of the least harmful moves, and prune after it."""
    description, changes = search.describe(optimum.rules), optimum.changes
    worse = np.flatnonzero((changes > 0) & (changes < np.inf))
    if len(worse):
        ranked = worse[np.unique(changes[worse], return_index=True)[1]]
        move = ranked[int(len(ranked) * search.random.random() ** 2 / 2)]
        description.attempt(optimum.moves[move : move + 1], np.inf)
        description.prune()
    return description.rules()


def worse_split(search: Kicker, optimum: Optimum) -> CountedRules:
    rank = min(search.random.geometric(0.3), len(optimum.splits))
    return apply_splits(optimum.forest, optimum.splits[rank - 1 : rank]).rules()


KICKS = {
    dissolve_a_few: 0.33,
    dissolve_deeply: 0.12,
    dissolve_many: 0.22,
    worse_move: 0.25,
    worse_split: 0.08,
}
