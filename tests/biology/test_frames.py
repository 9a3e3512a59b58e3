import numpy as np
import pytest
from planting import DNA, random_sequences, write_fasta

from syntagma.adios import distil, learn
from syntagma.base.errors import InputError
from syntagma.biology.frames import codon_compression, codons, lossless_compression
from syntagma.corpus import Corpus


def test_each_frame_skips_the_start_codon_and_ambiguous_ones():
    corpus = Corpus.from_sentences(["atgaaacccngggt", "atg"], kind="dna")
    assert [codons(corpus, frame).sentences() for frame in range(3)] == [
        [("aaa", "ccc")],
        [("aac", "ggg")],
        [("acc", "ggt")],
    ]


def test_protein_has_no_frames():
    with pytest.raises(InputError, match="not DNA or RNA"):
        codons(Corpus.from_sentences(["MKVLEFPQW"], kind="protein"), 0)


def test_patterns_compress_but_a_class_cannot_hide_its_choices():
    rng = np.random.default_rng(0)
    noise = [random_sequences(rng, DNA, 3, 3) for _ in range(400)]
    corpus = Corpus.from_sentences([[a, "aaa", "ccc", b, "ggg", "ttt", c] for a, b, c in noise])
    for model in (learn(corpus), distil(corpus)[0]):
        assert 0.98 * 3 / 7 < lossless_compression(model) < codon_compression(corpus)


def test_the_coding_frame_compresses_best(run_experiment, tmp_path):
    rng = np.random.default_rng(1)
    used = random_sequences(rng, DNA, 25, 3)
    coding = ["T" + "".join(rng.choice(used, 60)) for _ in range(40)]
    variants = {
        "coding": {"corpus": str(write_fasta(tmp_path / "coding.fa", coding))},
        "random": {
            "corpus": str(write_fasta(tmp_path / "r.fa", random_sequences(rng, DNA, 40, 181)))
        },
    }
    run = run_experiment(method="frames", variants=variants)
    assert run.metric("best_frame", "coding") == 1
    assert run.metric("gap", "coding") > 10 * run.metric("gap", "random")
