"""Choosing the next move from the expected counts."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from syntagma.arrays import Floats, Longs
from syntagma.grammar import Grammar
from syntagma.ragged import offsets_of
from syntagma.refine.heuristics import chi_squared, evidence, weighted_kl
from syntagma.refine.operators import mergeable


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


def best_expansion(
    grammar: Grammar, totals: Floats, by_context: csr_array, heuristic: str, seed: int
) -> Expansion | None:
    """The paper's heuristics choose one context; `evidence` may choose a family of them."""
    rng, best = np.random.default_rng(seed), None
    for nonterminal, contexts in _shared_nonterminals(grammar):
        productions = np.flatnonzero(grammar.lhs == nonterminal)
        total = totals[productions]
        observed = by_context[contexts][:, productions].toarray()
        members = csr_array(np.ones((0, 0)))
        if heuristic == "evidence":
            members = _families(grammar, contexts, nonterminal == grammar.start)
            observed = members @ observed
            # Either side of a split has the same evidence: the copy goes to the rarer.
            scores = evidence(observed, total) - 1e-6 * observed.sum(axis=1) / (total.sum() + 1)
        elif heuristic == "random":
            scores = rng.random(len(contexts))
        else:
            # Both sides of the comparison are smoothed, or unused contexts would look most unusual.
            everywhere = total + len(contexts) + (nonterminal == grammar.start)
            measure = chi_squared if heuristic == "chi2" else weighted_kl
            scores = measure(observed + 1, everywhere / everywhere.sum())
        row = int(scores.argmax())
        if best is None or scores[row] > best.score:
            chosen = contexts[members[[row]].indices if heuristic == "evidence" else [row]]
            rest = np.maximum(total - observed[row], 0)
            best = Expansion(float(scores[row]), chosen, productions, observed[row], rest)
    return best


def _shared_nonterminals(grammar: Grammar) -> Iterator[tuple[int, Longs]]:
    """Each nonterminal that is used in more than one place, with its contexts."""
    contexts = np.flatnonzero(grammar.symbols >= 0)
    ordered = contexts[np.argsort(grammar.symbols[contexts], kind="stable")]
    edges = offsets_of(np.bincount(grammar.symbols[contexts], minlength=len(grammar.nonterminals)))
    choices = np.bincount(grammar.lhs, minlength=len(grammar.nonterminals))
    for nonterminal, (first, last) in enumerate(zip(edges, edges[1:])):
        if last - first + (nonterminal == grammar.start) > 1 and choices[nonterminal] > 1:
            yield nonterminal, ordered[first:last]


def _families(grammar: Grammar, contexts: Longs, is_start: bool) -> csr_array:
    """A row for each set of one nonterminal's contexts that may be expanded together.

    The sets are: each context alone; the same place in productions that differ only in their
    terminals; and every place in the productions of one nonterminal.
    """
    groups = defaultdict(list)
    for column, context in enumerate(contexts.tolist()):
        production = grammar.owners[context]
        first, last = grammar.offsets[production : production + 2]
        before, after = grammar.symbols[first:context], grammar.symbols[context:last]
        lhs = grammar.lhs[production]
        skeleton = before[before >= 0].tobytes(), after[after >= 0].tobytes()
        for key in (("alone", context), ("family", lhs, skeleton), ("mother", lhs)):
            groups[key].append(column)
    sets = [s for s in dict.fromkeys(map(tuple, groups.values())) if is_start or len(s) < len(contexts)]
    columns = np.concatenate(sets)
    layout = np.ones(len(columns)), columns, offsets_of([len(s) for s in sets])
    return csr_array(layout, shape=(len(sets), len(contexts)))


def best_merger(grammar: Grammar, totals: Floats) -> Merger | None:
    """The pair of nonterminals with the most evidence for having one distribution."""
    mergers = (
        Merger(-float(evidence(counts[0], counts.sum(axis=0))), kept, dropped, counts[1].sum())
        for kept, dropped, productions in mergeable(grammar)
        for counts in [totals[productions]]
    )
    return max(mergers, default=None)
