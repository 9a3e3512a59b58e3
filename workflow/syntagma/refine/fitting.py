"""Steps 1 and 2 of the paper's loop: extract what the grammar models, and fit the grammar to it."""

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.chart import best_subsequence, score, train
from syntagma.chart.background import token_odds
from syntagma.chart.encoding import encode
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.refine.settings import Settings

TOLERANCE = 1e-4  # bits a token, for EM
SETTLING_ROUNDS = 3


def extract(grammar: Grammar, corpus: Corpus, settings: Settings) -> tuple[Corpus, Floats]:
    """The part of each sequence that the grammar models, and its score in bits."""
    if settings.local:
        best = best_subsequence(grammar, corpus, log_odds=settings.log_odds)
        return corpus.slices(best.start, best.end), best.bits
    bits = score(grammar, corpus)
    if settings.log_odds and grammar.background:
        odds = np.log2(token_odds(grammar, encode(grammar, corpus), None))
        bits = bits + np.bincount(corpus.owners, odds, minlength=len(corpus))
    return corpus, bits


def pseudocounts(grammar: Grammar, prior: Floats, settings: Settings) -> Floats:
    return settings.pseudocount * np.bincount(grammar.lhs)[grammar.lhs] * prior


def training_parts(grammar: Grammar, corpus: Corpus, settings: Settings) -> Corpus:
    return extract(grammar, corpus, settings)[0] if settings.local else corpus


def fit(grammar: Grammar, prior: Floats, parts: Corpus, settings: Settings) -> Grammar:
    smoothing = pseudocounts(grammar, prior, settings)
    return train(grammar, parts, pseudocount=smoothing, tolerance=TOLERANCE, quiet=True).grammar


def settle(grammar: Grammar, prior: Floats, corpus: Corpus, settings: Settings) -> Grammar:
    """Extract and fit. By log-odds the two climb one objective, so they are repeated."""
    for _ in range(SETTLING_ROUNDS if settings.local and settings.log_odds else 1):
        grammar = fit(grammar, prior, training_parts(grammar, corpus, settings), settings)
    return grammar
