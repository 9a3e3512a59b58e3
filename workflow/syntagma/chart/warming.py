"""Compiling the kernels ahead of their use, so that parallel jobs do not each do it."""

from syntagma.chart.scoring import count_parses
from syntagma.chart.subsequences import best_subsequence
from syntagma.chart.training import expected_counts
from syntagma.corpus import Corpus
from syntagma.grammar import parse_grammar


def warm_up() -> None:
    """Compile, or load from the cache, the kernels that most runs use."""
    grammar = parse_grammar("S -> 'a' S 'b' | 'a' 'b'")
    corpus = Corpus.from_sentences(["a a b b"])
    count_parses(grammar, corpus)
    expected_counts(grammar, corpus, contexts=True)
    best_subsequence(grammar, corpus)
