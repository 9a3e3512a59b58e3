import io

import naive_motifs as naive
import numpy as np
import pandas as pd
import pytest
from Bio import motifs
from planting import DNA, PROTEIN, plant, random_sequences, reverse_complement, write_fasta

MOTIF = "TGACGCATCG"


@pytest.fixture
def rng():
    return np.random.default_rng(100)


@pytest.fixture
def table(cli, tmp_path):
    def table(sequences, *flags):
        outcome = cli("motifs", write_fasta(tmp_path / "in.fa", sequences), *flags)
        assert outcome.code == 0, outcome.err
        return pd.read_csv(io.StringIO(outcome.out), sep="\t", keep_default_na=False)

    return table


@pytest.fixture
def planted(rng):
    return plant(rng, random_sequences(rng, DNA, 40, 120), MOTIF, 30, turn=0.3)


@pytest.mark.parametrize(
    ("alphabet", "count", "length", "width", "sites", "mutations"),
    [
        (DNA, 8, 60, 10, 6, 0),
        (DNA, 400, 200, 8, 60, 0),
        (DNA, 100, 25, 6, 100, 0),
        (DNA, 100, 12, 8, 100, 0),
        (PROTEIN, 300, 12, 4, 300, 0),
        (DNA, 25, 150, 14, 25, 2),
        (PROTEIN, 8, 60, 6, 5, 0),
        (PROTEIN, 200, 300, 5, 25, 0),
        (PROTEIN, 30, 100, 9, 20, 2),
    ],
)
def test_a_planted_motif_is_first_and_alone(
    table, rng, alphabet, count, length, width, sites, mutations
):
    (motif,) = random_sequences(rng, alphabet, 1, width)
    sequences = random_sequences(rng, alphabet, count, length)
    found = table(plant(rng, sequences, motif, sites, mutations, alphabet))
    assert list(found.motif[found.p_value < 0.01]) == [motif]
    assert found.mismatches[0] == mutations


def test_counts_are_literal_on_both_strands_and_p_values_rise(table, planted):
    found = table(planted)
    assert list(found.columns[:4]) == ["motif", "count", "sequences", "p_value"]
    assert found.p_value.is_monotonic_increasing
    for motif, count, sequences in found.to_numpy()[:, :3]:
        sites = naive.sites(planted, motif)
        assert (count, sequences) == (len(sites), len({i for i, _ in sites}))


def test_one_strand_on_request_and_for_rna(table, planted):
    forward = sum(MOTIF in sequence for sequence in planted)
    assert table(planted, "--strands", "given")["count"][0] == forward < 30
    rna = table([sequence.replace("T", "U") for sequence in planted])
    assert (rna.motif[0], rna["count"][0]) == (MOTIF.replace("T", "U"), forward)


def test_random_sequences_of_skewed_composition_have_no_motif(table, rng):
    assert (
        table(random_sequences(rng, DNA, 100, 300, [0.38, 0.12, 0.12, 0.38])).p_value > 0.01
    ).all()


def test_repeats_and_duplicates_do_not_outrank_a_motif(table, rng):
    sequences = random_sequences(rng, DNA, 150, 200)
    for repeat in ("A" * 14, "T" * 18, "CA" * 9, "TG" * 12):
        sequences = plant(rng, rng.permutation(sequences).tolist(), repeat, 40)
    sequences = plant(rng, rng.permutation(sequences).tolist(), MOTIF, 25)
    found = table([*sequences, *[sequences[-1], reverse_complement(sequences[-1])] * 8])
    assert found.motif[0] == MOTIF
    assert sorted(found.repeat[found.p_value < 0.01]) == ["-", "A", "AC"]


def test_a_motif_stands_out_among_relatives(table, rng):
    ancestors = random_sequences(rng, PROTEIN, 12, 200)
    relatives = [plant(rng, ["X" * 200], ancestor, 1, 25, PROTEIN)[0] for ancestor in ancestors * 6]
    found = table(plant(rng, relatives, "WHKCDMY", 8, alphabet=PROTEIN))
    assert found.motif[0] == "WHKCDMY"
    assert found.p_value[0] < 0.01


def test_a_variant_is_folded_and_a_second_motif_is_not(table, rng):
    variant, second = "TGACGAATCG", "CCTTAGGGAC"
    sequences = random_sequences(rng, DNA, 100, 150)
    for word, sites in ((MOTIF, 40), (variant, 15), (second, 20)):
        sequences = plant(rng, rng.permutation(sequences).tolist(), word, sites)
    found = table(sequences)
    assert list(found.motif[found.p_value < 0.01]) == [MOTIF, second]


def test_mex_alone_finds_the_motif(table, planted):
    found = table(planted, "--candidates", "mex")
    assert found.motif[0] == MOTIF
    assert set(found.mex) == {"yes"}


def test_bed_sites_spell_the_motif(cli, planted, tmp_path):
    out = cli("motifs", write_fasta(tmp_path / "in.fa", planted), "--format", "bed", "--top", 1).out
    rows = [line.split("\t") for line in out.splitlines()]
    assert len(rows) == 30
    for name, start, end, motif, _, strand in rows:
        site = planted[int(name[1:])][int(start) : int(end)]
        assert motif == MOTIF == (site if strand == "+" else reverse_complement(site))


def test_biopython_reads_the_meme_file(cli, planted, rng, tmp_path):
    more = plant(rng, random_sequences(rng, DNA, 6, 120), "TGACGAATCG", 6)
    out = cli("motifs", write_fasta(tmp_path / "in.fa", planted + more), "--format", "meme").out
    best = motifs.parse(io.StringIO(out), "minimal")[0]
    assert (best.name, str(best.consensus)) == (MOTIF, MOTIF)
    assert (best.counts["C"][5], best.counts["A"][5]) >= (30, 6)
    assert best.num_occurrences >= 36


def test_the_figure_is_drawn(table, planted, tmp_path):
    table(planted, "--top", 2, "--figure", tmp_path / "motifs.svg")
    assert f"{MOTIF}: 30 of 30 sites" in (tmp_path / "motifs.svg").read_text()


def test_too_little_input_gives_an_empty_table_and_a_warning(cli, tmp_path):
    outcome = cli("motifs", write_fasta(tmp_path / "in.fa", ["ACG"]))
    assert (outcome.code, outcome.out.count("\n")) == (0, 1)
    assert "no motif" in outcome.err


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("the cat sat\n", (), "reads as text"),
        (">a\nNNNNNNNN\n", (), "only ambiguous"),
        (">a\nMKVLEFPQW\n", ("--strands", "both"), "one strand"),
        (">a\nACGTACGT\n", ("--figure", "logos.doc"), ".png"),
        (">a\nACGTACGT\n", ("--alpha", "0"), "alpha"),
    ],
)
def test_bad_input_is_refused(cli, tmp_path, text, flags, message):
    (tmp_path / "in.fa").write_text(text)
    outcome = cli("motifs", tmp_path / "in.fa", *flags, "-o", tmp_path / "out.tsv")
    assert outcome.code == 2
    assert message in outcome.err
    assert not (tmp_path / "out.tsv").exists()
