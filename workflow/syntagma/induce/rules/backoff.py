"""Rules that give every sentence a parse: a Markov chain over phrases, classes and new words."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, Production, Symbol, Terminal, trim

DISCOUNT = 0.75
RAREST = 0.001  # the least probability of backing off


def _chain(
    chunks: Grammar, sentences: float, words: dict[str, float], mark: str
) -> Iterator[Production]:
    """An interpolated Kneser-Ney bigram model over the symbols of the start symbol's productions.

    `from7` derives the rest of a sentence from the seventh symbol on, and `any` from any symbol.
    """
    pairs: dict[Symbol | None, dict[Symbol | None, float]] = defaultdict(lambda: defaultdict(float))
    for lhs, rhs, probability in chunks.productions:
        if lhs == chunks.start_symbol:
            for before, after in zip((None, *rhs), (*rhs, None)):
                pairs[before][after] += max(1, round(probability * sentences))
    contexts = Counter(after for followers in pairs.values() for after in followers)
    ending = contexts[None] / contexts.total()
    states = {symbol: f"from{number}{mark}" for number, symbol in enumerate(pairs)} | {
        None: f"backoff{mark}"
    }
    anything, word = f"any{mark}", f"word{mark}"
    for before, followers in pairs.items():
        head, spare = () if before is None else (before,), DISCOUNT * len(followers)
        for after, uses in followers.items():
            yield Production(
                states[before], head if after is None else (*head, states[after]), uses - DISCOUNT
            )
        yield Production(states[before], (*head, anything), spare * (1 - ending))
        if head:
            yield Production(states[before], head, spare * ending)
    for after, uses in contexts.items():
        if after is not None:
            yield Production(anything, (states[after],), uses - DISCOUNT)
    spare = DISCOUNT * (len(contexts) - 1)
    yield Production(anything, (word,), spare * ending)
    yield Production(anything, (word, anything), spare * (1 - ending))
    yield from (Production(word, (Terminal(w),), weight) for w, weight in words.items())


def with_backoff(grammar: Grammar, chunks: Grammar, corpus: Corpus, novelty: float) -> Grammar:
    """With probability `novelty`, a sentence comes from the chain over `chunks`, not `grammar`."""
    mark = "^b"
    while any(name.endswith(mark) for name in grammar.nonterminals):
        mark += "b"
    start, backoff = f"open{mark}", f"backoff{mark}"
    chunks = replace(chunks, nonterminals=tuple(name + mark for name in chunks.nonterminals))
    unknown = "<unk>"
    while unknown in corpus.vocabulary:
        unknown = f"<{unknown}>"
    # Good and Turing: new words are about as common as those seen once.
    seen_once = np.count_nonzero(corpus.word_counts == 1)
    words = dict.fromkeys(grammar.terminals, 1.0) | {unknown: 1.0 + seen_once}
    novelty = min(max(novelty, RAREST), 1 - RAREST)
    productions = [
        Production(start, (grammar.start_symbol,), 1 - novelty),
        Production(start, (backoff,), novelty),
        *grammar.productions,
        *_chain(chunks, corpus.weights.sum(), words, mark),
        *chunks.productions,
    ]
    note = f"any sentence, as a Markov chain over the phrases and classes marked {mark}"
    notes = {**grammar.notes, backoff: note}
    background = {**grammar.background, unknown: RAREST} if grammar.background else None
    opened = Grammar.from_productions(productions, start, unknown=unknown, background=background)
    opened = trim(opened)
    chain = set(opened.nonterminals) - {*grammar.nonterminals, *chunks.nonterminals}
    labels = {name: "" for name in opened.nonterminals if name in chain}
    labels |= {**grammar.labels, backoff: grammar.start_symbol}
    return replace(opened, notes=notes, extras=grammar.extras, labels=labels)


def without_backoff(grammar: Grammar) -> Grammar:
    """The grammar that `with_backoff` was given."""
    closed = trim(replace(grammar, start=int(grammar.symbols[0]), unknown=None))
    labels = {name: label for name, label in grammar.labels.items() if name in closed.nonterminals}
    return replace(closed, labels=labels)
