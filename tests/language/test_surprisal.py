from itertools import product

import naive_language
import numpy as np
import pytest
from test_prefix_probabilities import FINITE

from syntagma import chart
from syntagma.corpus import Corpus, read_corpus
from syntagma.grammar import dense, load_grammar, parse_grammar
from syntagma.language_model.prefixes.surprisal import continuations, surprisals


def totals(grammar, corpus):
    return np.add.reduceat(surprisals(grammar, corpus), corpus.offsets[:-1] + range(len(corpus)))


def test_each_token_s_bits_come_from_sums_over_the_language():
    language = naive_language.language(FINITE)

    def mass(prefix):
        return sum(p for words, p in language.items() if (*words, None)[: len(prefix)] == prefix)

    sentences = list(language)[::7]
    expected = [
        np.log2(mass(ended[:k]) / mass(ended[: k + 1]))
        for ended in ((*words, None) for words in sentences)
        for k in range(len(ended))
    ]
    assert surprisals(FINITE, Corpus.from_sentences(sentences)) == pytest.approx(expected)


@pytest.mark.parametrize(
    "grammar",
    [
        dense(["a", "b"], 3, seed=0),
        parse_grammar("S -> S S [0.75] | 'a' [0.2] | 'b' [0.05]"),
        parse_grammar("S -> A S B [0.3] | A [0.4] | [0.3]\nA -> S | 'a'\nB -> 'b' | A"),
        parse_grammar("S -> W S | W\nW -> 'a' [0.1] | 'b' [0.3] | 'c' [0.6]"),
    ],
    ids=["dense", "may never end", "empty rules and a cycle", "a class of words"],
)
def test_the_bits_add_up_to_the_score(grammar):
    corpus = Corpus.from_sentences(w for n in range(4) for w in product("abx", repeat=n))
    assert totals(grammar, corpus) == pytest.approx(-chart.score(grammar, corpus))


@pytest.mark.filterwarnings("ignore::syntagma.base.errors.InputWarning")
def test_an_ambiguous_base_sums_over_its_bases(inputs):
    grammar, corpus = load_grammar(inputs / "hairpin.pcfg"), read_corpus(inputs / "hairpins-odd.fa")
    assert "n" in corpus.vocabulary
    assert totals(grammar, corpus) == pytest.approx(-chart.score(grammar, corpus))


def test_words_of_one_class_share_its_probability():
    grammar = parse_grammar("S -> W 'x' [0.5] | W W [0.5]\nW -> 'a' [0.2] | 'b' [0.6] | 'x' [0.2]")
    assert continuations(grammar, ["b"]) == pytest.approx({"a": 0.1, "b": 0.3, "x": 0.6})


def test_the_table(cli, tmp_path):
    (tmp_path / "s.txt").write_text("a b\n\na zebra b\n")
    outcome = cli("score", "anbn", tmp_path / "s.txt", "--surprisal")
    assert [line.split("\t") for line in outcome.out.splitlines()] == [
        ["id", "position", "token", "bits"],
        ["1", "1", "a", "0.000000"],
        ["1", "2", "b", "1.321928"],
        ["1", "3", "</s>", "0.000000"],
        ["3", "1", "a", "0.000000"],
        ["3", "2", "zebra", "inf"],
        ["3", "3", "b", "inf"],
        ["3", "4", "</s>", "inf"],
    ]
    assert "lacks: 'zebra'" in outcome.err
