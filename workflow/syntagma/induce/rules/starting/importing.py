"""From anyone's grammar to the search's rules, and back to that grammar's names."""

from collections import Counter
from collections.abc import Iterator
from itertools import product

import numpy as np

from syntagma.base.ragged import offsets_of
from syntagma.corpus import Corpus
from syntagma.corpus.matching import terminal_matches
from syntagma.grammar import Grammar
from syntagma.grammar.analysis import shortest_yields
from syntagma.induce.rules.state.counted import CountedRules
from syntagma.induce.rules.state.description import Description, SearchWorkspace
from syntagma.induce.rules.state.forest import CorpusForest
from syntagma.induce.rules.state.ledger import ROOT

RESOLUTION = 30  # a production's probability becomes a count out of this
OPTIONAL_SYMBOLS = 3


def _without_empties(grammar: Grammar) -> Iterator[tuple[int, tuple[int, ...], float]]:
    """The productions of a grammar with the same non-empty sentences and no empty rule."""
    optional = set(np.flatnonzero(shortest_yields(grammar)[0] == 0).tolist())
    fresh = len(grammar.nonterminals)
    for lhs, side, weight in zip(
        grammar.lhs.tolist(), grammar.sides, grammar.probabilities.tolist()
    ):
        rest = list(side)
        while rest and weight:
            head, rest = rest, []
            if sum(symbol in optional for symbol in head) > OPTIONAL_SYMBOLS:
                head, rest = [head[0], fresh], head[1:]
                if optional.issuperset(rest):
                    optional.add(fresh)
            for choice in product(*([(s,), ()] if s in optional else [(s,)] for s in head)):
                if rhs := sum(choice, ()):
                    yield lhs, rhs, weight
            if rest:
                lhs, weight, fresh = fresh, 1.0, fresh + 1


def parse_with(grammar: Grammar, corpus: Corpus) -> CorpusForest:
    """The corpus's best trees under a grammar, or the cheapest covers where it has none.

    The grammar's nonterminal n is symbol n + 1.
    """
    unseen = len(corpus.vocabulary)
    words = {
        found[0]: word
        for word, found in enumerate(terminal_matches(corpus, grammar.terminals))
        if len(found) == 1
    }
    lhs, sides, counts = [ROOT], [[grammar.start + 1]], [1]
    for mother, rhs, weight in _without_empties(grammar):
        if len(rhs) <= corpus.lengths.max():
            lhs.append(mother + 1)
            sides.append([s + 1 if s >= 0 else ~words.get(~s, unseen) for s in rhs])
            counts.append(max(1, round(RESOLUTION * weight)))
    # A production that matches no word keeps every symbol defined, and so keeps its number.
    highest = max(len(grammar.nonterminals), *lhs, *map(max, sides))
    for symbol in range(1, highest + 1):
        lhs.append(symbol)
        sides.append([~unseen])
        counts.append(1)
    rules = CountedRules(
        np.array(lhs, np.int32),
        offsets_of([len(rhs) for rhs in sides]),
        np.concatenate(sides).astype(np.int32),
        np.array(counts),
    ).with_preterminals()
    return Description(rules, SearchWorkspace(corpus)).parse(corpus, rules.start)[0]


def inherited_names(ours: CorpusForest, theirs: CorpusForest, grammar: Grammar) -> dict[int, str]:
    """Name each of our nonterminals after the one of theirs that has mostly the same spans."""
    labels: dict[int, set[int]] = {}
    for span, symbol in zip(theirs.spans().tolist(), theirs.symbols.tolist()):
        if 0 < symbol <= len(grammar.nonterminals):
            labels.setdefault(span, set()).add(symbol)
    nodes = {(span, s) for span, s in zip(ours.spans().tolist(), ours.symbols.tolist()) if s > 0}
    shared = Counter(
        (symbol, label) for span, symbol in sorted(nodes) for label in labels.get(span, ())
    )
    our_sizes = Counter(symbol for _, symbol in nodes)
    their_sizes = Counter(label for found in labels.values() for label in found)
    overlap = {
        (a, b): both / (our_sizes[a] + their_sizes[b] - both) for (a, b), both in shared.items()
    }
    names: dict[int, str] = {}
    for symbol, label in sorted(overlap, key=lambda pair: -overlap[pair]):
        name = grammar.nonterminals[label - 1]
        if overlap[symbol, label] > 0.5 and symbol not in names and name not in names.values():
            names[symbol] = name
    return names
