import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from syntagma import chart
from syntagma.adios import AdiosSettings, distil, learn, learn_cohort, learner, to_grammar
from syntagma.adios.inventory import unit_table
from syntagma.adios.state import empty_graph
from syntagma.base.errors import InputError
from syntagma.base.threads import set_threads
from syntagma.corpus import Corpus
from syntagma.evaluate.teacher import compare
from syntagma.grammar import format_grammar, load_grammar, sample

FRAMES = [f"{a} {x} {b}" for a, b in ("AB", "CD") for x in "xyz"] * 10

SETTINGS = st.builds(
    AdiosSettings,
    eta=st.sampled_from([0.6, 1.0]),
    alpha=st.sampled_from([0.1, 1.0]),
    window=st.integers(3, 7),
    omega=st.sampled_from([0.3, 1.0]),
    mode=st.sampled_from("AB"),
    procedure=st.sampled_from(["tuned", "thesis"]),
    two_stage=st.booleans(),
    recursion=st.booleans(),
)


def accepted(model, *sentences):
    return chart.accepts(to_grammar(model), Corpus.from_sentences(sentences)).tolist()


@settings(max_examples=120)
@given(st.lists(st.text("abcS", max_size=9), min_size=1, max_size=40).filter(any), SETTINGS)
def test_every_training_sentence_is_accepted(texts, chosen):
    corpus = Corpus.from_sentences(texts * 2, kind="letters")
    assert chart.accepts(to_grammar(learn(corpus, chosen, seed=0)), corpus).all()


def test_ta1_is_learned():
    teacher, scores = load_grammar("ta1"), []
    for seed in range(10):
        corpus = sample(teacher, 200, seed)
        scores.append(compare(to_grammar(learn(corpus)), teacher, corpus, seed, n=200).f1)
    assert np.mean(scores) > 0.5


def test_a_class_holds_only_in_its_frame():
    model = learn(Corpus.from_sentences(FRAMES))
    assert accepted(model, "A z B", "A x D", "x") == [True, False, False]
    table = unit_table(model).set_index("unit")
    assert table["parts"].to_dict() == {
        "E1": "'x' | 'y' | 'z'",
        "P2": "'A' E1 'B'",
        "P3": "'C' E1 'D'",
    }
    assert table.loc["P2", ["count", "on_paths", "seen", "derivations"]].tolist() == [30, 30, 3, 3]
    assert table.loc["P2", "log10_p"] == pytest.approx(30 * math.log10(1 - 0.8))


def test_compression_counts_paths_and_units():
    # Before: 60 paths of 3 and a mark, over 7 words. After: 60 of 1, and three units of 3.
    expected = (60 * 2 + 3 * 4) * math.log2(7 + 3 + 2) / (60 * 4 * math.log2(7 + 1))
    assert learn(Corpus.from_sentences(FRAMES)).compression() == pytest.approx(expected)


def test_probabilities_follow_the_counts():
    corpus = Corpus.from_sentences(["A x B", "A y B"], weights=[30, 10])
    bits = chart.score(to_grammar(learn(corpus)), corpus)
    np.testing.assert_allclose(2**bits, [30.5 / 41, 10.5 / 41])


def test_inside_outside_fits_the_corpus_better_than_the_counts():
    corpus = sample(load_grammar("emile"), 300, 0)
    counted, fitted = (
        chart.score(to_grammar(learn(corpus, AdiosSettings(probabilities=way))), corpus).sum()
        for way in ("counts", "inside-outside")
    )
    assert fitted > counted


def test_a_given_class_reaches_words_that_a_frame_never_had():
    corpus = Corpus.from_sentences(["A x B", "A y B"] * 10 + ["z", "w"])
    assert accepted(learn(corpus), "A z B") == [False]
    model = learn(corpus, classes=[["x", "y", "z", "w", "absent"]])
    assert accepted(model, "A z B") == [True]
    assert unit_table(model)["generalisation_factor"].dropna().tolist() == [0.5]


def test_mode_b_leaves_a_pattern_where_it_is_not_significant():
    free = [f"{left} a b {right}" for left in "klmnop" for right in "qrstuv"]
    corpus = Corpus.from_sentences(free + ["x a b y"] * 60)

    def first_count(mode):
        chosen = AdiosSettings(eta=0.6, window=20, mode=mode, procedure="thesis")
        return learn(corpus, chosen).units[0].count

    assert (first_count("A"), first_count("B")) == (96, 36)


def test_recursion_accepts_deeper_sentences_than_any_seen():
    corpus = sample(load_grammar("emile"), 1000, 0, max_depth=6)
    deep = "John thinks that " * 12 + "Mary is small"
    assert accepted(learn(corpus, AdiosSettings(window=7)), deep) == [False]
    assert accepted(learn(corpus, AdiosSettings(window=7, recursion=True)), deep) == [True]


def test_the_two_stage_mode_generalises_over_the_words_that_mex_found():
    teacher = load_grammar("ta1")
    texts = ["".join(sentence) for sentence in sample(teacher, 300, 0).sentences()]
    corpus = Corpus.from_sentences(texts, kind="letters")
    (words,) = distil(corpus, 0.6, [0.01])
    model = learn(corpus, AdiosSettings(eta=0.6, window=3, two_stage=True))
    assert [u.parts for u in model.units[: len(words.units)]] == [u.parts for u in words.units]
    assert model.classes


def test_a_full_trie_is_rebuilt_without_changing_the_result(monkeypatch):
    corpus = sample(load_grammar("ta1"), 300, 0)
    roomy = format_grammar(to_grammar(learn(corpus)))

    def cramped(size):
        graph = empty_graph(size)
        return graph._replace(nodes=graph.nodes[:400])

    monkeypatch.setattr("syntagma.adios.loading.empty_graph", cramped)
    assert format_grammar(to_grammar(learner.learn(corpus))) == roomy


def test_a_cohort_varies_by_learner_and_not_by_thread_count():
    corpus = sample(load_grammar("ta1"), 200, 0)

    def grammars(threads):
        set_threads(threads)
        return [format_grammar(to_grammar(m)) for m in learn_cohort(corpus, AdiosSettings(), 4, 7)]

    assert grammars(1) == grammars(3)
    assert len(set(grammars(1))) == 4


@pytest.mark.parametrize(
    "bad",
    [{"eta": 0}, {"eta": math.nan}, {"alpha": 2}, {"omega": -1}, {"window": 2}, {"mode": "C"}],
)
def test_a_setting_out_of_range_is_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        AdiosSettings(**bad)


def test_an_empty_corpus_is_refused():
    with pytest.raises(InputError, match="no tokens"):
        learn(Corpus.from_sentences([[], []]))
