"""Grammars as courses and other programs write them."""

import nltk
import pytest

import syntagma
from syntagma.base.errors import InputError, InputWarning
from syntagma.grammar import format_grammar, load_grammar, parse_grammar
from syntagma.grammar.read import bundled_grammars
from syntagma.repair.reports.table import parse_productions

quiet = pytest.mark.filterwarnings("ignore::syntagma.base.errors.InputWarning")
WEIGHTED, UNIFORM = [-1.251539, -3.573467], [-2, -3]


@pytest.mark.parametrize(
    ("name", "text", "bits", "warning"),
    [
        ("trailing-prob.pcfg", "birds.txt", WEIGHTED, ""),
        ("johnson.lt", "birds.txt", WEIGHTED, "read as words"),
        ("unquoted.pcfg", "birds.txt", WEIGHTED, "read as words: 'birds', 'seeds', 'sing', 'eat'"),
        ("angle.bnf", "birds.txt", UNIFORM, ""),
        ("comment-between.cfg", "birds.txt", UNIFORM, ""),
        ("epsilon.cfg", "ab.txt", UNIFORM, ""),
        ("two-words.cfg", "two-words.txt", [-3], ""),
        ("printed.pcfg", "birds.txt", [0, -float("inf")], "tokens that the grammar lacks"),
        ("sorted.pcfg", "birds.txt", [-float("inf")] * 2, "%start S"),
    ],
)
def test_the_reported_grammars(cli, inputs, name, text, bits, warning):
    outcome = cli("score", inputs / "reported" / name, inputs / "reported" / text)
    scores = [float(line.split()[-1]) for line in outcome.out.splitlines()[1:]]
    assert scores == pytest.approx(bits, abs=1e-6)
    assert warning in outcome.err if warning else not outcome.err


@quiet
@pytest.mark.parametrize(
    "text",
    [
        "S -> 'a' S 'b' 0.25 | 0.75",
        "S -> 'a' S 'b' (0.25)\nS -> ε (0.75)",
        "S -> a S b ; 0.25\nS -> epsilon ; 0.75",
        "S → a S b [0,25] | λ [3/4]",
        "S -> 'a' S 'b' 1\nS -> 3",
        "0.25 S -> 'a' S 'b'\n0.75 S ->",
        "1 0.1 S --> a S b\n3 0.1 S --> ϵ",
        "# counts\n1\tS\ta S b\n3\tS\teps",
        "S -> aSb [0.25] | ε [0.75]",
        "<S> ::= a<S>b [0.25] | <empty>",
        '<S>\n  ::= "a" <S> "b" [0.25]\n\n  | ""',
        "// yacc\nS\n  : 'a' S 'b' [0.25]\n  | ε\n  ;",
        '(* ISO *)\nS = "a", S, "b" [0.25] | ;',
        "% a comment\nS ->\n  'a' S\n  'b' [0.25] |\nε",
        "S -> 'a' S 'b' [0.25]\n  -> ε",
        "S => 'a' \\\n S 'b' [0.25] |",
    ],
)
def test_one_grammar_in_many_spellings(text):
    assert str(parse_grammar(text)) == "S -> 'a' S 'b' [0.25]\nS -> [0.75]"


@quiet
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("E -> E + T | T\nT -> ( E ) | [ E ] | x*y | don't", "+ ( ) [ ] x*y don't"),
        ("S -> S 0 | S 1 | 0 | 1", "0 1"),
        ("S -> N 2.5 | N\nN -> Sam", "2.5 Sam"),
        ("E -> λ x . E | x", "λ x ."),
        ("1 S --> NP POS ''\n1 POS --> 's\n1 NP --> <unk>", "'' 's <unk>"),
        ("S -> 'a' 1\n1 -> 'b'", "a b"),
        ("S -> 'a' | '->' | '#' |\nT -> 'b'", "a -> # b"),
    ],
)
def test_what_is_a_word(text, words):
    assert parse_grammar(text).terminals == tuple(words.split())


@pytest.mark.parametrize(
    "name",
    ["PRP$", ".", ",", ":", "$", "#", "''", "``", "-LRB-", "N'", "NP|<DT-NN>", "@NP->_DT", "S+VP"],
)
def test_an_odd_name_loads_survives_nltk_and_shows_in_trees(cli, tmp_path, name):
    grammar = parse_grammar(f"S -> {name} B [0.5] | B {name} [0.5]\n{name} -> '#'\nB -> 'b'")
    assert grammar.nonterminals == ("S", name, "B")
    (tmp_path / "g").write_text(written := format_grammar(grammar))
    assert len(nltk.PCFG.fromstring(written).productions()) == 4
    (tmp_path / "in").write_text("# b\n")
    assert cli("parse", tmp_path / "g", tmp_path / "in").out == f"(S ({name} #) (B b))\n"


def test_a_hypothesis_may_use_an_odd_name(inputs):
    grammar = load_grammar(inputs / "reported" / "penn-tags.pcfg")
    assert parse_productions("NP -> PRP$ . 'x'", "here", grammar)[0].rhs[:2] == ("PRP$", ".")


def test_bnf_names_lose_their_brackets():
    grammar = parse_grammar("%start <a b>\n<c> ::= x\n<a b> ::= <c>|<c> 'y'")
    assert (grammar.start_symbol, grammar.terminals) == ("a_b", ("x", "y"))


def test_a_phrase_in_quotes_matches_however_it_is_given(inputs):
    grammar = load_grammar(inputs / "reported" / "two-words.cfg")
    sentences = ["sunflower seeds sing", ["sunflower seeds", "sing"]]
    assert syntagma.score(grammar, sentences) == pytest.approx([-2, -2])


def test_a_partial_grammar_may_lack_its_lexicon():
    assert parse_grammar("S -> NP VP", partial=True).terminals == ()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A -> 'a' | B\nB -> 'b'\nX -> A X | A", "%start X"),
        ("S -> NP\nNP -> 'a'\nNp -> 'b'", "no sentence uses 'Np'"),
        ("S -> 'NP' 'b'\nNP -> 'a'", "no sentence uses 'NP'"),
        ("S -> 'a' | L\nL -> L 'a'", "no sentence uses 'L'"),
        ("S -> 'a' S | 'ε'", "'ε' is in quotes"),
        ("S -> 'a' ' ' 'b'", "a space is never a token"),
        ("S -> 'a' # 0.9\nS -> 'b' # 0.1", "line 1: '# 0.9' is a comment"),
    ],
)
def test_a_grammar_that_cannot_be_what_was_meant(text, message):
    with pytest.warns(InputWarning, match=message) as warnings:
        parse_grammar(text)
    assert len(warnings) == 1


@pytest.mark.filterwarnings("error")
def test_bundled_grammars_raise_no_doubt():
    assert all(len(load_grammar(name)) for name in bundled_grammars())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("S -> NP[NUM=?n] VP\nNP[NUM=pl] -> 'birds'", "line 1: this is a feature grammar"),
        ("% start S\nV[+AUX] -> 'do'", "line 2: this is a feature grammar"),
        ("S[SEM = <?a>, T = x] -> 'do'", "line 1: this is a feature grammar"),
        ("<s> ::= 'a' <s>*", "line 1, column 16: unexpected \\*.*EBNF"),
        ("<s> ::= <np> x", "line 1: np has no productions"),
        ("S -> 'a' [1,000] | 'b' [2]", "not a probability"),
        ("the fox runs\nthe owl sleeps", "line 1: expected a production"),
    ],
)
def test_what_is_not_read_is_named(text, message):
    with pytest.raises(InputError, match=message):
        parse_grammar(text)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "1. S -> 'a' S\n2. S -> 'b'",
        "(1) S → 'a' S\n(2) S → 'b'",
        "S –> 'a' S\nS —> 'b'",
        "S ⇒ 'a' S | 'b'",
    ],
)
def test_rules_copied_from_a_handout(text):
    assert str(parse_grammar(text)) == "S -> 'a' S [0.5]\nS -> 'b' [0.5]"


@pytest.mark.parametrize("text", ["S ->\n  | 'a' S\n  | 'b'", "S -> 'a' S |\n  | 'b'"])
def test_a_bar_that_adds_an_empty_alternative_is_pointed_out(text):
    with pytest.warns(InputWarning, match="line 2: nothing stands before this"):
        assert () in parse_grammar(text).sides
