"""Posteriors, span weights and known pairs against the naive chart."""

import itertools
import math
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
from naive_chart import NaiveChart, founds, pairs_made
from numpy.testing import assert_allclose
from test_chart_oracles import case

from syntagma import chart
from syntagma.chart.accuracy import accurate_structure
from syntagma.chart.accuracy_kernels import best_brackets
from syntagma.chart.agreement import nested
from syntagma.chart.reading import dot_bracket
from syntagma.corpus import Corpus
from syntagma.corpus.corpus import UNKNOWN, UNPAIRED
from syntagma.corpus.pairs import partners_in
from syntagma.grammar import parse_grammar


@pytest.fixture(params=list(itertools.product(["any", "plain"], range(12))), ids=str)
def example(request):
    return case(*request.param)


def close(found, expected):
    assert_allclose(found, expected, rtol=1e-9, atol=1e-13)


def uses_of_equations(naive):
    outside, total = naive.outside(), naive.inside[naive.root]
    for (i, j), equations in naive.equations.items():
        for _, rule, parts in equations:
            below = rule.probability * math.prod(naive.inside[part[1:]] for part in parts)
            yield i, j, rule, parts, outside[rule.lhs, i, j] * below / total


def test_span_and_pair_posteriors(example):
    grammar, corpus, charts = example
    found = zip(chart.span_posteriors(grammar, corpus), chart.pair_posteriors(grammar, corpus))
    for naive, (spans, pairs) in zip(charts, found, strict=True):
        if not naive.length or not naive.inside[naive.root]:
            assert spans is None and pairs is None
            continue
        size = naive.length
        expected_spans, expected_pairs = np.zeros((size + 1, size + 1)), np.zeros((size, size))
        for i, j, rule, parts, uses in uses_of_equations(naive):
            expected_spans[i, j] += uses * founds(parts, i, j)
            for pair in pairs_made(rule, i, j):
                expected_pairs[pair] += uses
        close(spans.spans, expected_spans)
        close(pairs, expected_pairs)
        assert spans.spans[0, -1] == pytest.approx(1) and spans.spans.max() < 1 + 1e-9


def assert_counts(grammar, corpus, guide, factor):
    """`factor(index, rule, parts, i, j)` is what the guide should multiply an equation by."""
    charts = [
        NaiveChart(grammar, words, lambda *equation, k=k: factor(k, *equation))
        for k, words in enumerate(corpus.sentences())
    ]
    found = chart.expected_counts(grammar, corpus, contexts=True, guide=guide)
    close(np.exp2(found.bits), [naive.inside[naive.root] for naive in charts])
    productions, contexts = zip(*(naive.counts() for naive in charts))
    close(found.productions, np.tensordot(corpus.weights, productions, 1))
    close(found.contexts.toarray(), np.tensordot(corpus.weights, contexts, 1))


def test_span_weights(example):
    grammar, corpus, _ = example
    random = np.random.default_rng(0)
    weights = [random.choice([0, 0.3, 1, 2.5], (n + 1, n + 1)) for n in corpus.lengths]
    for matrix in weights:
        matrix[0, -1] = 0.7

    def factor(index, rule, parts, i, j):
        return weights[index][i, j] if founds(parts, i, j) else 1.0

    assert_counts(grammar, corpus, chart.Guide(span_weights=weights.__getitem__), factor)


@pytest.mark.parametrize("rest", [UNPAIRED, UNKNOWN])
def test_known_pairs(example, rest):
    grammar, corpus, _ = example
    known = [np.full(length, rest, np.int32) for length in corpus.lengths]
    known[0][[0, 2]], known[2][[1, 4]], known[5][[0, 1, 2, 3]] = (2, 0), (4, 1), (3, 2, 1, 0)
    known[6][1] = UNPAIRED

    def factor(index, rule, parts, i, j):
        partners, pairs = known[index], pairs_made(rule, i, j)
        below = {k for _, _, start, end in parts for k in range(start, end)}
        alone = set(range(i, j)) - below - {k for pair in pairs for k in pair}
        return all(partners[k] < 0 for k in alone) and all(
            partners[a] == b or partners[a] == partners[b] == UNKNOWN for a, b in pairs
        )

    assert_counts(grammar, corpus, chart.Guide(partners=np.concatenate(known)), factor)


def binary_trees(start, end):
    if end - start == 1:
        return [[(start, end)]]
    return [
        [(start, end), *left, *right]
        for split in range(start + 1, end)
        for left in binary_trees(start, split)
        for right in binary_trees(split, end)
    ]


def structures(start, end):
    if start >= end:
        return [[]]
    return structures(start + 1, end) + [
        [(start, j), *inner, *rest]
        for j in range(start + 4, end)
        for inner in structures(start + 1, j)
        for rest in structures(j + 1, end)
    ]


@pytest.mark.parametrize("seed", range(5))
def test_the_best_tree_and_structure_beat_every_other(seed):
    random = np.random.default_rng(seed)
    gains = random.random((8, 8))
    best = max(binary_trees(0, 7), key=lambda spans: sum(gains[span] for span in spans))
    assert set(zip(*best_brackets(gains).nonzero())) == set(best)

    pairs = np.triu(random.random((13, 13)) ** 6, 1) / 2
    alone = 1 - pairs.sum(axis=0) - pairs.sum(axis=1)

    def bases_right(structure):
        paired = [k for pair in structure for k in pair]
        return 2 * sum(pairs[pair] for pair in structure) + np.delete(alone, paired).sum()

    found = [(i, j) for i, j in enumerate(accurate_structure(pairs).tolist()) if j > i]
    assert found == sorted(max(structures(0, 13), key=bases_right))


def trees(text, *sentences, **labels):
    grammar = replace(parse_grammar(text), labels=labels)
    return [str(tree) for tree in chart.accurate_trees(grammar, Corpus.from_sentences(sentences))]


def test_the_accurate_tree_pools_parses_that_share_a_bracket():
    text = """S -> A 'c' [0.4] | 'a' B [0.35] | 'a' C [0.25]
              A -> 'a' 'b' \n B -> 'b' 'c' \n C -> 'b' 'c'"""
    assert trees(text, "a b c", "c") == ["(S a (B b c))", "None"]
    assert trees(text, "a b c", B="", C="") == ["(S a b c)"]


def test_an_unambiguous_sentence_gets_its_own_tree():
    text = "S -> NP VP \n NP -> N \n N -> 'dogs' \n VP -> V 'at' NP \n V -> 'bark'"
    assert trees(text, "dogs bark at dogs") == ["(S (NP (N dogs)) (VP (V bark) at (NP (N dogs))))"]


def test_posterior_structures_have_no_short_loop(cli, tmp_path):
    (grammar := tmp_path / "g").write_text("S -> 'g' S 'c' [0.9] | 'a' [0.1]")
    (bases := tmp_path / "b").write_text(">x\nGGGACCC\n")
    assert cli("parse", "--dot-bracket", grammar, bases).out.endswith("(((.)))\n")
    assert cli("parse", "--dot-bracket", "--posterior", grammar, bases).out.endswith("((...))\n")


@pytest.mark.parametrize("flags", [[], ["--posterior"]])
def test_a_local_parse_keeps_its_flanks(cli, tmp_path, flags):
    (grammar := tmp_path / "g").write_text("S -> 'g' S 'c' [0.5] | 'a' 'a' 'u' [0.5]")
    (bases := tmp_path / "b").write_text(">x\nUUGGAAUCCA\n>none\nCCCC\n")
    folded = cli("parse", "--local", "--dot-bracket", *flags, grammar, bases)
    assert folded.out == ">x\nUUGGAAUCCA\n..((...)).\n>none\nCCCC\n\n"
    assert cli("parse", "--local", *flags, grammar, bases).out == (
        "(SEQUENCE u u (S g (S g (S a a u) c) c) a)\n()\n"
    )


def test_a_local_grammar_over_whole_sequences_gets_a_warning(cli, inputs):
    assert "pass --local" in cli("parse", "terminator", inputs / "hairpins.fa").err
    assert "pass --local" not in cli("parse", "--local", "terminator", inputs / "hairpins.fa").err


def test_long_sequences_have_the_same_posteriors_on_both_engines():
    from syntagma.chart.encoding import encode
    from syntagma.chart.parser import parser_for

    grammar = parse_grammar(
        "S -> L S | L\nL -> 'a' | 'c' | 'g' | 'u' | 'g' S 'c' | 'c' S 'g' | 'a' S 'u' | 'u' S 'a'"
    )
    corpus = Corpus.from_sentences([np.random.default_rng(0).choice(list("acgu"), 150)])
    parser, sums = parser_for(grammar), []
    for engine in (parser.fast, parser.sparse):
        found = engine.constituents(encode(grammar, corpus), np.arange(2))
        sums.append(defaultdict(float, zip(zip(*found[:3]), found.uses)))
    close([sums[0][key] for key in sums[1]], list(sums[1].values()))


def test_untying_a_pseudoknot_keeps_the_short_hairpins_beside_it():
    assert dot_bracket(nested(partners_in("(..)(())((..[..))..]"))) == "(..)(())((.....))..."
