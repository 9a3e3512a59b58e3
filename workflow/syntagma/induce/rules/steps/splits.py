"""Where the corpus's derivations show that one nonterminal is doing the work of two."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Longs
from syntagma.base.ragged import offsets_of
from syntagma.induce.rules.state.counted import CountedRules
from syntagma.induce.rules.state.description import Description
from syntagma.induce.rules.state.forest import CorpusForest
from syntagma.induce.rules.state.ledger import NONE, ROOT, Records
from syntagma.induce.rules.steps.expand import Usage, choose_contexts

SEEDS = 4


class Split(NamedTuple):
    change: float  # estimated, in bits
    nodes: Longs  # the nodes of the forest that go to the copy


def find_splits(
    description: Description, rules: CountedRules, forest: CorpusForest, nodes: Records
) -> list[Split]:
    """The best split of each nonterminal, best first."""
    code = description.code
    mentions = np.bincount(rules.symbols[rules.symbols > 0], minlength=rules.size)
    mentions[ROOT] = np.count_nonzero(~rules.lexical)
    mention_bits = code.log[mentions.sum()] - code.log[mentions]
    end_bits = mention_bits[ROOT]
    spelling = (
        np.add.reduceat(mention_bits[np.maximum(rules.symbols, 0)], rules.offsets[:-1]) + end_bits
    )
    spelling[rules.lexical] = code.word_bits
    naming = code.log[mentions.sum() + rules.size] - code.log[rules.size]
    splittable = (np.bincount(rules.lhs) > 1) & (mentions > 1)
    used = np.flatnonzero((nodes["production"] != NONE) & splittable[np.maximum(forest.symbols, 0)])
    used = used[np.argsort(forest.symbols[used], kind="stable")]
    splits = []
    for members in (
        np.split(used, np.flatnonzero(np.diff(forest.symbols[used])) + 1) if len(used) else []
    ):
        contexts, context = np.unique(nodes["slot"][members], return_inverse=True)
        productions, production = np.unique(nodes["production"][members], return_inverse=True)
        cells, cell = np.unique(context * len(productions) + production, return_inverse=True)
        weights = forest.weights[members]
        usage = Usage(
            offsets_of(np.bincount(cells // len(productions))),
            cells % len(productions),
            np.bincount(cell, weights).astype(np.int64),
            np.bincount(production, weights).astype(np.int64),
            spelling[productions],
            float(mention_bits[forest.symbols[members[0]]] + end_bits),
        )
        best, taken = None, np.empty(len(productions), np.int64)
        for chosen in _seeds(usage):
            change = choose_contexts(code, usage, chosen, taken) + naming
            description.workspace.steps += 500 + 2 * len(contexts) * len(productions)
            if change < (best.change if best else np.inf):
                best = Split(change, members[chosen[context]])
        if best:
            splits.append(best)
    return sorted(splits, key=lambda split: split.change)


def _seeds(usage: Usage) -> Iterator[np.ndarray]:
    """First guesses: each busy context alone, and those that never use some common production."""
    contexts = len(usage.offsets) - 1
    row = np.repeat(np.arange(contexts), np.diff(usage.offsets))
    for context in np.argsort(-np.bincount(row, usage.counts), kind="stable")[:SEEDS]:
        yield np.arange(contexts) == context
    if contexts > 2:
        for production in np.argsort(-usage.totals, kind="stable")[:SEEDS]:
            yield np.bincount(row[usage.productions == production], minlength=contexts) == 0


def apply_splits(forest: CorpusForest, splits: list[Split]) -> CorpusForest:
    symbols = forest.symbols.copy()
    for label, split in enumerate(splits, int(symbols.max()) + 1):
        symbols[split.nodes] = label
    return forest.relabelled(symbols)
