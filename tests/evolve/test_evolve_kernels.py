import math
from itertools import product

import naive_evolve
import numpy as np
import pytest

from syntagma import chart
from syntagma.corpus import Corpus
from syntagma.evolve.breeding import Population, fittest_neighbour
from syntagma.evolve.covering import Covering
from syntagma.evolve.fitness import corpus_bits, empty_chart, grammar_bits, open_rules, refit
from syntagma.evolve.genome import cross_and_or, cross_one_point, decode, encode, flip_bits
from syntagma.evolve.rearrange import rename
from syntagma.evolve.sample import index_sample, shortest_sentences

WORDS = ("a", "b")
COVERING = Covering(4, WORDS)


def random_corpus(rng):
    sentences = [rng.choice(WORDS, rng.integers(1, 9)).tolist() for _ in range(60)]
    return Corpus.from_sentences(sentences).distinct()


def index(corpus):
    return index_sample(corpus, np.ones(len(corpus), bool), WORDS)


def bits_of(weights, sample):
    return corpus_bits(open_rules(weights), sample, empty_chart(weights.shape[1], sample))


def full_weights(rng):
    """Sparse, but every nonterminal is used and every string parses."""
    weights = rng.random(COVERING.shape) * (rng.random(COVERING.shape) < 0.3)
    weights[[0, 1, 11, 16, 17]] = rng.random((5, 4))
    return weights


@pytest.mark.parametrize("seed", range(8))
def test_likelihood_equals_a_plain_inside_loop_with_unparsed_sentences(seed):
    rng = np.random.default_rng(seed)
    corpus = random_corpus(rng)
    weights = rng.random(COVERING.shape) * (rng.random(COVERING.shape) < 0.15 + 0.03 * seed)
    sentences = [[WORDS.index(word) for word in sentence] for sentence in corpus.sentences()]
    expected = naive_evolve.corpus_bits(weights.tolist(), sentences, corpus.weights)
    assert bits_of(weights, index(corpus)) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_likelihood_and_an_em_step_equal_the_engines(seed):
    rng = np.random.default_rng(seed)
    corpus, weights = random_corpus(rng), full_weights(rng)
    grammar, sample = COVERING.grammar(weights), index(corpus)
    assert bits_of(weights, sample) == pytest.approx(-chart.score(grammar, corpus) @ corpus.weights)
    refit(weights, sample, empty_chart(4, sample), 1, 0.0)
    stepped = chart.train(grammar, corpus, iterations=1)
    assert bits_of(weights, sample) == pytest.approx(-stepped.history[-1], rel=1e-5)


def test_an_unread_sentence_costs_the_probability_of_its_length():
    weights = full_weights(np.random.default_rng(0))
    corpus = Corpus.from_sentences(["a b", "b b a b"])
    sample = index_sample(corpus, np.array([True, False]), WORDS)
    grammar = COVERING.grammar(weights)
    any_four = chart.score(grammar, Corpus.from_sentences(product(WORDS, repeat=4)))
    expected = chart.score(grammar, corpus)[0] + np.logaddexp2.reduce(any_four)
    assert bits_of(weights, sample) == pytest.approx(-expected)


def test_figure_2s_corpus_under_figure_1s_grammar():
    sentences = [["a"] * n + ["b"] * n for n in range(1, 7)]
    corpus = Corpus.from_sentences(sentences, weights=[595, 238, 97, 49, 14, 5])
    s, a, b, c = range(4)
    weights = np.zeros(COVERING.shape)
    weights[a * 4 + b, s] = weights[17, b] = weights[16, c] = 1.0
    weights[16, a], weights[c * 4 + s, a] = 0.6, 0.4
    sample, grammar = index(corpus), COVERING.grammar(weights)
    assert bits_of(weights, sample) == pytest.approx(-998 * math.log2(0.6) - 660 * math.log2(0.4))
    assert grammar_bits(open_rules(weights), 4, 2) == pytest.approx(5 * (math.log2(72) + 7))
    refit(weights, sample, empty_chart(4, sample), 10, 0.0)
    assert weights[16, a] == pytest.approx(998 / 1658)
    assert chart.train(grammar, corpus).grammar.probabilities[2] == pytest.approx(998 / 1658)


def test_a_long_improbable_sentence_does_not_underflow():
    weights = np.array([[1.0], [0.001], [999.0]])
    corpus = Corpus.from_sentences([["a"] * 50])
    expected = chart.score(Covering(1, WORDS).grammar(weights), corpus)[0]
    assert expected < -1100
    assert bits_of(weights, index(corpus)) == pytest.approx(-expected)


def test_the_sample_has_every_word_but_not_every_sentence():
    rng = np.random.default_rng(0)
    sentences = [rng.choice(WORDS, 12).tolist() for _ in range(400)]
    read = shortest_sentences(Corpus.from_sentences([*sentences, ["a"] * 30 + ["c"], ["a"] * 30]))
    assert 100 <= read.sum() < 400
    assert read[-2:].tolist() == [True, False]


@pytest.mark.parametrize("gate_bits", [1, 2, 3])
def test_every_block_decodes_as_the_paper_says(gate_bits):
    blocks = np.arange(2 ** (gate_bits + 7), dtype=np.uint16)
    weights = np.zeros((len(blocks), 1))
    decode(blocks, gate_bits, weights)
    assert weights[:, 0].tolist() == [naive_evolve.decode(b, gate_bits) for b in blocks.tolist()]


def test_gate_bits_grow_with_the_covering_grammar():
    assert [Covering(k, WORDS).gate_bits for k in (1, 3, 4, 6, 30)] == [1, 1, 2, 3, 3]


def test_encoding_keeps_exactly_the_open_rules():
    genome, weights = np.full(4, 1023, np.uint16), np.array([[0.5], [0.0], [1e-9], [0.1]])
    encode(weights, 3, genome)
    decode(genome, 3, weights)
    assert weights[:, 0].tolist() == [127, 0, 1, 25]


def test_one_point_crossover_swaps_a_tail_of_bits():
    rng, cuts = np.random.default_rng(0), set()
    for _ in range(300):
        first, second = np.zeros(3, np.uint16), np.full(3, 255, np.uint16)
        cross_one_point(first, second, 1, rng)
        bits = "".join(format(block, "08b") for block in first)
        assert list(bits) == sorted(bits) and (first + second == 255).all()
        cuts.add(bits.count("0"))
    assert cuts == set(range(24))


def test_and_or_crossover_moves_open_rules_to_the_first_child():
    rng = np.random.default_rng(1)
    parents = rng.integers(512, size=(2, 400), dtype=np.uint16)
    children = parents.copy()
    cross_and_or(children[0], children[1], 2, rng)
    before, after = parents > 384, children > 384
    assert (np.sort(children, axis=0) == np.sort(parents, axis=0)).all()
    assert (after[0] >= before[0]).all() and after[0].sum() > before[0].sum()


def test_mutation_flips_the_stated_number_of_bits():
    rng, genome = np.random.default_rng(0), np.zeros(100_000, np.uint16)
    for _ in range(500):
        flip_bits(genome, 2, 4.0, rng)
    assert 256 <= genome.max() < 512
    assert np.count_nonzero(genome) == pytest.approx(2000, rel=0.15)


def test_splitting_then_merging_a_nonterminal_restores_the_grammar():
    rng, weights = np.random.default_rng(0), np.zeros((10, 3))
    weights[1 * 3 + 1, 0] = weights[9, 1] = 1.0
    original = weights.copy()
    rename(weights, 1, 2, 0.5, rng)
    assert weights[9, 2] > 0
    rename(weights, 2, 1, 1.0, rng)
    assert (weights > 0).tolist() == (original > 0).tolist()


def test_a_corner_has_eight_neighbours_across_the_edges():
    reachable = set()
    for fittest in range(25):
        bits = np.ones(25)
        bits[fittest] = 0
        if fittest_neighbour(Population(np.zeros((25, 1), np.uint16), bits, 5), 0) == fittest:
            reachable.add(fittest)
    assert reachable == {1, 4, 5, 6, 9, 20, 21, 24}
