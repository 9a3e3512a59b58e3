"""Compiling what a search needs after its first moves, while those are compiled elsewhere."""

from syntagma import chart
from syntagma.corpus import Corpus
from syntagma.grammar import parse_grammar, sample
from syntagma.induce.rules.search import Search
from syntagma.induce.rules.starting.starts import sentences


def warm_up() -> None:
    corpus = Corpus.from_sentences(["a b", "a a b b"])
    Search(corpus, seed=0).describe(rules := sentences(corpus)).parse(corpus, rules.start)
    chart.count_parses(grammar := parse_grammar("S -> 'a' S 'b' | 'a' 'b'"), corpus)
    sample(grammar, 1)
    chart.expected_counts(grammar, corpus)
