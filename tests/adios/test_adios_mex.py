import math

import numpy as np
import pytest
from naive_adios import log_tail
from scipy.stats import binom

from syntagma.adios import distil, find_motifs, path_matrix
from syntagma.adios.inventory import example_matrix
from syntagma.adios.state import STRETCH
from syntagma.corpus import Corpus, read_corpus

# Figure 4.11 of the thesis: rows run along "alicewasbeg", and columns start at "alicewas".
PATHS = """8770
1046 4704
468 912 7486
397 401 637 2382
397 397 488 703 13545
48 48 51 66 579 2671
21 21 21 23 192 624 8770
17 17 17 19 142 377 964 6492
2 2 2 2 5 10 14 63
2 2 2 2 4 6 9 24
2 2 2 2 4 5 5 10"""
RIGHT_GOING = """0.08
0.12 0.043
0.45 0.19 0.069
0.85 0.44 0.085 0.022
1 0.99 0.77 0.3 0.12
0.12 0.12 0.1 0.094 0.043 0.024
0.44 0.44 0.41 0.35 0.33 0.23 0.08
0.81 0.81 0.81 0.83 0.74 0.6 0.11 0.059
0.12 0.12 0.12 0.11 0.035 0.027 0.015 0.0097
1 1 1 1 0.8 0.6 0.64 0.38
1 1 1 1 1 0.83 0.56 0.42"""
BRANCHES = [26, 20, 9, 1, 24, 5, 3, 10, 1, 1, 1]


def rows(table):
    return [[float(cell) for cell in line.split()] for line in table.splitlines()]


def corner(matrix):
    return [[float(cell) for cell in matrix[row, : min(row + 1, 8)]] for row in range(11)]


def letters(texts):
    return Corpus.from_sentences(texts, kind="letters")


@pytest.fixture(scope="module")
def alice(dataset):
    return read_corpus(dataset("alice") / "alice_letters.txt", "letters")


def test_the_path_counts_of_figure_4_11(alice):
    assert corner(path_matrix(alice, 0, 11).counts) == rows(PATHS)


def test_the_probabilities_of_figure_4_11(alice):
    ours = corner(path_matrix(alice, 0, 11).probabilities)
    # P(s) is 0.05952 here and 0.059 there. The thesis's text is a little longer, by 8 paragraphs.
    assert ours[7][7] == pytest.approx(0.0595, abs=3e-5)
    ours[7][7] = 0.059
    assert [[float(f"{p:.2g}") for p in row] for row in ours] == rows(RIGHT_GOING)


def test_the_branches_of_figure_4_11(alice):
    # The first column only: the others contradict the figure's own counts. It gives "lic" 24
    # branches, where 397 of 401 paths take one.
    assert path_matrix(alice, 0, 11).branches[:, 0].tolist() == BRANCHES


def test_motifs_are_counted_in_alice_as_the_figure_does(alice):
    counts = {
        "".join(alice.vocabulary[token] for token in motif.tokens): motif.occurrences
        for motif in find_motifs(alice, 0.8, 0.001)
    }
    assert (counts["alice"], counts["was"]) == (397, 377)


def test_the_matrix_holds_both_directions():
    matrix = path_matrix(letters(["abc", "abd", "xbc", "abc"]), 0)
    expected = [[3 / 20, 3 / 4, 2 / 3], [1, 4 / 20, 1], [2 / 3, 3 / 4, 3 / 20]]
    np.testing.assert_allclose(matrix.probabilities, expected)
    np.testing.assert_allclose(matrix.ratios[[2, 0], [0, 2]], [2 / 3, 2 / 3])


def test_the_example_matrix_passes_over_a_short_first_sequence():
    cells = example_matrix(letters(["x", "abc", "abd"]))
    assert cells["token"].unique().tolist() == ["a", "b", "c"]


def test_the_oracles_tail_is_the_binomials():
    assert log_tail(48, 397, 400, 0.6) == pytest.approx(binom.logcdf(48, 397, 0.6 * 397 / 400))


def test_a_tail_too_small_for_a_float_is_kept_as_its_logarithm():
    edges = "klmnopqrst"
    corpus = letters([f"{left}abc{right}" for left in edges for right in edges] * 50)
    best = find_motifs(corpus, 0.9, 0.01)[0]
    assert len(best.tokens) == 3
    assert math.exp(best.log_p) == 0
    assert best.log_p == pytest.approx(log_tail(500, 5000, 5000, 0.9))


def test_random_digits_have_no_motifs():
    digits = np.random.default_rng(0).integers(10, size=100_000)
    assert distil(letters(["".join(map(str, digits))]), 0.8, [0.001])[0].patterns == []


def test_a_planted_word_is_found_in_one_long_path_and_across_stretches():
    random = np.random.default_rng(1)
    gaps = ["".join(random.choice(list("abcdefgh"), 30)) for _ in range(300)]
    corpus = letters(["hedge".join(gaps)])
    (model,) = distil(corpus, 0.6, [1e-6])
    (word,) = model.patterns
    unit = model.unit(word)
    assert (model.text(word), unit.count) == ("hedge", corpus.text(0).count("hedge"))
    assert ((unit.starts + 1) // STRETCH != unit.ends // STRETCH).any()


@pytest.mark.parametrize("text", ["a" * 3000, "ab" * 1500, "aab" * 700 + "b"])
def test_repeats_that_overlap_themselves_are_rewired_without_loss(text):
    corpus = letters([text, text[:-7], "b" + text[:100]] * 3)
    model = distil(corpus, 1.0, [0.5, 1.0])[-1]
    assert model.patterns
    words = model.segmented()
    assert ["".join(s) for s in words.sentences()] == [corpus.text(i) for i in range(9)]


def test_each_alpha_builds_on_the_last(alice):
    first, second = distil(alice.take(range(100)), 0.8, [0.001, 0.1])
    assert set(second.starts) < set(first.starts)
    assert [u.parts for u in second.units[: len(first.units)]] == [u.parts for u in first.units]
    bare = second.segmented(keep_letters=False)
    assert min(map(len, bare.vocabulary)) == 2
    assert len(bare.tokens) == (second.vertices >= second.words).sum()
