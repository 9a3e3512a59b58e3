"""Rules that give every sentence a parse: a Markov chain over phrases, classes and new words."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, Production, Symbol, Terminal, trim

DISCOUNT = 0.75
RAREST = 0.001  # the least probability of backing off


def _chain(chunks: Grammar, sentences: float, words: dict[str, float]) -> Iterator[Production]:
    """An interpolated Kneser-Ney bigram model over the symbols of the start symbol's productions.

    FROM^k derives the rest of a sentence from the k-th symbol on, and FROM^any from any symbol.
    """
    pairs: dict[Symbol | None, dict[Symbol | None, float]] = defaultdict(lambda: defaultdict(float))
    for lhs, rhs, probability in chunks.productions:
        if lhs == chunks.start_symbol:
            for before, after in zip((None, *rhs), (*rhs, None)):
                pairs[before][after] += max(1, round(probability * sentences))
    contexts = Counter(after for followers in pairs.values() for after in followers)
    ending = contexts[None] / contexts.total()
    states = {symbol: f"FROM^{number}" for number, symbol in enumerate(pairs)} | {None: "BACKOFF"}
    for before, followers in pairs.items():
        head, spare = () if before is None else (before,), DISCOUNT * len(followers)
        for after, uses in followers.items():
            yield Production(
                states[before], head if after is None else (*head, states[after]), uses - DISCOUNT
            )
        yield Production(states[before], (*head, "FROM^any"), spare * (1 - ending))
        if head:
            yield Production(states[before], head, spare * ending)
    for after, uses in contexts.items():
        if after is not None:
            yield Production("FROM^any", (states[after],), uses - DISCOUNT)
    spare = DISCOUNT * (len(contexts) - 1)
    yield Production("FROM^any", ("WORD^any",), spare * ending)
    yield Production("FROM^any", ("WORD^any", "FROM^any"), spare * (1 - ending))
    yield from (Production("WORD^any", (Terminal(word),), weight) for word, weight in words.items())


def with_backoff(grammar: Grammar, chunks: Grammar, corpus: Corpus, novelty: float) -> Grammar:
    """With probability `novelty`, a sentence comes from the chain over `chunks`, not `grammar`."""

    def renamed(symbol: Symbol) -> Symbol:
        return f"{symbol}^b" if isinstance(symbol, str) else symbol

    chunks = replace(chunks, nonterminals=tuple(str(renamed(name)) for name in chunks.nonterminals))
    counts = np.bincount(
        corpus.tokens, np.repeat(corpus.weights, corpus.lengths), len(corpus.vocabulary)
    )
    unknown = "<unk>"
    while unknown in corpus.vocabulary:
        unknown = f"<{unknown}>"
    # Good and Turing: new words are about as common as those seen once.
    words = dict.fromkeys(corpus.vocabulary, 1.0) | {unknown: 1.0 + np.count_nonzero(counts == 1)}
    novelty = min(max(novelty, RAREST), 1 - RAREST)
    productions = [
        Production("OPEN", (grammar.start_symbol,), 1 - novelty),
        Production("OPEN", ("BACKOFF",), novelty),
        *grammar.productions,
        *_chain(chunks, corpus.weights.sum(), words),
        *chunks.productions,
    ]
    notes = {
        **grammar.notes,
        "BACKOFF": "any sentence, as a Markov chain over the phrases and classes marked ^b",
    }
    return Grammar.from_productions(
        productions, "OPEN", unknown=unknown, notes=notes, extras=grammar.extras
    )


def without_backoff(grammar: Grammar) -> Grammar:
    """The grammar that `with_backoff` was given."""
    return trim(replace(grammar, start=int(grammar.symbols[0]), unknown=None))
