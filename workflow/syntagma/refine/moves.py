"""Choosing the next move from the expected counts."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from syntagma.base.arrays import Floats, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.chart import Counts, expected_counts
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.refine.heuristics import MEASURES, evidence
from syntagma.refine.operators import expand, mergeable


class Expansion(NamedTuple):
    score: float
    contexts: Longs
    productions: Longs  # those of the nonterminal in the contexts
    observed: Floats  # how often each is used in the contexts
    rest: Floats  # and elsewhere


class Merger(NamedTuple):
    score: float
    kept: int
    dropped: int
    uses: float


def best_expansion(grammar: Grammar, counts: Counts, heuristic: str) -> Expansion | None:
    """The paper's heuristics choose one context; `evidence` may choose a family of them."""
    best = None
    for nonterminal, contexts in shared_nonterminals(grammar):
        productions = np.flatnonzero(grammar.lhs == nonterminal)
        total = counts.productions[productions]
        observed = _block(counts.contexts, contexts, productions)
        if heuristic == "evidence":
            sets = _families(grammar, contexts, nonterminal == grammar.start)
            observed = np.array([observed[members].sum(axis=0) for members in sets])
            # Either side of a split has the same evidence: the copy goes to the rarer.
            scores = evidence(observed, total) - 1e-6 * observed.sum(axis=1) / (total.sum() + 1)
        else:
            sets = [[row] for row in range(len(contexts))]
            scores = MEASURES[heuristic](observed, total)
        row = int(scores.argmax())
        if best is None or scores[row] > best.score:
            rest = np.maximum(total - observed[row], 0)
            best = Expansion(scores[row], contexts[sets[row]], productions, observed[row], rest)
    return best


def random_expansion(grammar: Grammar, corpus: Corpus, seed: int) -> Expansion | None:
    """The control: any context whose expansion could make a difference, with a score of zero."""
    choices = [context for _, contexts in shared_nonterminals(grammar) for context in contexts]
    if not choices:
        return None
    contexts = np.random.default_rng(seed).choice(choices, 1)
    productions = np.flatnonzero(grammar.lhs == grammar.symbols[contexts[0]])
    counts = expected_counts(expand(grammar, contexts), corpus).productions
    return Expansion(0.0, contexts, productions, counts[len(grammar) :], counts[productions])


def _block(matrix: csr_array, rows: Longs, columns: Longs) -> Floats:
    """Some rows as a dense array, given sorted `columns` that hold all of their entries."""
    first, last = matrix.indptr[rows], matrix.indptr[rows + 1]
    entries = positions(first, last)
    block = np.zeros((len(rows), len(columns)))
    places = np.searchsorted(columns, matrix.indices[entries])
    block[np.repeat(np.arange(len(rows)), last - first), places] = matrix.data[entries]
    return block


def shared_nonterminals(grammar: Grammar) -> Iterator[tuple[int, Longs]]:
    """Each nonterminal of several productions that is used in several places, and its contexts."""
    contexts = np.flatnonzero(grammar.symbols >= 0)
    ordered = contexts[np.argsort(grammar.symbols[contexts], kind="stable")]
    edges = offsets_of(np.bincount(grammar.symbols[contexts], minlength=len(grammar.nonterminals)))
    choices = np.bincount(grammar.lhs, minlength=len(grammar.nonterminals))
    for nonterminal, (first, last) in enumerate(pairwise(edges)):
        fewest = 1 if nonterminal == grammar.start else 2  # The root is a place too.
        if last - first >= fewest and choices[nonterminal] > 1:
            yield nonterminal, ordered[first:last]


def _families(grammar: Grammar, contexts: Longs, is_start: bool) -> list[list[int]]:
    """The sets of one nonterminal's contexts, by index, that may be expanded together.

    The sets are: each context alone; the same place in productions that differ only in their
    terminals; and every place in the productions of one nonterminal.
    """
    groups: dict[object, list[int]] = defaultdict(list)
    for column, context in enumerate(contexts.tolist()):
        production = grammar.owners[context]
        first, last = grammar.offsets[production : production + 2]
        before, after = grammar.symbols[first:context], grammar.symbols[context:last]
        lhs = grammar.lhs[production]
        skeleton = before[before >= 0].tobytes(), after[after >= 0].tobytes()
        for key in (("alone", context), ("family", lhs, skeleton), ("mother", lhs)):
            groups[key].append(column)
    sets = dict.fromkeys(map(tuple, groups.values()))
    return [list(members) for members in sets if is_start or len(members) < len(contexts)]


def best_merger(grammar: Grammar, totals: Floats) -> Merger | None:
    """The pair of nonterminals with the most evidence for having one distribution."""
    mergers = []
    for kept, dropped, productions in mergeable(grammar):
        kept_uses, dropped_uses = totals[productions]
        score = -float(evidence(kept_uses, kept_uses + dropped_uses))
        mergers.append(Merger(score, kept, dropped, dropped_uses.sum()))
    return max(mergers, default=None)
