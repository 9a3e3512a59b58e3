"""The best split of a nonterminal's contexts, or of a table's families, where tables are shared.

A split asks one question of a context, as a decision tree does: which bases are beside it, or
which rule is it in? It is scored on each table that the nonterminal chooses from, and the copy
gets a table of its own only where the evidence is for that.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.chart import Counts
from syntagma.grammar import Grammar
from syntagma.grammar.ties import FAMILY, TERMINALS, choices_of, families, stem, tables_by_family
from syntagma.refine.heuristics import MEASURES, evidence
from syntagma.refine.known.loops import DEPTHLESS, is_unfolded
from syntagma.refine.moves import shared_nonterminals

BASES, RULE, PLACE = "bases", "rule", "place"  # the questions
LEAST_SHARE = 0.15  # of a split's evidence, for a table to be untied with it


class Difference(NamedTuple):
    """How one table is used by the part that is split off, and by all its users."""

    family: str  # whose terminals it chooses; empty for the choice among families
    productions: Longs  # one for each option
    observed: Floats
    total: Floats

    @property
    def evidence(self) -> float:
        return float(evidence(self.observed, self.total))


class KnownSplit(NamedTuple):
    """EXPAND some contexts, chosen by a question; or, with no contexts, UNTIE some families."""

    score: float
    question: str
    contexts: Longs
    parted: list[str]
    differences: list[Difference]


class _TableUses(NamedTuple):
    """How often each context or family that might be split off takes each option of one table."""

    family: str
    productions: Longs
    by_row: Floats  # [context or family, option]
    total: Floats
    is_tied: bool


def best_split(grammar: Grammar, counts: Counts, heuristic: str, seed: int) -> KnownSplit | None:
    random = np.random.default_rng(seed)

    def score(tables: Sequence[_TableUses], rows: Floats) -> Floats:
        """`rows` has a 1 for each member of each candidate."""
        if heuristic == "random":
            return np.where(rows.sum(axis=1) == 1, random.random(len(rows)), 0.0)
        scores = ((t, MEASURES[heuristic](rows @ t.by_row, t.total)) for t in tables)
        return np.sum([np.maximum(s, 0) if t.is_tied else s for t, s in scores], axis=0)

    candidates = [*_expansions(grammar, counts, score), *_untyings(grammar, counts, score)]
    return max(candidates, key=lambda split: split.score, default=None)


_Score = Callable[[Sequence[_TableUses], Floats], Floats]


def _expansions(grammar: Grammar, counts: Counts, score: _Score) -> Iterator[KnownSplit]:
    choices, named, tied = choices_of(grammar), families(grammar), tables_by_family(grammar)
    totals = choices.counts(counts.productions)
    for nonterminal, contexts in shared_nonterminals(grammar):
        productions = np.flatnonzero(grammar.lhs == nonterminal)
        observed = counts.contexts[contexts][:, productions].toarray()
        groups = {"": (FAMILY, np.arange(len(productions)))}
        for family in dict.fromkeys(named[p] for p in productions):
            groups[family] = TERMINALS, np.flatnonzero([named[p] == family for p in productions])
        tables = []
        for family, (choice, columns) in groups.items():
            options = choices.options[choice, productions[columns]]
            distinct, first = np.unique(options, return_index=True)
            if len(distinct) > 1:
                by_row = observed[:, columns] @ (options[:, None] == distinct)
                examples = productions[columns[first]]
                tables.append(
                    _TableUses(family, examples, by_row, totals[distinct], family in tied)
                )
        for question, answers in _questions(grammar, contexts, named).items():
            if found := _best_subset(tables, answers, score, nonterminal == grammar.start):
                best, members = found
                differences = _differences(tables, members)
                least = LEAST_SHARE * sum(max(d.evidence, 0) for d in differences)
                parted = [d.family for d in differences if d.family in tied and d.evidence > least]
                yield KnownSplit(best, question, contexts[members], parted, differences)


def _questions(grammar: Grammar, contexts: Longs, named: list[str]) -> dict[str, list[Hashable]]:
    """Each context's answer to each question."""
    owners = grammar.owners[contexts].tolist()
    places = (contexts - grammar.offsets[owners]).tolist()
    forms = [
        (stem(grammar.nonterminals[grammar.lhs[owner]]), named[owner].partition("->")[2], place)
        for owner, place in zip(owners, places)
    ]
    questions: dict[str, list[Hashable]] = {
        RULE: list(forms),
        BASES: [tuple(s for s in grammar.sides[owner] if s < 0) for owner in owners],
    }
    name = stem(grammar.nonterminals[grammar.symbols[contexts[0]]])
    if not (is_unfolded(grammar) and name in DEPTHLESS):
        questions[PLACE] = [(named[owner], place) for owner, place in zip(owners, places)]
    return questions


def _untyings(grammar: Grammar, counts: Counts, score: _Score) -> Iterator[KnownSplit]:
    choices, tied = choices_of(grammar), tables_by_family(grammar)
    named = np.array(families(grammar))
    for name in grammar.ties:
        users = [family for family, table in tied.items() if table == name]
        own = [np.flatnonzero(named == family) for family in users]
        options, first = np.unique(choices.options[TERMINALS, own[0]], return_index=True)
        by_row = np.array(
            [counts.productions[p] @ (choices.options[TERMINALS, p, None] == options) for p in own]
        )
        tables = [_TableUses(users[0], own[0][first], by_row, by_row.sum(axis=0), False)]
        if found := _best_subset(tables, users, score, False):
            best, members = found
            parted = [users[member] for member in members]
            yield KnownSplit(best, "", np.empty(0, np.int64), parted, _differences(tables, members))


def _differences(tables: Sequence[_TableUses], members: Longs) -> list[Difference]:
    found = (
        Difference(t.family, t.productions, t.by_row[members].sum(axis=0), t.total) for t in tables
    )
    return sorted(found, key=lambda difference: -difference.evidence)


def _best_subset(
    tables: Sequence[_TableUses], answers: Sequence[Hashable], score: _Score, may_take_all: bool
) -> tuple[float, Longs] | None:
    """The score and the rows of a set of answers, grown one at a time while the score rises."""
    distinct = list(dict.fromkeys(answers))
    rows = np.array([[answer == one for answer in answers] for one in distinct], float)
    tables = [table._replace(by_row=rows @ table.by_row) for table in tables]
    chosen, best = np.zeros(len(distinct)), -np.inf
    most = len(distinct) if may_take_all else len(distinct) - 1
    while tables and chosen.sum() < most:
        candidates = np.maximum(chosen, np.eye(len(distinct)))[chosen == 0]
        scores = score(tables, candidates)
        if scores.max() <= best:
            break
        chosen, best = candidates[scores.argmax()], float(scores.max())
    return (best, np.flatnonzero(chosen @ rows)) if chosen.any() else None
