import numpy as np
import pytest

from syntagma.base.errors import InputWarning
from syntagma.corpus import Corpus
from syntagma.corpus.relatives import hold_out_groups
from syntagma.language_model.comparison import held_out


def bases(random, size):
    return "".join(random.choice(list("acgt"), size))


def test_no_held_out_sentence_is_also_a_training_one():
    rest, held = held_out(Corpus.from_sentences([f"w{k} x" for k in range(40)] * 5), seed=0)
    assert (len(rest), len(held)) == (180, 20)
    assert not set(rest.sentences()) & set(held.sentences())


def test_sequences_that_share_a_long_run_stay_together():
    random = np.random.default_rng(0)
    cores = [bases(random, 25) for _ in range(10)]
    corpus = Corpus.from_sentences([core + bases(random, 9) for core in cores * 3], kind="dna")
    held = hold_out_groups(corpus, 3, seed=0)[1]
    assert (len(held), len({held.text(k)[:25] for k in range(3)})) == (3, 1)


def test_one_family_is_split_with_a_warning_and_its_copies_are_not():
    random = np.random.default_rng(0)
    core = bases(random, 25)
    corpus = Corpus.from_sentences([core + bases(random, 9) for _ in range(10)] * 2, kind="dna")
    with pytest.warns(InputWarning, match="too many sequences are related"):
        rest, held = hold_out_groups(corpus, 2, seed=0)
    assert len(held) == 2
    assert not set(rest.sentences()) & set(held.sentences())
