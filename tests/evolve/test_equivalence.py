from itertools import product

import pytest

from syntagma import chart
from syntagma.corpus import Corpus
from syntagma.evaluate.equivalence import Language, checkable_length, first_difference
from syntagma.grammar import load_grammar, parse_grammar


def balanced(word):
    text = "".join(word)
    while "()" in text:
        text = text.replace("()", "")
    return not text


@pytest.mark.parametrize(
    ("name", "belongs"),
    [
        ("equal-ab", lambda word: word.count("a") == word.count("b")),
        ("dyck1", balanced),
        ("palindrome3", lambda word: word == word[::-1]),
    ],
)
def test_the_bundled_targets_have_the_languages_they_are_named_for(name, belongs):
    grammar = load_grammar(name)
    language = Language(grammar)
    for length in range(1, 9):
        words = product(grammar.terminals, repeat=length)
        assert language.sentences(length) == set(filter(belongs, words))


def test_empty_rules_and_unary_cycles_agree_with_the_parser():
    grammar = parse_grammar("S -> A | 'a' S B S\nA -> S | B B |\nB -> 'b' | A 'c' A")
    words = [word for n in range(6) for word in product("abc", repeat=n)]
    accepted = chart.accepts(grammar, Corpus.from_sentences(words))
    language = Language(grammar)
    assert [word in language.sentences(len(word)) for word in words] == accepted.tolist()


def test_a_difference_is_found_on_either_side_and_only_within_the_length():
    target = Language(load_grammar("anbn"))
    finite = Language(parse_grammar("S -> 'a' 'b' | 'a' 'a' 'b' 'b'"))
    assert first_difference(target, finite, 5) is None
    assert first_difference(target, finite, 6) == tuple("aaabbb")
    assert first_difference(finite, target, 6) == tuple("aaabbb")


def test_the_length_checked_depends_on_how_fast_the_language_grows():
    assert checkable_length(Language(load_grammar("anbn"))) == 30
    assert checkable_length(Language(parse_grammar("S -> 'a' S | 'b' S | 'a' | 'b'"))) == 13
