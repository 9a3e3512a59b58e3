"""What the sentences that parse say about a grammar: its probabilities, and how far to trust it."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.chart import expected_counts
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.grammar.analysis import lowest_trees

_CLEARLY_FEWER = 0.95


class RepairFit(NamedTuple):
    """`uses` counts each nonterminal. A grammar is `loose` if bigrams predict the corpus better."""

    grammar: Grammar
    uses: Floats
    loose: bool


def fit(grammar: Grammar, parsed: Corpus) -> RepairFit:
    """Two steps of inside-outside, with the given probabilities counting for one use a production.

    The sentences say nothing about a rule that derives nothing yet, so it keeps its probability.
    """
    size = len(grammar.nonterminals)
    blocked = np.isinf(lowest_trees(grammar)[1])
    left = 1 - np.bincount(grammar.lhs[blocked], grammar.probabilities[blocked], minlength=size)
    prior = grammar.probabilities * np.bincount(grammar.lhs)[grammar.lhs]
    fitted = grammar
    for _ in range(2):
        counts = expected_counts(fitted, parsed)
        shares = grammar.with_weights(
            np.where(blocked, 0, counts.productions + prior)
        ).probabilities
        shares = (shares * left[grammar.lhs]).clip(1e-300)
        fitted = grammar.with_weights(np.where(blocked, grammar.probabilities, shares))
    uses = np.bincount(grammar.lhs, counts.productions, minlength=size).astype(np.float64)
    bits = -float(parsed.weights @ counts.bits)
    return RepairFit(fitted, uses, bigram_bits(parsed) < _CLEARLY_FEWER * bits)


def bigram_bits(corpus: Corpus) -> float:
    """The corpus's length under Witten-Bell bigrams, each token left out of its own counts."""
    edge = len(corpus.vocabulary)
    before = np.insert(corpus.tokens, corpus.offsets[:-1], edge).astype(np.int64)
    after = np.insert(corpus.tokens, corpus.offsets[1:], edge)
    weights = np.repeat(corpus.weights, corpus.lengths + 1)
    pairs, pair = np.unique(before * (edge + 1) + after, return_inverse=True)

    def others(values: np.ndarray) -> Floats:
        return np.maximum(np.bincount(values, weights)[values] - 1.0, 0.0)

    unigram = (others(after) + 1) / (weights.sum() + edge)
    kinds = np.bincount(pairs // (edge + 1))[before]
    return float(-weights @ np.log2((others(pair) + kinds * unigram) / (others(before) + kinds)))
