"""From the rules that a search found to a grammar of the whole corpus."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain

import numpy as np
from scipy.special import digamma

from syntagma import chart
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.induce.rules.readable import commonest_yields, table_of, tidied, to_grammar
from syntagma.induce.rules.state.counted import CountedRules
from syntagma.induce.rules.state.description import Description, SearchWorkspace
from syntagma.induce.rules.state.forest import CorpusForest

BATCH = 5_000  # sentences parsed at a time
FLOOR = 1e-3  # added to each count, so that no rule is lost
ITERATIONS = 10
EM_SPLITS = 40_000_000  # the sum of the cubes of the lengths, over all iterations


def _forests(rules: CountedRules, corpus: Corpus) -> Iterator[tuple[Corpus, CorpusForest]]:
    """Batches of the corpus with their trees. A sentence with no parse gets its cheapest cover."""
    description = Description(rules, SearchWorkspace(corpus))
    for first in range(0, len(corpus), BATCH):
        batch = corpus.take(np.arange(first, min(first + BATCH, len(corpus))))
        yield batch, description.parse(batch, rules.start)[0]


def counted_grammar(
    rules: CountedRules, corpus: Corpus, names: Mapping[int, str]
) -> tuple[Grammar, float]:
    """A grammar that accepts the whole corpus, and the chance that a sentence needs a new rule."""
    batches = _forests(rules, corpus)
    first, forest = next(batches)
    table = table_of(
        trees.productions() for trees in chain([forest], (trees for _, trees in batches))
    )
    single = sum(uses == 1 for options in table.values() for uses in options.values())
    grammar = to_grammar(
        table, rules.start, corpus.vocabulary, names, commonest_yields(forest, first)
    )
    return grammar, 1 - float(np.exp(-single / corpus.weights.sum()))


def fitted(grammar: Grammar, corpus: Corpus) -> Grammar:
    """With inside-outside's probabilities, and a background for log-odds unless it is of words."""
    iterations = int(np.clip(EM_SPLITS // (corpus.lengths**3).sum(), 1, ITERATIONS))
    if iterations > 1:
        grammar = chart.train(grammar, corpus, iterations - 1, FLOOR, quiet=True).grammar
    # The last step is variational Bayes, which takes about a half from each count. A rule that
    # was used once is the likeliest to be a mistake, and this generates it less often.
    expected = chart.expected_counts(grammar, corpus).productions
    grammar = tidied(grammar.with_weights(np.exp(digamma(expected + FLOOR)) + FLOOR))
    if corpus.kind == "words":
        return grammar
    counts = corpus.word_counts
    shares = dict(zip(corpus.vocabulary, (counts / counts.sum()).tolist()))
    return replace(grammar, background={word: shares[word] for word in grammar.terminals})
