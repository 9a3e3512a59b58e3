"""Refining a grammar whose rules share tables."""

import numpy as np
import pytest

from syntagma.corpus import Corpus
from syntagma.grammar import format_grammar, load_grammar, parse_grammar, sample
from syntagma.grammar.ties import estimated, untied
from syntagma.refine import Settings, refine
from syntagma.refine.discriminate import discriminate
from syntagma.refine.operators import expand, merge

TIED = """#: ties {"letter": ["X -> .", "Y -> ."]}
S -> X X Y
X -> 'a' | 'b' | Z
Y -> 'a' | 'b'
Z -> 'z'
"""


def assert_ties_hold(grammar):
    """They survive the file, and the probabilities are ones that they allow."""
    loaded = parse_grammar(format_grammar(grammar))
    assert loaded.ties
    allowed = estimated(loaded, loaded.probabilities)
    assert allowed.probabilities == pytest.approx(loaded.probabilities)


@pytest.mark.parametrize(
    ("firsts", "tables"),
    [
        ("aaaa", [["X -> .", "Y -> ."], ["X^2 -> ."]]),  # It differs in its letters,
        ("abzzzz", [["X -> .", "Y -> .", "X^2 -> ."]]),  # or only in how often it has one.
    ],
)
def test_a_copy_gets_its_own_table_only_where_the_evidence_is_for_it(firsts, tables):
    corpus = Corpus.from_sentences([f"{x} {y} {z}" for x in firsts for y in "ab" for z in "ab"] * 9)
    grammar = refine(parse_grammar(TIED), corpus, Settings(steps=1)).grammar
    assert list(grammar.ties.values()) == tables
    assert_ties_hold(grammar)


@pytest.mark.parametrize("heuristic", ["evidence", "chi2", "random"])
def test_g6_keeps_valid_ties(heuristic):
    corpus = sample(load_grammar("hairpin"), 30, seed=0)
    for stage in refine(load_grammar("g6"), corpus, Settings(heuristic, steps=3)).stages:
        assert_ties_hold(stage.grammar)


def test_merge_undoes_an_expansion_and_its_untying():
    g6 = load_grammar("g6")
    original = g6.nonterminals.index("F")
    copied = untied(expand(g6, np.flatnonzero(g6.symbols == original)[:16]), ["F^2 -> . F ."])
    merged = merge(copied, original, len(g6.nonterminals), copied.probabilities)
    assert merged.ties == g6.ties
    assert_ties_hold(merged)


def test_a_family_that_a_merger_gives_other_terminals_leaves_its_table():
    ties = '#: ties {"t": ["S -> . A", "A -> ."]}\n'
    rules = "S -> 'x' A | 'y' A | 'z' B\nA -> 'x' | 'y'\nB -> 'x' | 'y'"
    grammar = parse_grammar(ties + rules)
    assert merge(grammar, 1, 2, grammar.probabilities).ties == {"t": ["A -> ."]}


def test_discriminative_training_keeps_the_ties():
    positives, negatives = (Corpus.from_sentences([text] * 9) for text in ("a z b", "b z b"))
    grammar = discriminate(parse_grammar(TIED), positives, negatives, Settings())
    assert grammar.probabilities[1] > grammar.probabilities[2]
    assert_ties_hold(grammar)
