from collections import Counter

import nltk
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from syntagma import chart
from syntagma.base.errors import InputError, InputWarning
from syntagma.corpus import Corpus
from syntagma.grammar import (
    Grammar,
    Production,
    Terminal,
    format_grammar,
    load_grammar,
    mixture,
    parse_grammar,
    sample,
    trim,
)
from syntagma.grammar.read import bundled_grammars

words = st.text("ab#*'\"|->[]\\%é<", min_size=1, max_size=4).map(Terminal)
right_sides = st.lists(words | st.sampled_from(["S", "A^2"]), max_size=4).map(tuple)
rules = st.builds(Production, st.sampled_from(["S", "A^2"]), right_sides, st.floats(1e-200, 9))


@given(st.lists(rules, max_size=12))
def test_a_grammar_survives_its_file_and_loads_in_nltk(productions):
    ends = [Production("S", ("A^2",)), Production("A^2", ())]
    metadata = {"background": {"a": 0.5}, "unknown": "a", "notes": {"S": "x"}, "extras": {"k": [1]}}
    grammar = Grammar.from_productions(productions + ends, "S", **metadata)
    text = format_grammar(grammar)
    again = parse_grammar(text)
    assert set(again.productions) == set(grammar.productions)
    assert {name: getattr(again, name) for name in metadata} == metadata
    theirs = nltk.PCFG.fromstring(text).productions()
    assert sorted(rule.prob() for rule in theirs) == sorted(grammar.probabilities)


def test_format_1_opens_whole(inputs):
    grammar = load_grammar(inputs / "format-1.pcfg")
    assert [tuple(production) for production in grammar.productions] == [
        ("X^2", (Terminal("'\""),), 0.000001),
        ("X^2", (Terminal("<unk>"),), 0.999999),
        ("S", ("X^2", Terminal("it's")), 0.25),
        ("S", (), 0.75),
    ]
    assert (grammar.start_symbol, grammar.unknown, grammar.notes) == (
        "S",
        "<unk>",
        {"X^2": "nouns"},
    )
    assert (grammar.background, grammar.extras) == ({"it's": 1.0}, {"key": [1, 2]})


def test_names_are_made_legal_and_stay_distinct():
    grammar = Grammar.from_productions(
        [Production("X'", ("X_",)), Production("X_", (Terminal("a"),))]
    )
    assert (
        len({rule.lhs() for rule in nltk.PCFG.fromstring(format_grammar(grammar)).productions()})
        == 2
    )


@pytest.mark.parametrize("name", bundled_grammars())
def test_bundled_grammars_load_in_nltk_and_generate(name):
    grammar = load_grammar(name)
    assert len(nltk.PCFG.fromstring(format_grammar(grammar)).productions()) == len(grammar)
    assert len(sample(grammar, 3, max_depth=40)) == 3


def test_liberal_reading():
    text = "S->A 'b' [5e-1] # why\n  | “c” | ''\nA → 'a' | 'a'\n"
    assert str(parse_grammar(text)).splitlines() == [
        "S -> A 'b' [0.5]",
        "S -> 'c' [0.25]",
        "S -> [0.25]",
        "A -> 'a' [1]",
    ]


def test_undefined_names_that_leave_a_language_are_a_warning():
    with pytest.warns(InputWarning, match="no productions for 'X'"):
        assert len(parse_grammar("S -> 'a' | X")) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("S -> 'a'\nS 'b'", "line 2: expected a production"),
        ("S -> 'a", "line 1, column 6: the quote"),
        ("S -> 'a' [0.", "line 1.*truncated"),
        ("S -> 'a' [-1]", "not a probability"),
        ("S -> 'a' [nan]", "not a probability"),
        ("S -> 'a' [0.5] 'b' [0.5]", "Put | between"),
        ("S -> 'a' [0]", "weight 0"),
        ("S -> 'a' [1] | 'b'", "leave none"),
        ("S -> a S 'b' | a 'b'", "line 1: a has no productions.*quotes"),
        ("%start T\nS -> 'a'", "line 1: T has no productions"),
        ("%begin S", "only directive"),
        ("# nothing", "no productions"),
        ("#: background {\nS -> 'a'", "line 1.*damaged"),
        ("# syntagma grammar format 2\nS -> 'a'", "Upgrade"),
    ],
)
def test_a_bad_grammar_is_named(text, message):
    with pytest.raises(InputError, match=f"g.pcfg.*{message}"):
        parse_grammar(text, "g.pcfg")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("misspelt", "line 1: VP has no productions, so S derives nothing. Did you mean 'VPP'?"),
        ("never-ends", "S derives no sentence"),
    ],
)
def test_a_grammar_with_no_language_is_refused(cli, inputs, tmp_path, name, message):
    outcome = cli("generate", inputs / f"{name}.pcfg", "-o", tmp_path / "out")
    assert (outcome.code, outcome.err.count("\n"), list(tmp_path.iterdir())) == (2, 1, [])
    assert message in outcome.err


def test_the_limit_on_productions(cli):
    outcome = cli("generate", "ta1", "--limit", "productions=10")
    assert outcome.code == 2
    assert "--limit productions=N" in outcome.err


def test_a_grammar_that_explodes_is_sampled_within_the_cap(cli, inputs):
    outcome = cli("generate", inputs / "explodes.pcfg", "-n", 100, "--max-length", 20)
    lengths = [len(line.split()) for line in outcome.out.splitlines()]
    assert len(lengths) == 100
    assert max(lengths) <= 20
    assert "most derivations" in outcome.err


def test_caps_that_nothing_fits_are_refused(cli):
    assert cli("generate", "anbn", "--max-length", 1).code == 2
    assert cli("generate", "ta1", "--max-depth", 1).code == 2


def test_sentences_are_drawn_as_often_as_the_engine_says(inputs):
    grammar = load_grammar(inputs / "empty-and-ambiguous.pcfg")
    drawn = sample(grammar, 40_000, seed=3).distinct()
    common = drawn.take(drawn.weights > 400)
    assert len(common) >= 4
    assert common.weights / 40_000 == pytest.approx(2 ** chart.score(grammar, common), rel=0.1)


def test_depth_restricts_the_choices():
    counts = Counter(sample(load_grammar("anbn"), 5000, max_depth=2).lengths.tolist())
    assert counts == pytest.approx({2: 2000, 4: 3000}, rel=0.06)


def test_the_seed_decides_the_sample(cli):
    first, again, other = (cli("generate", "ta1", "--seed", seed).out for seed in (1, 1, 2))
    assert first == again != other


def test_trim_drops_what_no_sentence_uses():
    grammar = parse_grammar("S -> 'a' A | 'c' L\nU -> 'u'\nL -> L 'l'\nA -> 'b' [1] | 'z' [0]")
    trimmed = trim(grammar)
    assert str(trimmed) == "S -> 'a' A [1]\nA -> 'b' [1]"
    assert (trimmed.nonterminals, trimmed.terminals) == (("S", "A"), ("a", "b"))


def test_a_mixture_averages_probabilities():
    parts = [load_grammar("anbn"), load_grammar("palindrome"), load_grammar("arith")]
    corpus = Corpus.from_sentences(["a b", "b b", "x", "a x"])
    mean = np.mean([2 ** chart.score(part, corpus) for part in parts], axis=0)
    assert 2 ** chart.score(mixture(parts), corpus) == pytest.approx(mean)


def test_dense_takes_the_words_of_the_corpus(cli, inputs, tmp_path):
    cli("train", "dense", inputs / "sentences.txt", "--iterations", 2, "-o", tmp_path / "g")
    assert "fox" in load_grammar(tmp_path / "g").terminals


def test_a_name_with_a_superscript_is_written_so_that_nltk_loads_it():
    written = format_grammar(parse_grammar("S -> X² X³ É2\nX² -> 'a'\nX³ -> 'b'\nÉ2 -> 'c'"))
    rhs = nltk.PCFG.fromstring(written).productions()[0].rhs()
    assert [str(symbol) for symbol in rhs] == ["X_", "X__", "É2"]
