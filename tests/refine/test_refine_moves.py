"""The paper's worked values, and what EXPAND and MERGE do to a grammar."""

import math

import numpy as np
import pytest

from syntagma.chart import expected_counts, score
from syntagma.corpus import Corpus
from syntagma.grammar import load_grammar, parse_grammar, sample
from syntagma.refine.heuristics import CONCENTRATION, chi_squared, evidence, weighted_kl
from syntagma.refine.moves import best_expansion, best_merger, random_expansion
from syntagma.refine.operators import expand, merge, mergeable

FIGURE_2 = """
S -> X
X -> 'a' X 'u' [0.2] | 'c' X 'g' [0.3] | 'g' X 'c' [0.3] | 'u' X 'a' [0.1] | L [0.1]
L -> 'a' 'c' 'u' 'c'
"""
OBSERVED = np.array([5.0, 26.5, 10.0, 3.5, 5.0])
ALL_CONTEXTS = np.array([0.2, 0.3, 0.3, 0.1, 0.1])


def test_table_3():
    assert chi_squared(OBSERVED, ALL_CONTEXTS) == pytest.approx(13.4333, abs=1e-4)
    assert weighted_kl(OBSERVED, ALL_CONTEXTS) == pytest.approx(9.1067, abs=1e-4)


def test_table_2():
    expanded = expand(parse_grammar(FIGURE_2), np.array([0]))
    stems = ["'a' X 'u'", "'c' X 'g'", "'g' X 'c'", "'u' X 'a'", "L"]
    assert {str(production) for production in expanded.productions} == {
        "S -> X^2",
        "L -> 'a' 'c' 'u' 'c'",
        *(f"{lhs} -> {rhs}" for lhs in ("X", "X^2") for rhs in stems),
    }


def test_table_4_has_eight_bases_a_side_and_24_emissions():
    rules = load_grammar("terminator-2001").productions
    assert [len(rule.rhs) for rule in rules if rule.lhs in ("PREFIX", "SUFFIX")] == [8, 8]
    assert sum(rule.lhs == "STEM_TOP2" for rule in rules) == 24


def test_expanding_any_context_changes_no_probability():
    grammar = parse_grammar(FIGURE_2)
    corpus = sample(grammar, 20, seed=1, max_length=200)
    for context in np.flatnonzero(grammar.symbols >= 0):
        expanded = expand(grammar, np.array([context]))
        assert score(expanded, corpus) == pytest.approx(score(grammar, corpus))


def test_merge_undoes_expand_even_in_a_recursion():
    grammar = parse_grammar(FIGURE_2)
    for context in np.flatnonzero(grammar.symbols == grammar.nonterminals.index("X")):
        expanded = expand(grammar, np.array([context]))
        ((kept, dropped, _),) = mergeable(expanded)
        merged = merge(expanded, kept, dropped, expanded.probabilities)
        assert [p[:2] for p in merged.productions] == [p[:2] for p in grammar.productions]
        assert merged.probabilities == pytest.approx(grammar.probabilities)


def test_evidence_is_a_ratio_of_polya_urns():
    observed, total = np.array([4.0, 0.0, 1.0]), np.array([6.0, 5.0, 3.0])
    prior = CONCENTRATION * (total + 1 / 3) / (total.sum() + 1)

    def urn(counts):
        balls, bits = prior.copy(), 0.0
        for colour in np.repeat(range(3), counts.astype(int)):
            bits += math.log2(balls[colour] / balls.sum())
            balls[colour] += 1
        return bits

    assert evidence(observed, total) == pytest.approx(
        urn(observed) + urn(total - observed) - urn(total)
    )


def test_chance_inflates_kl_but_not_evidence():
    rng = np.random.default_rng(0)
    few, many = (rng.multinomial(60, np.full(k, 1 / k), 300).astype(float) for k in (4, 24))
    bias = [
        weighted_kl(counts, np.full(counts.shape[1], 1 / counts.shape[1])) for counts in (few, many)
    ]
    assert bias[1].mean() > 5 * bias[0].mean()
    assert all(evidence(counts, counts.sum(axis=0)).mean() < 0 for counts in (few, many))


@pytest.mark.parametrize("heuristic", ["chi2", "kl", "evidence"])
def test_the_odd_context_is_chosen_and_never_an_unused_one(heuristic):
    grammar = parse_grammar("S -> B B B B | 'z' B\nB -> 'a' | 'b' | 'c'")
    sentences = [f"{x} {y} c {z}" for x in "aaab" for y in "aaab" for z in "aaab"]
    counts = expected_counts(grammar, Corpus.from_sentences(sentences), contexts=True)
    assert best_expansion(grammar, counts, heuristic).contexts.tolist() == [2]


def test_only_evidence_expands_a_family():
    grammar = parse_grammar("S -> 'p' X | 'q' X | T\nT -> 'r' X | 's' X\nX -> 'a' | 'b'")
    corpus = Corpus.from_sentences(["p a", "q a", "r b", "s b"] * 10)
    counts = expected_counts(grammar, corpus, contexts=True)
    assert len(best_expansion(grammar, counts, "evidence").contexts) == 2
    assert len(best_expansion(grammar, counts, "chi2").contexts) == 1


def test_a_random_expansion_has_its_contexts_counts():
    grammar = parse_grammar(FIGURE_2)
    corpus = sample(grammar, 30, seed=2, max_length=200)
    by_context = expected_counts(grammar, corpus, contexts=True).contexts.toarray()
    choices = [random_expansion(grammar, corpus, seed) for seed in range(25)]
    assert len({choice.contexts[0] for choice in choices}) == 5
    for choice in choices:
        assert choice.observed == pytest.approx(by_context[choice.contexts[0], choice.productions])


def test_the_most_alike_pair_is_merged():
    grammar = parse_grammar("S -> A B C\nA -> 'x' | 'y'\nB -> 'x' | 'y'\nC -> 'y' | 'x'")
    merger = best_merger(grammar, np.array([100.0, 90, 10, 20, 80, 11, 89]))
    assert [grammar.nonterminals[n] for n in merger[1:3]] == ["A", "C"]
    assert merger.score > 0
