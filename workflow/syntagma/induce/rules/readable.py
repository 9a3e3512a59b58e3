"""From the search's counted rules to a grammar that a person can read."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from heapq import nsmallest
from itertools import count

import numpy as np

from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, Production, Terminal
from syntagma.induce.rules.state.counted import CountedRules
from syntagma.induce.rules.state.forest import CorpusForest
from syntagma.induce.rules.state.ledger import ROOT

Table = dict[int, dict[tuple[int, ...], float]]
EXAMPLES = 3
LONGEST_EXAMPLE = 40  # characters


def table_of(parts: Iterable[CountedRules]) -> Table:
    table: Table = defaultdict(lambda: defaultdict(float))
    for rules in parts:
        symbols, edges = rules.symbols.tolist(), rules.offsets.tolist()
        for lhs, begin, end, uses in zip(
            rules.lhs.tolist(), edges, edges[1:], rules.counts.tolist()
        ):
            if lhs != ROOT:
                table[lhs][tuple(symbols[begin:end])] += uses
    return dict(table)


def _write_out(table: Table, kept: Container[int]) -> None:
    """Remove each nonterminal that stands for one symbol, or is used once and saves nothing."""
    users: dict[int, set[tuple[int, tuple[int, ...]]]] = defaultdict(set)

    def put(lhs: int, rhs: tuple[int, ...], weight: float) -> None:
        if rhs != (lhs,):
            table[lhs][rhs] += weight
            for symbol in rhs:
                users[symbol].add((lhs, rhs))

    def pop(lhs: int, rhs: tuple[int, ...]) -> float:
        for symbol in rhs:
            users[symbol].discard((lhs, rhs))
        return table[lhs].pop(rhs)

    def is_needless(symbol: int) -> bool:
        only = next(iter(table[symbol])) if len(table[symbol]) == 1 else ()
        use = next(iter(users[symbol]))[1] if len(users[symbol]) == 1 else ()
        return len(only) == 1 or len(use) == 1 or (bool(only) and use.count(symbol) == 1)

    for lhs, options in table.items():
        for rhs in list(options):
            put(lhs, rhs, 0)
    size = len(table) + 1
    while len(table) < size:
        size = len(table)
        for symbol in (s for s in list(table) if s not in kept and is_needless(s)):
            options = {rhs: pop(symbol, rhs) for rhs in list(table[symbol])}
            del table[symbol]
            for lhs, rhs in sorted(users[symbol]):
                weight = pop(lhs, rhs) / sum(options.values())
                for inner, uses in options.items():
                    parts = (inner if outer == symbol else (outer,) for outer in rhs)
                    put(lhs, sum(parts, ()), weight * uses)


def _name(options: dict[tuple[int, ...], float], vocabulary: Sequence[str], taken: set[str]) -> str:
    """A class takes its commonest word in capitals, or else C1, C2... Phrases are P1, P2..."""
    letter = "C" if _is_class(options) else "P"
    if letter == "C":
        word = vocabulary[~max(options, key=lambda rhs: options[rhs])[0]].upper()
        if len(word) > 1 and word.isascii() and word.isalpha() and word not in taken:
            return word
    return next(name for number in count(1) if (name := f"{letter}{number}") not in taken)


def _is_class(options: Iterable[tuple[int, ...]]) -> bool:
    return all(len(rhs) == 1 and rhs[0] < 0 for rhs in options)


def to_grammar(
    table: Table,
    start: int,
    vocabulary: Sequence[str],
    names: Mapping[int, str],
    examples: Mapping[int, str],
) -> Grammar:
    """Phrases in the order met from the start, then classes. Those in `names` are kept as named."""
    names = dict(names)
    taken = set(names.values())
    names.setdefault(
        start, next(name for number in count() if (name := f"S{number or ''}") not in taken)
    )
    taken.add(names[start])
    _write_out(table, names.keys())
    order, met = [start], {start}
    for lhs in order:
        for rhs in sorted(table[lhs], key=lambda rhs: -table[lhs][rhs]):
            order += [symbol for symbol in dict.fromkeys(rhs) if symbol >= 0 and symbol not in met]
            met.update(rhs)
        if lhs not in names:
            names[lhs] = _name(table[lhs], vocabulary, taken)
            taken.add(names[lhs])
    order.sort(key=lambda lhs: lhs != start and _is_class(table[lhs]))
    productions = [
        Production(
            names[lhs], tuple(names[s] if s >= 0 else Terminal(vocabulary[~s]) for s in rhs), uses
        )
        for lhs in order
        for rhs, uses in table[lhs].items()
    ]
    notes = {
        names[lhs]: examples[lhs] for lhs in order if lhs in examples and not _is_class(table[lhs])
    }
    return Grammar.from_productions(productions, names[start], notes=notes)


def tidied(grammar: Grammar) -> Grammar:
    """Each nonterminal's productions in order of use, with probabilities of about three digits."""
    exact = grammar.probabilities
    short = np.array([float(f"{probability:.3g}") for probability in exact])
    order = np.lexsort((-exact, grammar.lhs))
    likeliest = order[np.unique(grammar.lhs[order], return_index=True)[1]]
    # The likeliest takes up the rounding, unless that would change it by much.
    slack = 1 - np.bincount(grammar.lhs, short)[grammar.lhs[likeliest]]
    short[likeliest] = np.round(
        short[likeliest] + slack * (np.abs(slack) < short[likeliest] / 20), 13
    )
    productions = grammar.with_weights(short).productions
    return grammar.with_productions(
        productions[index] for index in np.lexsort((-short, grammar.lhs))
    )


def commonest_yields(forest: CorpusForest, corpus: Corpus) -> dict[int, str]:
    """A few examples of each nonterminal, from its trees over the corpus."""
    yields: dict[int, Counter[tuple[int, ...]]] = defaultdict(Counter)
    tokens, (begins, ends) = corpus.tokens.tolist(), forest.edges()
    for symbol, begin, end in zip(forest.symbols.tolist(), begins.tolist(), ends.tolist()):
        if symbol > ROOT:
            yields[symbol][tuple(tokens[begin:end])] += 1
    space = " " if corpus.kind == "words" else ""

    def shown(words: tuple[int, ...]) -> str:
        text = space.join(corpus.vocabulary[word] for word in words)
        return (
            f'"{text}"' if len(text) <= LONGEST_EXAMPLE else f'"{text[: LONGEST_EXAMPLE - 3]}..."'
        )

    return {
        symbol: "as in "
        + ", ".join(map(shown, nsmallest(EXAMPLES, seen, key=lambda w: (-seen[w], len(w)))))
        for symbol, seen in yields.items()
    }
