"""Where a search begins. Early chunks that cross constituents trap it, so the start matters."""

import numpy as np

from syntagma.induce.brackets import bracketed_forest, find_brackets
from syntagma.induce.description import P
from syntagma.induce.rules import Rules
from syntagma.induce.search import Search

FIRST_BATCH = P("FB", 20)
GROWTH = P("GROW", 1.5)


def find_classes(search: Search, rules: Rules) -> Rules:
    """Descend under the bigram code, where merging two words pays before any chunk exists."""
    return search.descend(search.describe(rules, bigram=True))[0]


def flat(search: Search) -> Rules:
    return find_classes(search, bracketed_forest(search.corpus, {}).rules())


def brackets(search: Search) -> Rules:
    return find_classes(search, bracketed_forest(search.corpus, find_brackets(search.corpus)).rules())


def shortest_first(search: Search) -> Rules:
    """Grow the corpus by half at a time. A sentence with no parse joins as its cheapest cover."""
    corpus = search.corpus
    order = np.lexsort((search.random.random(len(corpus)), corpus.lengths))
    size = FIRST_BATCH
    rules = bracketed_forest(corpus.take(order[:size]), {}).rules()
    while size < len(corpus):
        rules = search.settle(find_classes(search, rules), corpus.take(order[:size])).rules
        size = int(size * GROWTH)
        rules = search.describe(rules).parse(corpus.take(order[:size]), rules.start)[0].rules()
    return find_classes(search, rules)
