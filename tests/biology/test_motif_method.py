import numpy as np
import pandas as pd
import pytest
from planting import DNA, plant, random_sequences, write_fasta
from scipy.sparse import csr_array

from syntagma.base.errors import InputError
from syntagma.biology.motifs import coherence
from syntagma.biology.motifs.index import WordIndex
from syntagma.biology.motifs.known_sites import (
    Matrix,
    _nearest_neighbour,
    draw_sites,
    read_matrices,
)
from syntagma.corpus import Corpus

ACTIVE, IDLE, ABSENT = "TGACGCATCG", "CCTTAGGGAC", "GGATTCCGGTAA"


def jaspar(*words):
    return "".join(
        f">M{i} {word}\n"
        + "".join(f"{b} [ {' '.join('20' if x == b else '0' for x in word)} ]\n" for b in DNA)
        for i, word in enumerate(words)
    )


def test_a_study_tells_the_motif_that_drives_expression(run_experiment, tmp_path, monkeypatch):
    monkeypatch.setattr(coherence, "SAMPLES", {30: 2000, 1000: 200})
    rng = np.random.default_rng(0)
    sequences = plant(rng, random_sequences(rng, DNA, 200, 100), IDLE, 20)
    sequences = plant(rng, sequences[::-1], ACTIVE, 25)
    levels = rng.normal(size=(200, 12))
    levels[:25, :6] += 3 * np.sin(np.arange(6))
    arrays = [f"{course}_{time}" for course in ("heat", "cold") for time in range(6)]
    table = pd.DataFrame(levels, pd.Index([f"s{i}" for i in range(200)], name="gene"), arrays)
    table.mask(rng.random(levels.shape) < 0.03).to_csv(tmp_path / "levels.csv", na_rep="NA")
    (tmp_path / "known.jaspar").write_text(jaspar(IDLE, ABSENT, ACTIVE))
    run = run_experiment(
        method="motifs",
        corpus=str(write_fasta(tmp_path / "promoters.fa", sequences)),
        known=str(tmp_path / "known.jaspar"),
        expression=str(tmp_path / "levels.csv"),
        align=[IDLE.lower()],
    )
    assert run.metric("rank", IDLE) == 2
    recovered = run.table("known_matrices").dropna()
    assert recovered[["matrix", "rank"]].to_numpy().tolist() == [[ACTIVE, 1], [IDLE, 2]]
    assert run.metric("accounted", "alpha=0.01") > run.metric("accounted", "alpha=0.01, random")
    coherent = run.table("coherence").query("group == 'ranked' and q_value <= 0.1")
    assert coherent[["motif", "condition"]].to_numpy().tolist() == [[ACTIVE, "heat"]]
    drawn = {path.stem for path in (run.folder / "figures").glob("*.png")}
    assert drawn >= {"logos", f"alignment-{IDLE}", "recovery", "enrichment", "profiles"}


def test_an_input_without_motifs_still_runs(run_experiment, tmp_path, recwarn):
    (tmp_path / "known.jaspar").write_text(jaspar(ACTIVE))
    (tmp_path / "levels.csv").write_text(
        "gene,a,b,c,d\n" + "".join(f"s{i},1,{i},3,4\n" for i in range(5))
    )
    run = run_experiment(
        method="motifs",
        corpus=str(write_fasta(tmp_path / "few.fa", ["ACG", "TTA", "GGC", "CAT", "AAG"])),
        known=str(tmp_path / "known.jaspar"),
        expression=str(tmp_path / "levels.csv"),
    )
    assert run.metric("motifs") == run.metric("matrices_recovered", "ranked") == 0
    assert "no motif was found" in run.report


def test_genes_that_share_a_promoter_are_not_a_pair(tmp_path):
    levels = pd.DataFrame(np.random.default_rng(1).normal(size=(100, 30)).repeat(2, axis=0))
    levels.rename("g{}".format).add_prefix("t").to_csv(tmp_path / "levels.csv", index_label="gene")
    ids = [f"g{2 * i}_g{2 * i + 1}" for i in range(100)]
    expression = coherence.read_expression(tmp_path / "levels.csv", ids)
    tests = coherence.coherence([np.arange(5)], expression, seed=0)
    assert tests.p_value.item() > 0.05


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gene,a,b,c,d\ns1,1,2,high,4\n", "line 2, column 'c'"),
        ("gene,a,b\ns1,1,2\n", "2 arrays"),
        ("gene,a,b,c,d\nother,1,2,3,4\n", "match 0 of the sequences"),
    ],
)
def test_a_bad_expression_table_is_refused(tmp_path, text, message):
    (tmp_path / "levels.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        coherence.read_expression(tmp_path / "levels.csv", ["s1"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("MEME version 4\n", "JASPAR's format"),
        (">M1 x\nA [ 1 2 ]\nC [ 1 ]\nG [ 1 ]\nT [ x ]\n", "JASPAR's format"),
        (jaspar("ACGT") + ">M1 cut\nA [ 1 2 ]\n", "JASPAR's format"),
        (">M1 x\nA [ 1 2 ]\nC [ 1 0 ]\nG [ 10 ]\nT [ 3 1 ]\n", "JASPAR's format"),
        (jaspar("ACNT"), "matrix 'ACNT': a column is empty"),
    ],
)
def test_damaged_matrices_are_refused(tmp_path, text, message):
    (tmp_path / "known").write_text(text)
    with pytest.raises(InputError, match=message):
        read_matrices(tmp_path / "known", np.full(4, 0.25))


def test_a_site_is_never_classified_by_its_own_copy():
    copies = np.repeat(np.arange(20), 5)  # Each word has a motif and a matrix to itself.
    vectors = csr_array(np.eye(20, dtype=np.float32)[copies])
    assert _nearest_neighbour(vectors, copies, copies, seed=0)["sensitivity"] == 0
    assert _nearest_neighbour(vectors, copies, np.arange(100), seed=0)["sensitivity"] == 1


def test_the_last_bits_of_a_matrix_do_not_choose_between_equal_matches():
    rng = np.random.default_rng(0)
    index = WordIndex(Corpus.from_sentences(random_sequences(rng, "acgt", 100, 100), kind="dna"))
    odds = np.eye(4)[rng.integers(4, size=10)] * 2.5 - 1
    exact, blurred = (
        draw_sites(index, [Matrix("m", odds + noise * rng.normal(size=odds.shape))], 0).words
        for noise in (0, 1e-15)
    )
    assert len(set(exact)) > 10
    assert exact == blurred
