import gzip
import io
from collections import Counter

import naive_scan
import numpy as np
import pandas as pd
import pytest
from Bio.Seq import reverse_complement

from syntagma.biology.scan import background as scan_background
from syntagma.biology.scan import search as scanning
from syntagma.biology.scan.genome import open_genome
from syntagma.biology.scan.search import GenomeSpans, ScanSettings, best_of_overlapping, scan
from syntagma.corpus import Corpus
from syntagma.evaluate.sites import Ends, first_ranks, read_sites, unrelated
from syntagma.grammar import load_grammar, sample

HAIRPIN = "GGAGGATTCGTCCTCC"
THRL = "AAAAAAGCCCGCACCTGACAGTGCGGGCTTTTTTTTTC"


def random_bases(length, seed, gc=0.5):
    odds = np.array([1 - gc, gc, gc, 1 - gc]) / 2
    return "".join(np.random.default_rng(seed).choice(list("ACGT"), length, p=odds))


def fasta(path, contigs):
    path.write_text("".join(f">{name} a contig\n{text}\n" for name, text in contigs.items()))
    return path


def bed(text):
    rows = [line.split("\t") for line in text.splitlines()]
    assert all(len(row) == 6 for row in rows)
    return sorted((row[0], int(row[1]), int(row[2]), row[5], float(row[4])) for row in rows)


@pytest.fixture
def contigs():
    return {
        "short": "ACG",
        "exact": HAIRPIN,
        "empty": "",
        "masked": random_bases(90, 1) + HAIRPIN.lower() + random_bases(50, 2).lower(),
        "minus": reverse_complement(HAIRPIN) + random_bases(70, 3) + "N" * 40 + HAIRPIN,
        "left-half": random_bases(30, 4) + HAIRPIN[:8],
        "right-half": HAIRPIN[8:] + random_bases(30, 5),
    }


@pytest.mark.parametrize("block", [7, 64, 1 << 18])
def test_every_contig_and_strand_and_each_hit_once(
    cli, inputs, contigs, tmp_path, monkeypatch, block
):
    monkeypatch.setattr(scanning, "BLOCK", block)
    flags = "--min-bits", 4, "--background", "uniform", "--max-length", 24
    found = bed(cli("scan", inputs / "hairpin.pcfg", fasta(tmp_path / "g.fa", contigs), *flags).out)
    expected = naive_scan.scan(load_grammar(inputs / "hairpin.pcfg"), contigs, 4, 24)
    assert [hit[:4] for hit in found] == [hit[:4] for hit in expected]
    assert [hit[4] for hit in found] == pytest.approx([hit[4] for hit in expected], abs=1e-3)
    strong = [(hit[0], hit[3]) for hit in found if hit[4] > 15]
    assert strong == [("exact", "+"), ("masked", "+"), ("minus", "-"), ("minus", "+")]


def test_any_way_of_saving_a_genome_gives_the_same_hits(
    cli, inputs, contigs, tmp_path, monkeypatch
):
    text = fasta(tmp_path / "g.fa", contigs).read_text()
    expected = cli("scan", inputs / "hairpin.pcfg", tmp_path / "g.fa").out
    assert len(bed(expected)) >= 4
    for data in (
        gzip.compress(text.encode()),
        text.replace("\n", "\r\n").encode(),
        text.replace("\n", "\r").encode(),
        text.replace("T", "U").encode("utf-16"),
        f";a comment\n{text}".encode(),
    ):
        (tmp_path / "other").write_bytes(data)
        assert cli("scan", inputs / "hairpin.pcfg", tmp_path / "other").out == expected
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
        assert cli("scan", inputs / "hairpin.pcfg", "-").out == expected


@pytest.mark.parametrize("background", ["uniform", "a=0.3,c=0.2,g=0.2,t=0.3"])
def test_hits_are_those_of_score_local(cli, tmp_path, background):
    text = random_bases(6000, 6) + THRL + random_bases(100, 7)
    genome, flags = fasta(tmp_path / "g.fa", {"c": text}), ("--background", background)
    hits = bed(cli("scan", "terminator", genome, "--min-bits", 3, *flags).out)
    assert len(hits) > 10
    windows = {
        index: text[start:end] if strand == "+" else reverse_complement(text[start:end])
        for index, (_, start, end, strand, _) in enumerate(hits)
    } | {"around": text[5900:]}
    scored = cli("score", "--local", "terminator", fasta(tmp_path / "w.fa", windows), *flags)
    table = pd.read_csv(io.StringIO(scored.out), sep="\t")
    best = max(hits, key=lambda hit: hit[4])
    assert table.bits.tolist() == pytest.approx([hit[4] for hit in [*hits, best]], abs=1e-3)
    assert (table.start.iloc[-1] + 5900, table.end.iloc[-1] + 5900) == best[1:3]


def test_overlaps_equal_the_oracle():
    rng = np.random.default_rng(0)
    starts = rng.integers(0, 600, 300)
    spans = GenomeSpans(starts, starts + rng.integers(1, 30, 300), rng.random(300))
    assert list(zip(*best_of_overlapping(spans))) == naive_scan.best_of_overlapping(zip(*spans))


def test_the_markov_background_and_the_shuffle(tmp_path):
    text = (random_bases(2000, 8) + "GAT" * 500).lower()
    with open_genome(fasta(tmp_path / "g.fa", {"a": text, "b": "gattaca"})) as genome:
        table = scan_background.markov_background(scan_background.count_triplets(genome))
        chances = scan_background.probabilities(table, genome.piece(len(text) - 5, len(genome)))
        shuffled = scan_background.shuffled_sample(genome, 1, seed=0).text(0)
    assert table[:, 4] == pytest.approx(1)
    assert table[5 * 2 + 0, :4].argmax() == 3  # T follows GA.
    assert np.log2(chances[5:]).sum() == pytest.approx(naive_scan.markov_bits(table, "gattaca"))

    def triplets(bases):
        return Counter(bases[start : start + 3] for start in range(len(bases) - 2))

    assert shuffled != text[:2000]
    assert (triplets(shuffled) - triplets(text[:2000])).total() <= 3


@pytest.mark.parametrize("gc", [0.3, 0.7])
def test_evalues_count_chance_hits_and_a_terminator_stands_out(tmp_path, gc):
    text = random_bases(150_000, 9, gc) + THRL + random_bases(100, 10, gc)
    with open_genome(fasta(tmp_path / "g.fa", {"c": text})) as genome:
        hits = scan(load_grammar("terminator"), genome, ScanSettings(min_bits=0))
    assert 225 < (hits.evalue <= 300).sum() < 390
    assert set(hits.start[hits.fdr < 0.02] // 100) <= {1499, 1500}
    assert hits.evalue.min() < 0.02


def test_formats(cli, tmp_path):
    genome = fasta(tmp_path / "g.fa", {"a;~b": random_bases(300, 11) + THRL})
    outputs = {
        f: cli("scan", "terminator", genome, "--format", f).out for f in ("tsv", "gff3", "ucsc")
    }
    hit = pd.read_csv(io.StringIO(outputs["tsv"]), sep="\t").query("strand == '+'").iloc[-1]
    assert (hit.start, hit.sequence) == (300, THRL)
    assert hit.structure.startswith("......((((((((......))))))))")
    assert outputs["gff3"].startswith("##gff-version 3\n")
    assert "a%3B%7Eb\tsyntagma\tterminator\t301\t338\t" in outputs["gff3"]
    assert all(0 < score <= 1000 and score.is_integer() for *_, score in bed(outputs["ucsc"]))


def test_bad_input_is_refused(cli, inputs, tmp_path):
    good = fasta(tmp_path / "good.fa", {"c": THRL})
    typo = fasta(tmp_path / "typo.fa", {"c": THRL + "7A"})
    (tmp_path / "cut.gz").write_bytes(gzip.compress(good.read_bytes())[:-12])
    for arguments, message in [
        (("terminator", inputs / "protein.fa"), "looks like protein"),
        (("terminator", typo), "record 'c', position 39"),
        (("terminator", tmp_path / "cut.gz"), "truncated"),
        (("terminator", tmp_path / "absent.fa"), "no such file"),
        (("terminator", good, "--background", "a=1"), "no probability"),
        (("ta1", good), "single bases"),
    ]:
        result = cli("scan", *arguments, "-o", tmp_path / "out")
        assert result.code == 2 and message in result.err
        assert not (tmp_path / "out").exists()


def test_sites_are_read_as_the_bed_specification_allows(tmp_path):
    lines = [
        "track\tname=known",
        "# comment",
        "c \t 0\t\t5 mixed 0 +",
        "c\t10\t20\ta name\t0\t-\textra",
        "c\t30\t30\tbetween\t0\t+",
        "track\t1\t2\tcontig\t0\t+",
    ]
    (tmp_path / "sites.bed").write_text("\n".join(lines))
    with open_genome(fasta(tmp_path / "g.fa", {"c": THRL, "track": THRL})) as genome:
        sites = read_sites(tmp_path / "sites.bed", genome)
    assert sites.position.tolist() == [4, 10, 29, len(THRL) + 1]
    assert sites.minus.tolist() == [False, True, False, False]


def test_a_site_needs_a_near_call_on_its_strand():
    calls = Ends(np.array([100, 116, 85, 300]), np.array([True, False, False, False]))
    sites = Ends(np.array([100, 100, 500]), np.array([False, True, False]))
    assert first_ranks(sites, calls).tolist() == [3, 1, np.inf]


def test_training_never_holds_a_site_from_either_strand(tmp_path):
    text = random_bases(1000, 12).lower()
    windows = [text[460:510], reverse_complement(text[540:590]), text[700:750]]
    with open_genome(fasta(tmp_path / "g.fa", {"c": text})) as genome:
        corpus, site = (
            Corpus.from_sentences(windows, kind="dna"),
            Ends(np.array([500]), np.zeros(1, bool)),
        )
        assert unrelated(corpus, site, genome).ids == ("3",)


def test_the_method_finds_planted_sites(run_experiment, program, tmp_path, monkeypatch):
    program("transterm")
    monkeypatch.setattr(scanning, "SHUFFLED_WINDOWS", 20)
    drawn = sample(load_grammar("terminator"), 15, seed=0)
    planted = ["".join(sentence).replace("u", "t") for sentence in drawn.sentences()]
    parts = [random_bases(400, seed) + site for seed, site in enumerate(planted)]
    ends = np.cumsum([len(part) for part in parts])
    (tmp_path / "sites.bed").write_text("".join(f"c\t{end - 1}\t{end}\t.\t0\t+\n" for end in ends))
    run = run_experiment(
        method="scan",
        grammar="terminator-untrained",
        genome=str(fasta(tmp_path / "g.fa", {"c": "".join(parts) + random_bases(99, 99)})),
        training=str(fasta(tmp_path / "pos.fa", dict(enumerate(planted)))),
        sites=str(tmp_path / "sites.bed"),
        calls=[3, 40],
        transtermhp=True,
    )
    assert run.metric("recall_at_3") <= 0.4 < 0.8 <= run.metric("recall_at_40")
    assert len(bed((run.folder / "files" / "hits.bed").read_text())) == run.metric("hits")
    assert run.metric("recall_at_40", "TransTermHP") > 0.4
