"""What small oracles cannot show: long sequences, large grammars, and the engines agreeing."""

import math
from dataclasses import replace
from itertools import product

import nltk
import numpy as np
import pytest
from naive_chart import NaiveChart
from numpy.testing import assert_allclose

from syntagma import chart
from syntagma.base.errors import InputError
from syntagma.base.threads import set_threads
from syntagma.chart.dense.engine import DenseEngine
from syntagma.chart.lanes.empties import VariantEngine
from syntagma.chart.lanes.engine import LaneEngine
from syntagma.chart.parser import parser_for
from syntagma.corpus import Corpus
from syntagma.grammar import dense, format_grammar, load_grammar, mixture, parse_grammar, sample

FOLDING = """S -> L S [0.8] | L [0.2]
L -> 'a' [.2] | 'c' [.2] | 'g' [.2] | 'u' [.2] | 'a' S 'u' | 'u' S 'a' | 'g' S 'c' | 'c' S 'g'"""


def rna(*sequences):
    return Corpus.from_sentences(sequences, kind="rna")


def random_rna(lengths, letters="acgu"):
    random = np.random.default_rng(0)
    return rna(*(random.choice(list(letters), size).tolist() for size in lengths))


def general(grammar):
    """The same grammar, with an unused unary cycle that only the sparse engine can run."""
    slow = replace(
        grammar,
        nonterminals=(*grammar.nonterminals, "UNUSED"),
        lhs=np.append(grammar.lhs, len(grammar.nonterminals)).astype(np.int32),
        offsets=np.append(grammar.offsets, grammar.offsets[-1] + 1),
        symbols=np.append(grammar.symbols, len(grammar.nonterminals)).astype(np.int32),
        probabilities=np.append(grammar.probabilities, 1.0),
    )
    assert parser_for(slow).fast is None and parser_for(slow).lanes is None
    return slow


def assert_engines_agree(grammar, corpus, engine, contexts=False):
    assert isinstance(parser_for(grammar).fast, engine)
    corpus = replace(corpus, weights=np.linspace(0.5, 2, len(corpus)))
    fast, slow = (chart.expected_counts(g, corpus, contexts) for g in (grammar, general(grammar)))
    assert_allclose([fast.bits, chart.score(grammar, corpus)], [slow.bits] * 2, rtol=1e-12)
    assert_allclose(fast.productions, slow.productions[:-1], rtol=1e-9, atol=1e-200)
    if contexts:
        assert_allclose(fast.contexts.toarray(), slow.contexts.toarray()[:-1, :-1], rtol=1e-9)


@pytest.fixture(scope="module")
def terminator():
    return load_grammar("terminator-2001")


@pytest.mark.parametrize("letters", ["acgu", "acgu" * 12 + "nry"])
def test_lanes_equal_the_sparse_engine(terminator, letters):
    corpus = random_rna([0, 10, 27, *range(28, 44), *[33] * 19], letters)
    assert_engines_agree(terminator, corpus, LaneEngine, contexts=True)


def test_lanes_equal_the_sparse_engine_where_plain_doubles_underflow():
    grammar, corpus = parse_grammar(FOLDING), random_rna([440, 560])
    assert chart.score(grammar, corpus)[1] < -1100
    assert_engines_agree(grammar, corpus, LaneEngine)


@pytest.mark.parametrize(
    "rules",
    [
        "S -> 'a' S 'u' | 'g' S 'c' | 'a' S | 'g' S | S 'c' | S 'u' | S S | ",
        "S -> F 'g' H 'c' F | F\nH -> 'g' H 'c' | F F\nF -> B F | \nB -> 'a' | 'c' | 'g' | 'u'",
    ],
)
def test_empty_rules_run_on_the_lanes(rules):
    grammar, corpus = parse_grammar(rules), random_rna([0, 1, 2, 9, 9, 30], "acguacgun")
    assert_engines_agree(grammar, corpus, VariantEngine, contexts=True)
    fast, slow = (chart.best_spans(g, corpus, 12).bits for g in (grammar, general(grammar)))
    assert_allclose(fast, slow, atol=1e-4)


@pytest.mark.parametrize("size", [8, 10, 17])
def test_the_dense_engine_equals_the_sparse_one(size):
    grammar = dense("acgu", size, seed=size)
    kept = np.random.default_rng(0).random(len(grammar)) < 0.7
    grammar = grammar.with_weights(grammar.probabilities * kept)
    assert_engines_agree(grammar, random_rna([0, 1, 2, 3, 12, 7, 7], "acgunx"), DenseEngine)


def test_the_dense_engine_equals_the_oracle():
    grammar, words = dense("abc", 8, seed=1), list("abca")
    counts = chart.expected_counts(grammar, Corpus.from_sentences([words]), contexts=True)
    productions, contexts = NaiveChart(grammar, words).counts()
    assert_allclose(counts.productions, productions, rtol=1e-9)
    assert_allclose(counts.contexts.toarray(), contexts, rtol=1e-9)


@pytest.mark.parametrize("size", [1, 3])
def test_the_dense_engine_takes_small_grammars_of_many_words(size):
    grammar = dense([f"w{k}" for k in range(40)], size, seed=0)
    corpus = Corpus.from_sentences(["w1", "w2 w3", "w4 w0 w39 w4 w7 w8"])
    assert_engines_agree(grammar, corpus, DenseEngine)


def test_the_dense_engine_survives_rare_rules():
    grammar = dense("ab", 8, seed=0)
    rare = np.where(np.diff(grammar.offsets) == 2, 1e-30, 1.0)
    grammar = grammar.with_weights(grammar.probabilities * rare)
    assert_engines_agree(grammar, Corpus.from_sentences(["a b " * 10, "a b"]), DenseEngine)


@pytest.mark.parametrize("length", [100, 1200])
def test_spans_of_very_uneven_probability(length):
    grammar = parse_grammar(
        """S -> RARE 'b' [0.5] | COMMON 'c' [0.5]
        RARE -> 'a' RARE [1e-6] | 'a' [0.333333] | 'b' [0.333333] | 'c' [0.333333]
        COMMON -> 'a' COMMON [0.97] | 'a' [0.01] | 'b' [0.01] | 'c' [0.01]"""
    )
    corpus = Corpus.from_sentences(["a " * length + "b"])
    bits = -1 + (length - 1) * math.log2(1e-6) + math.log2(0.333333)
    counts = chart.expected_counts(grammar, corpus)
    assert counts.bits[0] == pytest.approx(bits, rel=1e-12)
    assert counts.productions == pytest.approx([1, 0, length - 1, 1, 0, 0, 0, 0, 0, 0])
    ((tree, best),) = chart.viterbi(grammar, corpus)
    assert best == pytest.approx(bits, rel=1e-12)
    assert tree.penn() == "(S" + " (RARE a" * length + ")" * length + " b)"


def test_a_best_subsequence_far_below_the_range_of_doubles():
    grammar = parse_grammar("S -> 'b' A 'b'\nA -> 'a' A [1e-9] | 'a' [1]")
    found = chart.best_subsequence(
        grammar, Corpus.from_sentences(["a b " + "a " * 51 + "b"]), False
    )
    assert (found.start[0], found.end[0]) == (1, 54)
    assert found.bits[0] == pytest.approx(50 * math.log2(1e-9))


def test_a_score_is_the_same_alone_and_in_a_batch(terminator):
    corpus = random_rna([*range(25, 60), *[40] * 20])
    for grammar in (terminator, general(terminator), dense("acgu", 8, 0)):
        alone = [chart.score(grammar, corpus.take([k]))[0] for k in range(0, len(corpus), 5)]
        assert chart.score(grammar, corpus)[::5].tolist() == alone


def test_counts_are_the_same_at_any_number_of_threads(terminator):
    corpus, counts = random_rna([40, 50] * 1200), []
    for threads in (1, 3):
        set_threads(threads)
        counts.append(chart.expected_counts(terminator, corpus).productions.tolist())
    assert counts[0] == counts[1]


def test_an_ambiguity_code_sums_over_its_bases(terminator):
    left, right = "aaaaaaaagccgc", "uucggcgguuuuuuuu"
    each = chart.score(terminator, rna(*(left + x + y + right for x, y in product("acgu", "ag"))))
    assert 2 ** chart.score(terminator, rna(left + "nr" + right)) == pytest.approx(
        (2**each).sum(), 1e-9, 0
    )


def test_best_spans_of_a_long_sequence_against_a_background_by_position(terminator):
    corpus = random_rna([700, 0, 20, 45, 46], "acgu" * 20 + "n")
    chance = np.random.default_rng(1).uniform(0.15, 0.35, len(corpus.tokens))
    fast, slow = (
        chart.best_spans(g, corpus, 40, chance) for g in (terminator, general(terminator))
    )
    assert_allclose(fast.bits, slow.bits, atol=1e-4)
    assert (fast.lengths == slow.lengths).all()
    for start in (0, 490, 511, 512, 665, 690):
        ends = np.arange(start + 1, min(start + 40, 700) + 1)
        parts = corpus.take([0] * len(ends)).slices(np.full(len(ends), start), ends)
        odds = chart.score(terminator, parts) - np.log2(chance[start : ends[-1]]).cumsum()
        assert slow.bits[start] == pytest.approx(odds.max())
        assert slow.lengths[start] == (odds.argmax() + 1 if odds.max() > -np.inf else 0)


def test_best_spans_too_good_for_single_precision():
    grammar = parse_grammar("S -> 'a' S [0.99] | 'c' [0.004] | 'g' [0.003] | 'u' [0.003]")
    found = chart.best_spans(grammar, rna("a" * 99 + "c"), 100)
    assert found.bits[0] == pytest.approx(200 + 99 * math.log2(0.99) + math.log2(0.004))


def test_parse_counts_are_exact_however_large():
    corpus = Corpus.from_sentences(["a " * n for n in (1, 5, 31, 32, 33, 150)])
    catalan = [math.comb(2 * n - 2, n - 1) // n for n in corpus.lengths.tolist()]
    assert chart.count_parses(parse_grammar("S -> S S | 'a'"), corpus) == catalan
    doubled = parse_grammar("S -> S S | 'a' E\nE -> F |\nF ->")
    assert chart.count_parses(doubled, corpus) == [
        c << n for c, n in zip(catalan, corpus.lengths.tolist())
    ]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("name", "size"), [("atis.cfg", 98), ("commandtalk.cfg.gz", 162)])
def test_published_parse_counts(dataset, name, size):
    folder = dataset("large_grammars")
    lines = (folder / f"{name.split('.')[0]}_sentences.txt").read_text().splitlines()
    rows = [line.split() for line in lines if line[:1].isdigit()]
    corpus = Corpus.from_sentences([row[2:] for row in rows])
    assert len(rows) == size
    assert chart.count_parses(load_grammar(folder / name), corpus) == [int(row[0]) for row in rows]


@pytest.mark.filterwarnings("ignore")
def test_nltk_gives_a_grammar_we_write_the_same_viterbi_probabilities():
    teacher = mixture([load_grammar("english"), load_grammar("arith")])
    corpus = sample(teacher, 25, seed=0, max_length=12)
    grammar = chart.train(teacher, corpus, iterations=2, pseudocount=0.1).grammar
    parser = nltk.ViterbiParser(nltk.PCFG.fromstring(format_grammar(grammar)))
    theirs = [next(parser.parse(words)).logprob() for words in corpus.sentences()]
    assert_allclose([bits for _, bits in chart.viterbi(grammar, corpus)], theirs, rtol=1e-9)


def test_training_converges_on_the_maximum():
    grammar = parse_grammar("S -> A A\nA -> 'a' | 'a' 'a' | 'b'")
    corpus = Corpus.from_sentences(["a a", "a a a", "b b"], weights=[2, 1.5, 1])
    trained, history = chart.train(grammar, corpus)
    assert trained.probabilities == pytest.approx([1, 5.5 / 9, 1.5 / 9, 2 / 9])
    assert len(history) == 3


def test_an_empty_corpus(terminator):
    corpus = rna()
    assert (
        len(chart.score(terminator, corpus))
        == len(chart.best_subsequence(terminator, corpus).bits)
        == 0
    )
    assert chart.count_parses(terminator, corpus) == list(chart.viterbi(terminator, corpus)) == []
    assert not chart.expected_counts(terminator, corpus, contexts=True).productions.any()
    with pytest.raises(InputError, match="no sequences"):
        chart.train(terminator, corpus)
