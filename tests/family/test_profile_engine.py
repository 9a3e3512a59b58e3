"""The engine for a family's grammar, against the general engine on the same productions."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from syntagma import chart
from syntagma.chart.encoding import encode
from syntagma.chart.parser import parser_for
from syntagma.chart.profile import chain_kernels, engine
from syntagma.chart.profile.chain import estimate_moves
from syntagma.chart.profile.chain_kernels import DELETE, INSERT, MATCH
from syntagma.chart.profile.grammar import spelling_of
from syntagma.chart.profile.states import Consensus, hairpin_loops
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, sample

STRUCTURES = ["....", "((...))", ".(.(...))..", "(.(...).(....))", "(...)(...).(...)."]


def random_family(structure, seed):
    count = 3 if "(" in structure else 1
    required = tuple(c for loop in hairpin_loops(structure) for c in loop[:count])
    consensus = Consensus(structure, required)
    grammar = Grammar.from_productions(spelling_of(consensus, tuple("acgu")).productions)
    weights = np.random.default_rng(seed).gamma(1, size=len(grammar))
    return replace(grammar.with_weights(weights), extras={"family": consensus._asdict()})


@pytest.fixture(params=STRUCTURES)
def example(request):
    family, random = random_family(request.param, 0), np.random.default_rng(1)
    texts = [
        "".join(random.choice(list("acgunr"), n, p=[0.23] * 4 + [0.04] * 2)) for n in range(22)
    ]
    general = replace(family, extras={})
    assert parser_for(family).profile and not parser_for(general).profile
    return family, general, Corpus.from_sentences(texts, kind="rna")


def test_scores_and_counts(example):
    family, general, corpus = example
    assert_allclose(chart.score(family, corpus), chart.score(general, corpus), rtol=1e-9)
    corpus = corpus.take(corpus.lengths > 0)
    ours, theirs = (chart.expected_counts(g, corpus).productions for g in (family, general))
    assert_allclose(ours, theirs, rtol=1e-9, atol=1e-13)


def test_best_parses(example):
    family, general, corpus = example
    for ours, theirs in zip(chart.viterbi(family, corpus), chart.viterbi(general, corpus)):
        assert ours.bits == pytest.approx(theirs.bits, rel=1e-9)
        if theirs.tree:
            used = [node.production for node, _, _ in ours.tree.spans()]
            assert np.log2(family.probabilities[used]).sum() == pytest.approx(ours.bits)
            assert ours.tree.leaves() == theirs.tree.leaves()


def test_pair_posteriors(example):
    family, general, corpus = example
    found = (chart.pair_posteriors(grammar, corpus) for grammar in (family, general))
    for ours, theirs in zip(*found, strict=True):
        assert (ours is None) == (theirs is None)
        if theirs is not None:
            assert_allclose(ours, theirs, rtol=1e-9, atol=1e-13)
            assert not np.tril(ours, 3).any()


def test_best_parts(example):
    family, general, corpus = example
    ours, theirs = (chart.best_subsequence(grammar, corpus) for grammar in (family, general))
    assert_allclose(ours.bits, theirs.bits, rtol=1e-9)


def test_bands_lose_next_to_nothing(example, monkeypatch):
    family, general, corpus = example
    monkeypatch.setattr(engine, "EXACT_CELLS", 0)
    assert_allclose(chart.score(family, corpus), chart.score(general, corpus), atol=1e-4)


def test_an_edited_family_goes_to_the_general_engine():
    family = random_family("((...))", 0)
    edited = replace(Grammar.from_productions(family.productions[:-1]), extras=family.extras)
    assert parser_for(edited).profile is None
    for stated in (None, {"structure": "(((", "required": []}, {"structure": 3}):
        assert parser_for(replace(family, extras={"family": stated})).profile is None


def paths(moves, odds, read=0, gap=0, state=MATCH):
    """Every alignment's weight and slots."""
    length, size = odds.shape
    if (read, gap) == (length, size):
        yield moves[gap, state, MATCH], ()
    steps = [(INSERT, 1, 0)] * (read < length) + [(DELETE, 0, 1)] * (gap < size)
    for to, bases, columns in steps + [(MATCH, 1, 1)] * (read < length and gap < size):
        weight = moves[gap, state, to] * (odds[read, gap] if to == MATCH else 1)
        for rest, slots in paths(moves, odds, read + bases, gap + columns, to):
            yield weight * rest, (2 * gap + columns,) * bases + slots


def test_the_chain_sums_and_draws_every_alignment():
    random = np.random.default_rng(0)
    moves = estimate_moves(random.integers(2, size=(5, 7)), np.ones(5))
    odds, shares = random.gamma(1, size=(3, 3)), {}
    for weight, slots in paths(moves, odds):
        shares[slots] = shares.get(slots, 0) + weight
    table, _, bits = chain_kernels.forward(moves, odds)
    assert 2**bits == pytest.approx(sum(shares.values()), rel=1e-9)
    drawn = [
        tuple(chain_kernels.sample_slots(moves, table, random.random(11))) for _ in range(4000)
    ]
    for slots, weight in shares.items():
        assert drawn.count(slots) / len(drawn) == pytest.approx(weight / 2**bits, abs=0.025)


def test_the_filter_sums_the_alignments_that_end_at_each_base():
    family = random_family(".(...).", 2)
    search, corpus = parser_for(family).profile_search, sample(family, 40, seed=0)
    text = encode(family, corpus)
    matches = search.engine.aligner(text).matches
    found = search.filter_odds(text, matches, np.full(len(text.tokens), 4.0))
    gaps = search._gaps.reshape(-1, 11).astype(float)
    for index in range(len(corpus)):
        match, insert, delete = np.zeros((3, len(gaps) + 1))
        for position, token in enumerate(text.tokens[text.starts[index] : text.ends[index]]):
            match[0], bases = 1, 4 * matches[token]
            reached = gaps[:, 0] * match[:-1] + gaps[:, 1] * insert[:-1] + gaps[:, 2] * delete[:-1]
            insert[:-1] = gaps[:, 3] * match[:-1] + gaps[:, 4] * insert[:-1]
            insert *= bases @ search.profile.background
            match[1:] = reached * (gaps[:, 7:] @ bases)
            for gap, after in itertools.pairwise(range(len(match))):
                delete[after] = match[gap] * gaps[gap, 5] + delete[gap] * gaps[gap, 6]
            assert found[index, position] == pytest.approx(match[-1] + delete[-1], rel=1e-4)
