"""`learn --structures` on trees, as a user runs it."""

import re

import pytest
from naive_treebank import toy_treebank

import syntagma
from syntagma.grammar.write import format_grammar


@pytest.fixture
def trees(tmp_path):
    toy_treebank(tmp_path / "toy.mrg", 200, seed=0)
    return tmp_path / "toy.mrg"


def test_learn_reports_draws_and_parses(cli, trees, tmp_path):
    grammar, picture, text = (tmp_path / name for name in ("g.pcfg", "g.svg", "new.txt"))
    run = cli("learn", "--structures", trees, "-o", grammar, "--effort", 2, "--picture", picture)
    assert run.code == 0 and "kind: treebank" in run.err and "warning" not in run.err
    ours, plain = re.search(r"held-out trees: ([\d.]+);.* has ([\d.]+)", run.err).groups()
    assert float(ours) > float(plain)
    assert re.search(r"IN +2  (of \| near|near \| of)", run.err)
    assert "subtypes" in picture.read_text()
    learned = syntagma.learn(syntagma.read_corpus(trees), effort=2, structures=True)
    assert grammar.read_text() == format_grammar(learned)

    text.write_text("A gnu fed the owl .\n")
    expected = "(S (NP (DT A) (NN gnu)) (VP (VBD fed) (NP (DT the) (NN owl))) (. .))\n"
    assert cli("parse", grammar, text).out == expected
    assert cli("parse", grammar, text, "--posterior").out == expected
    assert "(NP^" in cli("parse", grammar, text, "--all-symbols").out
    refused = cli("parse", grammar, trees, "--limit", "length=5")
    assert refused.code == 2 and "toy.mrg" in refused.err


def test_a_test_file_that_repeats_the_input_is_pointed_out(cli, trees):
    run = cli("learn", "--structures", trees, "--effort", 1, "--test", trees)
    assert run.code == 0 and "200 of them are also in the input" in run.err


def test_a_few_trees_get_a_warning(cli, inputs):
    run = cli("learn", "--structures", inputs / "reported" / "trees.mrg")
    assert run.code == 0 and "has only 12 of the thousands" in run.err and "--test" in run.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--kind", "language"], "Drop 'kind'"),
        (["--open"], "'open' cannot be used"),
        (["--effort", 27], "give 26 or less"),
        (["--test", "sentences.txt"], "sentences.txt has no trees"),
    ],
)
def test_bad_flags_are_refused_before_learning(cli, trees, inputs, monkeypatch, flags, message):
    monkeypatch.chdir(inputs)
    run = cli("learn", "--structures", trees, "-o", trees.with_name("g.pcfg"), *flags)
    assert run.code == 2 and message in run.err and not trees.with_name("g.pcfg").exists()
