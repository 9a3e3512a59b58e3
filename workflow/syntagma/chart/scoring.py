"""Each sequence's probability, number of parses and best tree."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats
from syntagma.chart.encoding import check_lengths, encode, naming_records
from syntagma.chart.latent.choice import latent_engine
from syntagma.chart.parser import parser_for
from syntagma.corpus import Corpus
from syntagma.corpus.tree import Tree
from syntagma.grammar import Grammar


class Parse(NamedTuple):
    """The most probable tree and its log2 probability; None and -inf if there is no parse."""

    tree: Tree | None
    bits: float


def score(grammar: Grammar, corpus: Corpus) -> Floats:
    """The log2 probability of each sequence, summed over its parses; -inf if it has none."""
    check_lengths(corpus)
    with naming_records(corpus):
        engine = latent_engine(grammar) or parser_for(grammar)
        return engine.bits(encode(grammar, corpus), "scoring")


def accepts(grammar: Grammar, corpus: Corpus) -> Bools:
    return score(grammar, corpus) > -np.inf


def count_parses(grammar: Grammar, corpus: Corpus) -> list[int | float]:
    """The exact number of trees over each sequence: an int, or inf."""
    check_lengths(corpus)
    parser = parser_for(grammar)
    with naming_records(corpus):
        return list(
            parser.in_order(parser.sparse.parse_counts, encode(grammar, corpus), "counting")
        )


def viterbi(grammar: Grammar, corpus: Corpus, hide: bool = False) -> Iterator[Parse]:
    """The best parse of each sequence, in order. The leaves are the sequence's own tokens.

    With `hide`, the trees are relabelled by the grammar's labels.
    """
    check_lengths(corpus)
    return _parses(grammar, corpus, hide)


def _parses(grammar: Grammar, corpus: Corpus, hide: bool) -> Iterator[Parse]:
    builder, engine = TreeBuilder(grammar, hide), latent_engine(grammar) or parser_for(grammar)
    with naming_records(corpus):
        for index, (rules, bits) in enumerate(engine.derivations(encode(grammar, corpus))):
            yield Parse(builder.build(rules, corpus.sentence(index)) if rules else None, bits)


class TreeBuilder:
    """With `hide`, its trees are those of `Tree.relabelled`, without building each one twice."""

    def __init__(self, grammar: Grammar, hide: bool = False) -> None:
        self.grammar, self.labels = grammar, grammar.labels if hide else {}
        self.productions = np.flatnonzero(grammar.probabilities > 0)
        self.shapes: dict[int, tuple[str, list[int], int]] = {}

    def _shape(self, rule: int) -> tuple[str, list[int], int]:
        """A rule's label, its symbols and its production."""
        if rule not in self.shapes:
            grammar, production = self.grammar, int(self.productions[rule])
            symbols = grammar.symbols[grammar.offsets[production] : grammar.offsets[production + 1]]
            label = grammar.nonterminals[grammar.lhs[production]]
            self.shapes[rule] = self.labels.get(label, label), symbols.tolist(), production
        return self.shapes[rule]

    def build(self, rules: list[int], words: tuple[str, ...]) -> Tree:
        """The tree of a leftmost derivation."""
        unused, unread = iter(rules), iter(words)
        label, symbols, production = self._shape(next(unused))
        pending = iter(symbols)
        children: list[Tree | str] = []
        ancestors: list[tuple[str, Iterator[int], int, list[Tree | str]]] = []
        while True:
            symbol = next(pending, None)
            if symbol is None:
                shown = [Tree(label, tuple(children), production)] if label else children
                if not ancestors:
                    break
                label, pending, production, children = ancestors.pop()
                children.extend(shown)
            elif symbol < 0:
                children.append(next(unread))
            else:
                ancestors.append((label, pending, production, children))
                label, symbols, production = self._shape(next(unused))
                pending, children = iter(symbols), []
        if len(shown) == 1 and isinstance(shown[0], Tree):
            return shown[0]
        return Tree(self.grammar.start_symbol, tuple(shown), production)
