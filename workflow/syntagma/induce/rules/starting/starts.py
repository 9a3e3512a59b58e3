"""Where a search begins. Early chunks that cross constituents trap it, so the start matters."""

from functools import partial

import numpy as np

from syntagma import adios, chart
from syntagma.base import limits
from syntagma.corpus import Corpus
from syntagma.grammar import dense
from syntagma.induce.rules.search import Search
from syntagma.induce.rules.starting.brackets import bracketed_forest, find_brackets
from syntagma.induce.rules.starting.importing import parse_with
from syntagma.induce.rules.starting.linear import STATES, linear_grammar
from syntagma.induce.rules.state.counted import CountedRules

FIRST_SENTENCES = 20
GROWTH = 1.5
DENSE_NONTERMINALS = 10
DENSE_ITERATIONS = 30
LINEAR_TRIES = 5
LINEAR_ITERATIONS = 30  # for each try, and again for the likeliest
SMALL_ALPHABET = 6


def sentences(corpus: Corpus) -> CountedRules:
    """A production for each sentence, and a preterminal for each word."""
    return bracketed_forest(corpus, {}).rules()


def find_classes(search: Search, rules: CountedRules) -> CountedRules:
    """Descend under the bigram code, where merging two words pays before any chunk exists."""
    return search.descend(search.describe(rules, bigram=True))[0]


def flat(search: Search) -> CountedRules:
    return find_classes(search, sentences(search.corpus))


def brackets(search: Search) -> CountedRules:
    return find_classes(
        search, bracketed_forest(search.corpus, find_brackets(search.corpus)).rules()
    )


def shortest_first(search: Search) -> CountedRules:
    """Grow the corpus by half at a time. A sentence with no parse joins as its cheapest cover."""
    corpus, size = search.corpus, FIRST_SENTENCES
    order = np.lexsort((search.random.random(len(corpus)), corpus.lengths))
    rules = sentences(corpus.take(order[:size]))
    while size < len(corpus):
        rules = search.settle(find_classes(search, rules), corpus.take(order[:size])).rules
        size = int(size * GROWTH) if search.steps < search.budget // 4 else len(corpus)
        rules = search.describe(rules).parse(corpus.take(order[:size]), rules.start)[0].rules()
    return find_classes(search, rules)


def from_adios(search: Search) -> CountedRules:
    model = adios.learn(search.corpus, seed=int(search.random.integers(2**31)))
    return find_classes(search, parse_with(adios.to_grammar(model), search.corpus).rules())


def from_dense(search: Search) -> CountedRules:
    grammar = dense(
        search.corpus.vocabulary, DENSE_NONTERMINALS, int(search.random.integers(2**31))
    )
    grammar = chart.train(grammar, search.corpus, DENSE_ITERATIONS, quiet=True).grammar
    return parse_with(grammar, search.corpus).rules()


def from_linear(search: Search) -> CountedRules:
    """Soft counts find a pairing that has exceptions, or unpaired flanks, where moves cannot."""
    words = [search.corpus.vocabulary[token] for token in np.unique(search.corpus.tokens)]
    limits.check("productions", 2 * STATES * len(words) ** 2, "the linear start for so many words")
    fit = partial(chart.train, corpus=search.corpus, iterations=LINEAR_ITERATIONS, quiet=True)
    tries = [fit(linear_grammar(words, search.random)) for _ in range(LINEAR_TRIES)]
    grammar = fit(max(tries, key=lambda training: training.history[-1]).grammar).grammar
    return parse_with(grammar, search.corpus).rules()


STARTS = {
    "brackets": brackets,
    "shortest-first": shortest_first,
    "flat": flat,
    "linear": from_linear,
    "adios": from_adios,
    "dense": from_dense,
}


def usual_starts(corpus: Corpus) -> tuple[str, ...]:
    """The starts that searches take in turn. ADIOS's and the dense one do not earn their time."""
    if corpus.is_nucleotide:
        return "linear", "flat", "linear", "shortest-first"
    small = len(corpus.vocabulary) <= SMALL_ALPHABET
    return "brackets", "shortest-first", "flat", "linear" if small else "brackets"
