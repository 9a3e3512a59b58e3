import itertools
import math

import naive_motifs as naive
import numpy as np
import pytest
from planting import DNA, random_sequences, reverse_complement
from scipy.special import logsumexp
from scipy.stats import poisson

from syntagma.biology.motifs import study_kernel
from syntagma.biology.motifs.background import Background, log_poisson_tail
from syntagma.biology.motifs.formats import scientific
from syntagma.biology.motifs.index import WordIndex
from syntagma.biology.motifs.index_kernel import maximal_repeats
from syntagma.corpus import Corpus

SEQUENCES = [
    *random_sequences(np.random.default_rng(0), "ACGTN", 12, 90, [0.3, 0.2, 0.2, 0.28, 0.02]),
    *("", "A", "AAAAAAAAAA", "CACGTG"),
]


def indexed(sequences, both_strands=True):
    return WordIndex(
        Corpus.from_sentences([s.lower() for s in sequences], kind="dna"), both_strands
    )


def places(index, starts):
    sequences = index.sequences(starts)
    return list(zip(sequences.tolist(), (starts - index.firsts[sequences]).tolist()))


@pytest.mark.parametrize("word", ["A", "AAA", "GAT", "ACGT", "CACGTG", "TTGACA", "GGGGGGGGGGGG"])
def test_sites_are_those_of_a_plain_search(word):
    index = indexed(SEQUENCES)
    found = index.sites(index.encode(word))
    assert places(index, found.starts) == naive.sites(SEQUENCES, word)
    for start, reverse in zip(*found):
        assert index.flanked(start, len(word), reverse, 3)[3:-3] == word


@pytest.mark.parametrize(("word", "mismatches"), [("CACGTG", 1), ("TTGACATA", 2), ("AAAAAAAA", 3)])
def test_near_sites_are_those_of_a_plain_search(word, mismatches):
    index = indexed(SEQUENCES)
    found, _ = index.near_sites(index.encode(word), mismatches)
    assert places(index, found.starts) == naive.sites(SEQUENCES, word, mismatches)


@pytest.mark.parametrize("length", [3, 5, 8])
def test_maximal_repeats_are_those_of_a_plain_count(length):
    index = indexed(SEQUENCES, both_strands=False)
    starts, counts = maximal_repeats(index.suffixes, index.copied, length)
    found = {index.decode(index.text[s : s + length]): n for s, n in zip(starts, counts)}
    assert found == naive.maximal_repeats(SEQUENCES, length)


def test_only_the_later_copy_of_a_stretch_is_set_aside():
    first, other = random_sequences(np.random.default_rng(1), DNA, 2, 200)
    index = indexed([first, other, reverse_complement(first[:99] + "A" + first[100:])])
    shares = [index.copied[a : b - 1].mean() for a, b in itertools.pairwise(index.firsts)]
    assert shares == [0, 0, 1]


@pytest.fixture(scope="module")
def second_order():
    rng = np.random.default_rng(2)
    chances, letters = rng.dirichlet([3] * 4, (4, 4)), [0, 0]
    for _ in range(6000):
        letters.append(rng.choice(4, p=chances[letters[-2], letters[-1]]))
    return Background(indexed(["".join(DNA[letter] for letter in letters)], both_strands=False))


def test_the_background_finds_the_order_of_its_source(second_order):
    assert second_order.order == 2
    assert Background(indexed(random_sequences(np.random.default_rng(3), DNA, 30, 200))).order == 0


def test_expected_counts_follow_the_chain(second_order):
    word, chain = bytes([0, 3, 1, 1, 2]), second_order.chain
    exact = naive.probability(word, chain)
    assert second_order.markov([word])[0] == pytest.approx(exact * (6002 - 4))
    by_distance = np.zeros(6)
    for other in itertools.product(range(4), repeat=5):
        by_distance[sum(a != b for a, b in zip(word, other))] += naive.probability(other, chain)
    assert second_order.neighbourhood(word, 2) == pytest.approx(by_distance.cumsum()[:3] / exact)


def test_a_tract_raises_the_expected_count_of_its_anagrams():
    tracts = random_sequences(np.random.default_rng(4), "AG", 150, 20, [0.85, 0.15])
    sequences = [*random_sequences(np.random.default_rng(5), DNA, 200, 200), *tracts]
    background, word = Background(indexed(sequences, both_strands=False)), "AAAAGAAAAA"
    counts = naive.words(sequences, 10)
    anagrams = sum(count for other, count in counts.items() if sorted(other) == sorted(word))
    expected = background.expected([background.index.encode(word)], [counts[word]])[0]
    assert expected == pytest.approx((anagrams - 3 * counts[word]) / 9)


@pytest.mark.parametrize(
    ("count", "mean"), [(0, 2.0), (3, 0.5), (50, 60.0), (400, 3.0), (90, 1e-9)]
)
def test_the_poisson_tail_does_not_underflow(count, mean):
    reference = logsumexp(poisson.logpmf(np.arange(count, count + 500), mean))
    assert log_poisson_tail(count, mean) == pytest.approx(reference, abs=1e-3)


def test_p_values_are_written_from_their_logarithms():
    logs = [0, math.log(0.0099999), math.log(2.5) - 1000 * math.log(10)]
    assert [scientific(log) for log in logs] == ["1.00e+00", "1.00e-02", "2.50e-1000"]


def test_matrix_scores_sum_the_columns():
    rng = np.random.default_rng(6)
    text, odds = rng.integers(5, size=30, dtype=np.uint8), rng.normal(size=(4, 5))
    scores = study_kernel.matrix_scores(text, np.arange(30) == 0, odds)
    sums = [odds[range(4), text[start : start + 4]].sum() for start in range(1, 27)]
    assert scores == pytest.approx([-np.inf, *sums, *[-np.inf] * 3])


def test_sampled_sets_are_uniform_over_all_sets():
    half = np.random.default_rng(7).integers(3, size=(7, 7), dtype=np.uint8)
    closeness = half + half.T
    sets = list(itertools.combinations(range(7), 4))
    exact = [naive.pair_sum(closeness, members) for members in sets]
    assert [study_kernel.pair_sum(closeness, np.array(members)) for members in sets] == exact
    sampled = study_kernel.sampled_pair_sums(closeness, 5, 20_000, 0)[4]
    assert np.bincount(sampled) / 20_000 == pytest.approx(np.bincount(exact) / len(sets), abs=0.01)
