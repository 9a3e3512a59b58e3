"""The engines against the naive chart, on random grammars of every kind."""

import math
from dataclasses import replace
from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest
from naive_chart import NaiveChart
from numpy.testing import assert_allclose

from syntagma import chart
from syntagma.chart.encoding import encode
from syntagma.chart.parser import parser_for
from syntagma.corpus import Corpus
from syntagma.corpus.tree import Tree
from syntagma.grammar import Grammar, Production, Terminal

WORDS = [Terminal(word) for word in "abc"]


def random_grammar(random, kind):
    """ "plain" has no empty rule or unary cycle; "any" has them, and undefined and unused names."""
    names = ["S", "A", "B", "C"][: random.integers(2, 5)]
    symbols = [*names, *WORDS, *WORDS, *(["UNDEFINED"] if kind == "any" else [])]
    rules = []
    for rank, name in enumerate(names):
        rules += [Production(name, (word,), random.uniform(1, 2)) for word in WORDS[rank % 2 :]]
        for _ in range(random.integers(2, 7)):
            size = random.choice([0, 1, 1, 2, 2, 3, 4] if kind == "any" else [1, 2, 2, 3, 3, 4])
            rhs = tuple(symbols[k] for k in random.integers(len(symbols), size=size))
            if kind == "any" or rhs not in [(earlier,) for earlier in names[: rank + 1]]:
                rules.append(Production(name, rhs, random.random() * (random.random() > 0.1)))
        if random.random() < 0.5:
            core = names[random.integers(len(names))]
            for left, right in product([(), *zip(WORDS)], repeat=2):
                if (left or right) and random.random() < 0.7:
                    rules.append(Production(name, (*left, core, *right), random.random() / 4))
    return Grammar.from_productions([rules[k] for k in random.permutation(len(rules))], "S")


@cache
def case(kind, seed):
    random = np.random.default_rng(seed)
    grammar = random_grammar(random, kind)
    sentences = [random.choice(list("abc"), size).tolist() for size in (3, 0, 5, 1, 2, 4, 3)]
    sentences.append(["a", "unknown", "b"])
    corpus = Corpus.from_sentences(sentences, weights=random.uniform(0.5, 3, len(sentences)))
    return grammar, corpus, [NaiveChart(grammar, words) for words in sentences]


@pytest.fixture(params=list(product(["any", "plain"], range(20))), ids=str)
def example(request):
    return case(*request.param)


def close(found, expected):
    assert_allclose(found, expected, rtol=1e-9, atol=1e-300)


def test_scores(example):
    grammar, corpus, naive = example
    close(2 ** chart.score(grammar, corpus), [n.inside[n.root] for n in naive])


def test_inside_and_outside_charts(example):
    grammar, corpus, naive = example
    for index in (0, 1, 5, 7):
        oracle = naive[index]
        close(2 ** chart.inside(grammar, corpus, index), oracle.table(oracle.inside))
        close(2 ** chart.outside(grammar, corpus, index), oracle.table(oracle.outside()))


def test_expected_counts(example):
    grammar, corpus, naive = example
    productions, contexts = zip(*(n.counts() for n in naive))
    counts = chart.expected_counts(grammar, corpus, contexts=True)
    close(counts.productions, corpus.weights @ np.array(productions))
    close(counts.contexts.toarray(), np.tensordot(corpus.weights, np.array(contexts), 1))
    close(2**counts.bits, [n.inside[n.root] for n in naive])


def test_the_sparse_engine_alone(example):
    grammar, corpus, naive = example
    bits, counts = parser_for(grammar).sparse.expect(encode(grammar, corpus))
    close(2**bits, [n.inside[n.root] for n in naive])
    close(counts, (corpus.weights @ [n.counts()[0] for n in naive])[grammar.probabilities > 0])


def test_parse_counts(example):
    grammar, corpus, naive = example
    assert chart.count_parses(grammar, corpus) == [n.parses() for n in naive]


def test_viterbi_trees_are_the_best_and_follow_the_grammar(example):
    grammar, corpus, naive = example
    for words, oracle, (tree, bits) in zip(
        corpus.sentences(), naive, chart.viterbi(grammar, corpus)
    ):
        best = oracle.solve(max)[oracle.root]
        close(2**bits, best)
        assert (tree is None) == (best == 0)
        if tree is not None:
            assert (tree.label, tuple(tree.leaves())) == ("S", words)
            nodes = [node for node in tree.walk() if isinstance(node, Tree)]
            rules = [grammar.productions[node.production] for node in nodes]
            close(math.prod(rule.probability for rule in rules), best)
            for node, rule in zip(nodes, rules):
                rhs = tuple(Terminal(c) if type(c) is str else c.label for c in node.children)
                assert (node.label, rhs) == rule[:2]


@pytest.mark.parametrize("log_odds", [False, True])
def test_best_subsequence(example, log_odds):
    grammar, corpus, naive = example
    background = {"a": 0.7, "b": 0.2, "c": 0.1}
    found = chart.best_subsequence(grammar, corpus, log_odds, background)
    for words, oracle, start, end, bits in zip(corpus.sentences(), naive, *found):
        chance = [background.get(word, 1) if log_odds else 1 for word in words]
        odds = {
            (i, j): oracle.inside["S", i, j] / math.prod(chance[i:j]) if i < j else 0
            for i, j in oracle.equations
        }
        close([2**bits, odds[start, end]], max(odds.values()))


def test_likelihood_never_falls(example):
    grammar, corpus, _ = example
    trained, history = chart.train(grammar, corpus, iterations=6, quiet=True)
    assert len(history) == 7
    assert all(after >= before - 1e-9 for before, after in pairwise(history))
    parsed = chart.accepts(grammar, corpus)
    close(history[-1], chart.score(trained, corpus)[parsed] @ corpus.weights[parsed])


@pytest.mark.parametrize("seed", range(12))
def test_trees_built_with_hidden_symbols_equal_relabelled_ones(seed):
    grammar, corpus, _ = case("any", seed)
    choices = np.random.default_rng(seed).choice(["", "X"], len(grammar.nonterminals)).tolist()
    grammar = replace(grammar, labels=dict(zip(grammar.nonterminals, choices)))
    expected = [
        tree and tree.relabelled(grammar.labels) for tree, _ in chart.viterbi(grammar, corpus)
    ]
    assert [tree for tree, _ in chart.viterbi(grammar, corpus, hide=True)] == expected
