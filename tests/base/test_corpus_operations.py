from collections import Counter
from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from syntagma.base.errors import InputError, InputWarning
from syntagma.corpus import Corpus, concatenate
from syntagma.corpus.read import parse_corpus
from syntagma.corpus.shuffle import dinucleotide_shuffle
from syntagma.evaluate.folds import assign_folds
from syntagma.evaluate.roc import auc
from syntagma.evaluate.teacher import compare
from syntagma.grammar import load_grammar, parse_grammar, sample


def dna(texts):
    return Corpus.from_sentences(texts, kind="dna")


def random_dna(count, length, seed=0):
    return [
        "".join(row) for row in np.random.default_rng(seed).choice(list("acgt"), (count, length))
    ]


def test_take_slices_and_distinct():
    corpus = Corpus.from_sentences(["a b c", "", "a b c", "c"])
    assert corpus.take([3, 0]).sentences() == [("c",), ("a", "b", "c")]
    assert corpus.slices([1, 0, 0, 1], [3, 0, 1, 1]).sentences() == [("b", "c"), (), ("a",), ()]
    assert (corpus.distinct().ids, corpus.distinct().weights.tolist()) == (
        ("1", "2", "4"),
        [2, 1, 1],
    )


def test_dna_joins_rna():
    joined = concatenate([parse_corpus(">a\nacgu"), parse_corpus(">b\nTTNA")])
    assert joined.text(1) == "uuna"


@given(st.lists(st.text("acgt", max_size=30), min_size=1, max_size=5), st.integers(0, 99))
def test_a_shuffle_keeps_the_pairs_and_the_ends(texts, seed):
    shuffled = dinucleotide_shuffle(dna(texts), seed)
    for index, text in enumerate(texts):
        assert Counter(pairwise(f"^{shuffled.text(index)}$")) == Counter(pairwise(f"^{text}$"))


def test_a_shuffle_is_uniform_over_all_that_qualify():
    text = "aacagcga"
    pairs = Counter(pairwise(f"^{text}$"))
    valid = {s for s in map("".join, permutations(text)) if Counter(pairwise(f"^{s}$")) == pairs}
    drawn = Counter(map("".join, dinucleotide_shuffle(dna([text] * 9000), 1).sentences()))
    assert set(drawn) == valid
    assert list(drawn.values()) == pytest.approx([9000 / len(valid)] * len(valid), rel=0.2)


def test_relatives_share_a_fold_and_labels_are_balanced():
    texts = random_dna(100, 50)
    texts[7], texts[90] = texts[3][5:25] + texts[7][20:], texts[40]
    labels = np.arange(100) // 50
    for seed in range(5):
        folds = assign_folds(dna(texts), 5, seed, labels)
        assert (folds[3], folds[40]) == (folds[7], folds[90])
        assert np.ptp(np.bincount(folds * 2 + labels)) <= 2


def test_a_shared_repeat_relates_nothing():
    folds = assign_folds(dna([text + "n" + "t" * 30 for text in random_dna(10, 30)]), 5, 0)
    assert np.bincount(folds).tolist() == [2] * 5


def test_one_family_is_split_with_a_warning():
    with pytest.warns(InputWarning, match="too many sequences are related"):
        folds = assign_folds(Corpus.from_sentences(["a b"] * 10), 5, 0)
    assert np.bincount(folds).tolist() == [2] * 5


def test_the_copies_in_one_family_still_share_a_fold():
    core, *tails = random_dna(11, 25)
    with pytest.warns(InputWarning, match="Only copies are"):
        folds = assign_folds(dna([core + tail for tail in tails] * 3), 5, 0)
    assert folds.tolist() == folds[:10].tolist() * 3


def test_headers_can_state_the_folds():
    corpus = parse_corpus(">a fold=2\nacgt\n>b x=1 fold=1\nacgt\n>c fold=2\nac")
    assert assign_folds(corpus, 2, 0).tolist() == [1, 0, 1]


def test_too_few_sequences():
    with pytest.raises(InputError, match="cannot fill 5 folds"):
        assign_folds(Corpus.from_sentences(["a", "b"]), 5, 0)


scores = st.lists(st.sampled_from([-np.inf, -2.0, 0.0, 1.5]), min_size=1, max_size=9)


@given(scores, scores)
def test_auc_is_the_share_of_pairs_in_the_right_order(positive, negative):
    expected = np.mean([1 if p > n else 0.5 if p == n else 0 for p in positive for n in negative])
    assert auc(positive, negative) == pytest.approx(expected)


def test_recall_counts_only_unseen_sentences():
    teacher = load_grammar("anbn")
    training = Corpus.from_sentences(["a b"])
    learned = parse_grammar("S -> 'a' 'b' [0.5] | 'a' 'a' 'b' 'b' [0.25] | 'b' [0.25]")
    precision, recall, f1 = compare(learned, teacher, training, seed=0, n=4000)
    assert (precision, recall) == pytest.approx((0.75, 0.4), abs=0.03)
    assert f1 == pytest.approx(2 / (1 / precision + 1 / recall))
    assert compare(teacher, teacher, sample(teacher, 20), seed=0) == (1, 1, 1)
