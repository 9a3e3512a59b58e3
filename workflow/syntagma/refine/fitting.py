"""Steps 1 and 2 of the paper's loop: extract what the grammar models, and fit the grammar to it."""

from dataclasses import replace

import numpy as np

from syntagma.arrays import Floats
from syntagma.chart import best_subsequence, score, train
from syntagma.corpus import Corpus
from syntagma.corpus.matching import terminal_matches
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
    return corpus, bits - background_bits(grammar, corpus) if settings.log_odds else bits


def background_bits(grammar: Grammar, corpus: Corpus) -> Floats:
    """Each sequence's log probability under the grammar's background. Unknown words add nothing."""
    weights = np.array([(grammar.background or {}).get(t, 0.0) for t in grammar.terminals])
    weights = weights / weights.sum() if weights.all() else np.full(len(weights), 1 / len(weights))
    matches = terminal_matches(corpus, grammar.terminals, grammar.unknown)
    bits = np.log2([weights[list(found)].sum() if found else 1.0 for found in matches])
    return np.diff(np.append(0.0, bits[corpus.tokens].cumsum())[corpus.offsets])


def with_background(grammar: Grammar, corpus: Corpus) -> Grammar:
    """The grammar, with the corpus's composition as its background."""
    counts = np.ones(len(grammar.terminals))
    uses = np.bincount(corpus.tokens, np.repeat(corpus.weights, corpus.lengths))
    for found, count in zip(terminal_matches(corpus, grammar.terminals, grammar.unknown), uses):
        if len(found) == 1:
            counts[found] += count
    background = dict(zip(grammar.terminals, (counts / counts.sum()).tolist()))
    return replace(grammar, background=background)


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
