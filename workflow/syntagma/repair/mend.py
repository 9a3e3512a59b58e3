"""The maintainer's loop: accept the best hypotheses, parse again, and repeat."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from syntagma.chart import expected_counts, train
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, Production, Terminal
from syntagma.repair.diagnose import MAX_PARSED_LENGTH, Hypotheses, diagnose, parses
from syntagma.repair.edit import adding, removing
from syntagma.repair.filters import DEFAULTS, RepairSettings

MAX_ROUNDS = 30
# A rule is accepted along with the best one if it gains this share of that one's bits.
_LEADING_SHARE = 0.25
# A rule that mends too few sentences by itself must help this share of the corpus.
_WIDESPREAD = 0.2
# In a corpus smaller than this, one sentence is enough to vouch for a rule.
_SMALL_CORPUS = 20
# Up to this many additions are each reconsidered in the light of the others.
_REVISED = 10


class Mended(NamedTuple):
    grammar: Grammar
    added: list[Production]


def mend(
    grammar: Grammar,
    corpus: Corpus,
    settings: RepairSettings = DEFAULTS,
    hypotheses: Hypotheses | None = None,
    watch: Callable[[Hypotheses], None] = lambda _: None,
) -> Mended:
    """Add the few productions that explain the failures, and refit the probabilities.

    `hypotheses` are those that `diagnose` gave for the same arguments, if they are at hand.
    `watch` is shown the hypotheses of each later round.
    """
    settings, corpus = settings.fixed_for(grammar), corpus.distinct()

    def choose(found: Hypotheses | None) -> list[Production]:
        return _choose(found, float(corpus.weights.sum()), settings.min_sentences) if found else []

    def hypotheses_after(productions: list[Production]) -> Hypotheses | None:
        found = diagnose(adding(grammar, productions), corpus, settings)[1]
        if found is not None:
            watch(found)
        return found

    added: list[Production] = []
    for _ in range(MAX_ROUNDS):
        if not (chosen := choose(hypotheses or hypotheses_after(added))):
            break
        added, hypotheses = added + chosen, None
    added = _without_redundant(grammar, corpus, added)
    if 1 < len(added) <= _REVISED:
        added = _revised(grammar, corpus, added, lambda kept: choose(hypotheses_after(kept)))
    return accept(grammar, corpus, added)


def _revised(
    grammar: Grammar,
    corpus: Corpus,
    added: list[Production],
    choose_after: Callable[[list[Production]], list[Production]],
) -> list[Production]:
    """Swap each addition for the best choice given all the others, if no coverage is lost."""

    def coverage(productions: list[Production]) -> float:
        return float(corpus.weights[parses(adding(grammar, productions), corpus)].sum())

    for production in list(added):
        if production in added:
            others = [other for other in added if other != production]
            better = choose_after(others)[:1]
            if better != [production] and coverage(others + better) >= coverage(added):
                added = _without_redundant(grammar, corpus, others + better)
    return added


def accept(grammar: Grammar, corpus: Corpus, productions: Sequence[Production]) -> Mended:
    """Add exactly these productions, and refit the probabilities to the sentences that then parse.

    The old probabilities count for half a use a production, so that no rule is lost.
    """
    grammar, corpus = adding(grammar, productions), corpus.distinct()
    parsed = corpus.take(parses(grammar, corpus))
    if len(parsed):
        prior = grammar.probabilities * np.bincount(grammar.lhs)[grammar.lhs] / 2
        grammar = train(grammar, parsed, pseudocount=prior, tolerance=1e-3, quiet=True).grammar
    return Mended(grammar, list(productions))


def _choose(hypotheses: Hypotheses, sentences: float, needed: float | None) -> list[Production]:
    """Of the hypotheses with no rival: the leaders, or if none is sound, the unknown words."""
    evidence = hypotheses.evidence
    if needed is None:
        # The more sentences fail, the more of them agree on some rule by chance.
        by_chance = 0.8 * hypotheses.generator.failed.weights.sum() ** 0.5
        needed = 1 if sentences < _SMALL_CORPUS else max(2, by_chance)
    vouched = (evidence.mended >= needed) | (
        evidence.support >= max(needed, _WIDESPREAD * sentences)
    )
    order = evidence.order()
    unrivalled = order[evidence.rivals[order] == 0]
    sound = unrivalled[(vouched & ((evidence.gain > 0) | (needed == 1)))[unrivalled]]
    if len(sound):
        best = evidence.gain[sound[0]]
        leaders = sound[evidence.gain[sound] >= min(best, _LEADING_SHARE * best)]
        return [hypotheses.production(hypothesis) for hypothesis in leaders]
    known = set(map(Terminal, hypotheses.generator.grammar.terminals))
    entries = map(hypotheses.production, unrivalled[hypotheses.is_lexical[unrivalled]])
    return [entry for entry in entries if entry.rhs[0] not in known]


def _without_redundant(
    grammar: Grammar, corpus: Corpus, added: list[Production]
) -> list[Production]:
    """Drop each new production that no sentence needs, the earliest first."""
    whole = adding(grammar, added)
    failed = corpus.take(~parses(grammar, corpus) & (corpus.lengths <= MAX_PARSED_LENGTH))
    counts = expected_counts(whole, failed)
    used = {rule[:2] for rule, uses in zip(whole.productions, counts.productions) if uses > 0}
    mended = failed.take(counts.bits > -np.inf)
    kept = list(added)
    for production in added:
        smaller = removing(whole, [production])
        keeps_words = len(smaller.terminals) == len(whole.terminals)
        if production[:2] not in used or (keeps_words and parses(smaller, mended).all()):
            whole = smaller
            kept.remove(production)
    return kept
