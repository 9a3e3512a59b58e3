"""A test with ground truth: delete productions from a grammar, and see where they are ranked."""

from typing import NamedTuple

import numpy as np

from syntagma.chart import accepts, expected_counts
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, Production
from syntagma.repair.diagnose import RANKINGS, Hypotheses, diagnose
from syntagma.repair.edit import removing
from syntagma.repair.filters import RepairSettings, word_rules
from syntagma.repair.mend import Mended, mend


class Recovery(NamedTuple):
    """`ranks` has a list for each ranking, and for "loop", the best rank in any round."""

    ranks: dict[str, list[float]]
    mended: Mended


def choose_deletions(
    grammar: Grammar, corpus: Corpus, count: int, needed: int, seed: int
) -> dict[Production, int]:
    """Up to `count` random productions, each with the number of sentences that fail without it.

    That is at least `needed`. A word and a phrase rule are equally likely, while both remain.
    """
    random = np.random.default_rng(seed)
    corpus = corpus.distinct()
    used = expected_counts(grammar, corpus).productions > needed - 1e-6
    is_word = word_rules(grammar)
    pools = [random.permutation(np.flatnonzero(used & of)).tolist() for of in (~is_word, is_word)]
    chosen: dict[Production, int] = {}
    while len(chosen) < count and (pools := [pool for pool in pools if pool]):
        pool = pools[random.integers(len(pools))]
        while pool:
            production = grammar.productions[pool.pop()]
            failing = corpus.weights[~accepts(removing(grammar, [production]), corpus)].sum()
            if failing >= needed:
                chosen[production] = round(failing)
                break
    return chosen


def recover(
    damaged: Grammar, corpus: Corpus, deleted: list[Production], settings: RepairSettings
) -> Recovery:
    """`deleted` is only looked up in the results. One that is never proposed has infinite rank."""
    first = diagnose(damaged, corpus, settings)[1]
    ranks = {name: _ranks(first, name, deleted) for name in RANKINGS}
    rounds = [ranks["evidence"]]

    def watch(later: Hypotheses) -> None:
        rounds.append(_ranks(later, "evidence", deleted))

    mended = mend(damaged, corpus, settings, first, watch)
    return Recovery(ranks | {"loop": np.min(rounds, axis=0).tolist()}, mended)


def _ranks(hypotheses: Hypotheses | None, ranking: str, wanted: list[Production]) -> list[float]:
    if hypotheses is None:
        return [np.inf] * len(wanted)
    return hypotheses.ranks(hypotheses.rank(ranking), wanted)
