import naive_language
import numpy as np
import pytest

from syntagma import chart
from syntagma.base.errors import InputError
from syntagma.corpus import Corpus
from syntagma.grammar import dense, load_grammar, parse_grammar, sample
from syntagma.language_model.models.grammar_model import GrammarModel
from syntagma.language_model.models.structured import (
    LEVELS,
    Learner,
    PatternMatches,
    linear_smoothing,
)
from syntagma.language_model.prefixes import earley
from syntagma.language_model.prefixes.surprisal import continuations
from syntagma.language_model.text import Vocabulary

FINITE = parse_grammar("""
    S -> A B A [0.5] | 'a' B [0.3] | B B 'c' A 'a' [0.2]
    A -> 'a' [0.5] | 'a' 'b' [0.3] | B [0.2]
    B -> 'b' [0.6] | 'c' 'a' [0.3] | 'b' 'b' 'c' [0.1]
""")


def bits(grammar, corpus):
    vocabulary = Vocabulary(grammar.terminals)
    text = vocabulary.encode(corpus)
    model = GrammarModel(grammar, vocabulary, np.ones(vocabulary.outcomes))
    return text.sentence_bits(model.predict(text))


@pytest.mark.parametrize("name", ["ta1", "arith", "dyck2", "english", "palindrome"])
def test_next_words_multiply_to_the_inside_probability(name, monkeypatch):
    monkeypatch.setattr(earley, "FIRST_CAPACITY", 4)
    grammar = load_grammar(name)
    corpus = sample(grammar, 30, 0, max_length=30)
    assert bits(grammar, corpus) == pytest.approx(chart.score(grammar, corpus), abs=1e-5)


@pytest.mark.parametrize(
    ("name", "sentence", "expected"),
    [
        ("unary-cycle", "y", -1.807355),
        ("empty-and-ambiguous", "( ) ( )", -6.345393),
        ("empty-and-ambiguous", "( (", -np.inf),
        ("tiny-probability", "a " * 200 + "b", -3986.313715),
    ],
)
def test_awkward_grammars(inputs, name, sentence, expected):
    grammar = load_grammar(inputs / f"{name}.pcfg")
    assert bits(grammar, Corpus.from_sentences([sentence])) == pytest.approx([expected], abs=1e-5)


def test_a_dense_grammar_differs_from_the_chart_by_its_chance_of_ending():
    grammar = dense(["a", "b"], 3, seed=0)
    corpus = Corpus.from_sentences(["a", "a b b a b", "b b a a b a b a"])
    gaps = bits(grammar, corpus) - chart.score(grammar, corpus)
    assert gaps == pytest.approx([gaps[0]] * 3)
    assert sum(continuations(grammar, ["a", "b"]).values()) == pytest.approx(1)


def test_a_grammar_that_may_never_end_is_conditioned_on_ending():
    # It ends with probability 1/3, and is then S -> S S [1/4] | 'a' [3/4].
    grammar = parse_grammar("S -> S S [0.75] | 'a' [0.25]")
    assert continuations(grammar, ["a"]) == pytest.approx({None: 0.75, "a": 0.25})
    critical = parse_grammar("S -> S S [0.5] | 'a' [0.5]")
    assert continuations(critical, ["a"]) == pytest.approx({None: 0.5, "a": 0.5}, abs=1e-6)


@pytest.mark.parametrize("prefix", ["", "a", "a b", "b b", "c c"])
def test_continuations_equal_sums_over_the_language(prefix):
    grammar = parse_grammar("""
        S -> A B A E [0.6] | E 'a' B [0.4]
        A -> 'a' [0.5] | B 'b' [0.3] | [0.2]
        B -> 'b' [0.6] | 'c' 'a' [0.1] | E [0.3]
        E -> [1]
    """)
    start, masses = tuple(prefix.split()), {}
    for words, probability in naive_language.language(grammar).items():
        if words[: len(start)] == start:
            following = (*words, None)[len(start)]
            masses[following] = masses.get(following, 0) + probability
    expected = {word: mass / sum(masses.values()) for word, mass in masses.items()}
    assert continuations(grammar, list(start)) == pytest.approx(expected)


def test_a_grammar_is_limited_to_the_shared_vocabulary():
    grammar = parse_grammar("S -> 'a' [0.1] | 'b' [0.3] | 'a' 'c' [0.6]")
    vocabulary = Vocabulary(("a", "b"))
    text = vocabulary.encode(Corpus.from_sentences(["a"]))
    assert GrammarModel(grammar, vocabulary, np.ones(3)).predict(text) == pytest.approx([0.25, 1])
    with pytest.raises(InputError, match="derives no sentence"):
        GrammarModel(grammar, Vocabulary(("c",)), np.ones(2))


def test_matches_are_expected_counts_anywhere_in_a_sentence():
    sentences = ["a b b a", "b b c b b c c a b a", "c c a b", "a new b"]
    corpus = Corpus.from_sentences(sentences)
    text = Vocabulary(("a", "b", "c")).encode(corpus)
    matches, language = Learner(FINITE, text).match(text), naive_language.language(FINITE)
    for sentence, offset in zip(corpus.sentences(), text.offsets):
        words = ("<s>", *sentence, "</s>")
        for end in range(1, len(words)):
            for level in range(1, min(end + 1, LEVELS)):
                grams = words[end - level : end], words[end - level : end + 1]
                expected = [len(corpus) * naive_language.expected_count(language, g) for g in grams]
                assert [part[level, offset + end - 1] for part in matches] == pytest.approx(
                    expected
                )


def test_equation_4_4_weights_each_level_by_its_length():
    histories, continued = np.zeros((2, LEVELS, 1))
    histories[:3, 0], continued[:3, 0] = [10, 4, 2], [1, 1, 1]
    expected = (1 / 10 + 2 / 4 + 3 / 2) / 6
    assert linear_smoothing(PatternMatches(histories, continued)) == pytest.approx([expected])
