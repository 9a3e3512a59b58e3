"""The maintainer's loop: accept the best hypotheses, parse again, and repeat."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from syntagma.chart import accepts, train
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, Production, Terminal
from syntagma.repair.diagnose import Hypotheses, diagnose
from syntagma.repair.edit import adding, removing
from syntagma.repair.filters import Settings

MAX_ROUNDS = 30
# Rules that explain different words are accepted together if they gain this share of the best's bits.
_LEADING_SHARE = 0.25
# In a corpus this small, one sentence is enough to vouch for a rule.
_SMALL_CORPUS = 20
# Each nonterminal keeps this many uses of its old distribution, so that no rule is lost in the refit.
_PRIOR_USES = 2.0


class Mended(NamedTuple):
    grammar: Grammar
    added: list[Production]


def mend(
    grammar: Grammar,
    corpus: Corpus,
    settings: Settings = Settings(),
    hypotheses: Hypotheses | None = None,
) -> Mended:
    """Add the few productions that explain the failures, and refit the probabilities.

    `hypotheses` are those that `diagnose` gave for the same arguments, if they are at hand.
    """
    settings, corpus = settings.fixed_for(grammar), corpus.distinct()
    needed = settings.min_sentences or (1 if corpus.weights.sum() < _SMALL_CORPUS else 2)
    added: list[Production] = []
    for _ in range(MAX_ROUNDS):
        hypotheses = hypotheses or diagnose(adding(grammar, added), corpus, settings)[1]
        if hypotheses is None or not (chosen := _choose(hypotheses, needed)):
            break
        added, hypotheses = added + chosen, None
    return accept(grammar, corpus, _without_redundant(grammar, corpus, added))


def accept(grammar: Grammar, corpus: Corpus, productions: Sequence[Production]) -> Mended:
    """Add exactly these productions, and refit the probabilities to the sentences that then parse."""
    grammar, corpus = adding(grammar, productions), corpus.distinct()
    parsed = corpus.take(accepts(grammar, corpus))
    if len(parsed):
        sizes = np.bincount(grammar.lhs)[grammar.lhs]
        prior = grammar.probabilities * np.maximum(_PRIOR_USES, sizes / 10)
        grammar = train(grammar, parsed, pseudocount=prior, tolerance=1e-3, quiet=True).grammar
    return Mended(grammar, list(productions))


def _choose(hypotheses: Hypotheses, needed: int) -> list[Production]:
    """Of the hypotheses with no rival: the leading ones, or when none gains, the unknown words."""
    evidence = hypotheses.evidence
    order = evidence.order()
    unrivalled = order[evidence.rivals[order] == 0].tolist()
    sound = [
        h for h in unrivalled if evidence.support[h] >= needed and (evidence.gain[h] > 0 or needed == 1)
    ]
    known = set(map(Terminal, hypotheses.generator.grammar.terminals))
    entries = [
        h
        for h in unrivalled
        if hypotheses.is_lexical[h] and hypotheses.production(h).rhs[0] not in known
    ]
    leaders = sound[:1] + [
        h for h in sound[1:] if evidence.gain[h] > _LEADING_SHARE * max(0, evidence.gain[sound[0]])
    ]
    chosen = leaders or entries
    return [hypotheses.production(h) for h in chosen]


def _without_redundant(grammar: Grammar, corpus: Corpus, added: list[Production]) -> list[Production]:
    """Drop each new production whose sentences all parse without it, the earliest first."""
    whole = adding(grammar, added)
    mended = corpus.take(~accepts(grammar, corpus) & accepts(whole, corpus))
    kept = list(added)
    for production in added:
        smaller = removing(whole, [production])
        if len(smaller.terminals) == len(whole.terminals) and accepts(smaller, mended).all():
            whole = smaller
            kept.remove(production)
    return kept
