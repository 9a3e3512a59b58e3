"""The baseline: inside-outside from random starts on a dense grammar (Lari & Young 1990)."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from syntagma import chart
from syntagma.base.progress import progress
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.evolve.covering import cover, words_of
from syntagma.evolve.fitness import corpus_bits, empty_chart, open_rules, refit
from syntagma.evolve.sample import distinct_sentences, index_sample, shortest_sentences
from syntagma.grammar import Grammar, dense, trim


class Start(NamedTuple):
    """Where EM ended from one random start."""

    grammar: Grammar
    bits: float  # Of the sentences that it was fitted to.
    steps: int


class Baseline(NamedTuple):
    grammar: Grammar
    records: list[tuple[int, Grammar]]  # Each start that led when it ended, by the steps so far.
    starts: int


def inside_outside(
    corpus: Corpus, nonterminals: int, steps: int, iterations: int, seed: int, sampled: bool = False
) -> Baseline:
    """Spend `steps` EM steps on starts of `iterations` each, and keep the likeliest.

    With `sampled`, the starts run on the genetic algorithm's sample and its kernel, so that the two
    can be compared at equal cost, and each stops early if it converges.
    """
    corpus = distinct_sentences(corpus)
    fit = _on_sample(corpus, nonterminals) if sampled else partial(_on_corpus, corpus)
    template = dense(words_of(corpus), nonterminals, seed)
    is_pair = np.diff(template.offsets) == 2
    shares = np.where(is_pair, 1 / nonterminals**2, 1 / len(template.terminals))
    records: list[tuple[int, Grammar]] = []
    spent, starts, fewest_bits = 0, 0, np.inf
    for number in progress(range(steps), "random starts", total=0):
        rng = np.random.default_rng(derive(seed, "start", number))
        grammar = template.with_weights(shares * rng.exponential(size=len(shares)))
        start = fit(grammar, min(iterations, steps - spent))
        spent, starts = spent + start.steps, number + 1
        if start.bits < fewest_bits:
            fewest_bits = start.bits
            records.append((spent, start.grammar))
        if spent >= steps:
            break
    return Baseline(prune(records[-1][1], corpus), records, starts)


def prune(grammar: Grammar, corpus: Corpus) -> Grammar:
    """Drop the rules that EM has all but abandoned, as far as no sentence loses its parse."""
    counts = chart.expected_counts(grammar, corpus)
    parsed = corpus.take(np.isfinite(counts.bits))
    for least in (0.5, 1e-2, 1e-4, 1e-8):
        kept = np.where(counts.productions >= least, counts.productions, 0.0)
        pruned = grammar.with_weights(kept)
        if chart.accepts(pruned, parsed).all():
            return trim(pruned)
    return trim(grammar)


def _on_corpus(corpus: Corpus, grammar: Grammar, iterations: int) -> Start:
    training = chart.train(grammar, corpus, iterations, quiet=True)
    return Start(training.grammar, -training.history[-1], iterations)


def _on_sample(corpus: Corpus, nonterminals: int) -> Callable[[Grammar, int], Start]:
    sample = index_sample(corpus, shortest_sentences(corpus), cover(corpus, nonterminals).words)
    workspace = empty_chart(nonterminals, sample)

    def fit(grammar: Grammar, iterations: int) -> Start:
        weights = grammar.probabilities.reshape(nonterminals, -1).T.copy()
        steps = refit(weights, sample, workspace, iterations, 0.0)
        bits = corpus_bits(open_rules(weights), sample, workspace)
        return Start(grammar.with_weights(weights.T.ravel()), bits, steps)

    return fit
