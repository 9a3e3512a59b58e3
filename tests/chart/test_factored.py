"""The factored engine against the sparse one, and its training kernels against the engine."""

import numpy as np
import pytest

from syntagma import chart
from syntagma.chart.encoding import encode
from syntagma.chart.factored.engine import FactoredEngine
from syntagma.chart.factored.shape import factored_shape
from syntagma.chart.factored.sums import FactoredSums, Matrices, batch_of, wide_spans
from syntagma.chart.parser import parser_for
from syntagma.chart.rules import Rules
from syntagma.corpus import Corpus
from syntagma.grammar import load_grammar, parse_grammar

WORDS = list("abcdef")


def random_grammar(seed, phrases=11, classes=5):
    """Each slot lacks a fifth of its rules, and each class a third of the words."""
    random, lines = np.random.default_rng(seed), []
    children = [f"P{k}" for k in range(phrases)] + [f"C{k}" for k in range(classes)]

    def rule(lhs, options, share):
        kept = random.permutation(options)[: round(share * len(options))]
        weights = random.dirichlet(np.ones(len(kept)))
        lines.append(f"{lhs} -> " + " | ".join(f"{k} [{w}]" for k, w in zip(kept, weights)))

    rule("S", children, 0.8)
    for k in range(phrases):
        lines.append(f"P{k} -> L{k} R{k} [1.0]")
        rule(f"L{k}", children, 0.8)
        rule(f"R{k}", children, 0.8)
    for k in range(classes):
        rule(f"C{k}", [f"'{word}'" for word in WORDS], 2 / 3)
    return parse_grammar("\n".join(lines), partial=True)


def random_corpus(seed, lengths):
    random = np.random.default_rng(seed)
    return Corpus.from_sentences([list(map(str, random.choice(WORDS, n))) for n in lengths])


@pytest.mark.parametrize("seed", range(4))
def test_sums_and_best_trees_equal_the_sparse_engines(seed):
    grammar, corpus = random_grammar(seed), random_corpus(seed, [1, 2, 3, 5, 9, 17])
    parser, text = parser_for(grammar), encode(grammar, corpus)
    assert isinstance(parser.fast, FactoredEngine)
    (bits, counts), (true_bits, true_counts) = parser.fast.expect(text), parser.sparse.expect(text)
    assert np.isfinite(true_bits).sum() >= 4
    assert np.nan_to_num(bits, nan=-np.inf) == pytest.approx(true_bits, rel=1e-9)
    assert counts == pytest.approx(true_counts, abs=1e-9)
    best = [bits for _, bits in parser.sparse.derivations(text)]
    for (tree, found), expected in zip(chart.viterbi(grammar, corpus), best, strict=True):
        assert found == pytest.approx(expected)
        if tree:
            rules = [node.production for node, _, _ in tree.spans()]
            assert np.log2(grammar.probabilities[rules]).sum() == pytest.approx(expected)


@pytest.mark.parametrize("length", [1, 2, 7])
def test_constituents_equal_the_sparse_engines(length):
    grammar = random_grammar(0)
    parser, text = parser_for(grammar), encode(grammar, random_corpus(0, [length]))
    everything = np.arange(len(grammar.nonterminals))
    tables = np.zeros((2, length + 1, length + 1, len(everything)))
    for table, engine in zip(tables, (parser.fast, parser.sparse)):
        found = engine.constituents(text, everything)
        np.add.at(table, (found.starts, found.ends, found.nonterminals), found.uses)
    assert tables[0] == pytest.approx(tables[1], abs=1e-9)


def test_other_grammars_are_not_taken_for_factored():
    assert all(factored_shape(Rules.of(load_grammar(n))) is None for n in ("english", "dyck1"))


def sums_of(grammar, corpus, dtype):
    """With a symbol for each position of the corpus's one sentence."""
    matrices = parser_for(grammar).fast.matrices(encode(grammar, corpus), corpus.tokens)[0]
    return FactoredSums(Matrices._make(table.astype(dtype) for table in matrices))


def test_single_precision_survives_a_long_sentence():
    grammar, corpus = random_grammar(0), random_corpus(0, [150])
    sums = sums_of(grammar, corpus, np.float32)
    found = sums.findings(1, 150 * 149 // 2)
    sums.run(batch_of(np.arange(150)[None]), found)
    assert found.bits[0] < -300
    assert found.bits == pytest.approx(chart.score(grammar, corpus), rel=1e-5)
    assert found.posteriors.sum() == pytest.approx(149, rel=1e-3)


def test_a_known_tree_counts_as_the_chart_does_when_other_spans_weigh_nothing():
    sums = sums_of(random_grammar(0), random_corpus(0, [5]), np.float32)
    spans = {(0, 2), (3, 5), (2, 5), (0, 5)}
    weights = np.array([span in spans for span in zip(*wide_spans(5))], np.float32)
    found = sums.findings(1, slopes=True)
    sums.run(batch_of(np.arange(5)[None]), found, np.maximum(weights, np.float32(1e-9)))
    nodes = np.array([[~0, ~1, 0], [~3, ~4, 0], [~2, 1, 0], [3, 1, 0]], np.int32)
    known = sums.of_trees([nodes], np.ones((1, sums.tables.size), np.float32))
    for ours, theirs, table in zip(sums.slopes(known), sums.slopes(found), sums.matrices):
        assert (ours * table).sum() > 0.99
        assert ours * table == pytest.approx(theirs * table, abs=1e-4)
