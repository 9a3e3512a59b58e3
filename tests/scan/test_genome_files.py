"""A scan gives the file's own names and coordinates, and crosses the origin of a circle."""

import numpy as np
import pytest
from Bio.Seq import reverse_complement

from syntagma.biology.scan import search as scanning
from syntagma.biology.scan.genome import open_genome
from syntagma.biology.scan.search import GenomeSpans, ScanSettings, best_on_circles, scan
from syntagma.evaluate.sites import first_ranks, ranked_ends, read_sites
from syntagma.grammar import load_grammar

HAIRPIN = "GGAGGATTCGTCCTCC"
FLAGS = "--min-bits", 15, "--background", "uniform"


@pytest.fixture(autouse=True)
def few_shuffles(monkeypatch):
    monkeypatch.setattr(scanning, "SHUFFLED_WINDOWS", 5)


def fields(outcome):
    return [line.split("\t") for line in outcome.out.splitlines()]


@pytest.mark.parametrize(
    ("name", "contig", "start"),
    [
        ("with-fasta.gff", "c1", 100),
        ("gapped.fa", "c1", 130),
        ("bare-wrapped.txt", "1", 100),
        ("dot-acc.gbk", "c1", 100),
        ("long-locus.gbk", "NODE_7_length_240_cov_12.345678", 100),
    ],
)
def test_a_hit_is_where_the_file_has_it(cli, inputs, name, contig, start):
    hits = fields(cli("scan", "terminator", inputs / "reported" / name, *FLAGS))
    assert [hit[0] for hit in hits] == [contig] * 2
    assert [hit[1:3] for hit in hits if hit[5] == "+"] == [[str(start), str(start + 38)]]


def test_a_hit_and_a_site_may_span_gaps(cli, inputs, tmp_path):
    (tmp_path / "g.fa").write_text(f">c\n--AAA{HAIRPIN[:5]}...{HAIRPIN[5:]}-AAA\n")
    (hit,) = fields(cli("scan", inputs / "hairpin.pcfg", tmp_path / "g.fa", *FLAGS))
    assert hit[:3] == ["c", "5", "24"]
    (tmp_path / "sites.bed").write_text("\t".join(hit))
    with open_genome(tmp_path / "g.fa") as genome:
        assert read_sites(tmp_path / "sites.bed", genome).position.tolist() == [18]


def test_lines_of_bases_are_contigs_unless_they_are_wrapped(cli, inputs, tmp_path):
    (tmp_path / "lines").write_text(f"A{HAIRPIN}\nAAA{HAIRPIN}\n")
    (tmp_path / "pasted").write_text(f"1 AAAAAAAAAA {HAIRPIN[:10]}\n21 {HAIRPIN[10:]}\n")
    lines, pasted = (
        cli("scan", inputs / "hairpin.pcfg", tmp_path / n, *FLAGS) for n in ("lines", "pasted")
    )
    assert [hit[:2] for hit in fields(lines)] == [["1", "1"], ["2", "3"]]
    assert [hit[:2] for hit in fields(pasted)] == [["1", "10"]]
    assert "read as one contig" in pasted.err


def test_a_hit_across_the_origin_in_each_format(cli, inputs):
    def plus(file_format):
        arguments = inputs / "reported" / "circ.gbk", *FLAGS, "--format", file_format
        return [row for row in fields(cli("scan", "terminator", *arguments)) if "-" not in row]

    assert [row[:3] for row in plus("bed")] == [["p1", "222", "240"], ["p1", "0", "20"]]
    assert len({row[3] for row in plus("bed")}) == 1
    _, region, hit = plus("gff3")
    assert region[2:5] + region[8:] == ["region", "1", "240", "ID=p1;Is_circular=true"]
    assert hit[3:5] == ["223", "260"]
    assert plus("tsv")[1][8] == "AAAAAAGGCCGCTCATTCGTGAGCGGCCTTTTTTTTTC"


@pytest.mark.parametrize("minus", [False, True])
@pytest.mark.parametrize("cut", [1, 8, 15])
def test_a_circle_has_its_hit_wherever_it_is_cut(inputs, tmp_path, cut, minus):
    site = reverse_complement(HAIRPIN) if minus else HAIRPIN
    circle = site[cut:] + "A" * 50 + site[:cut]
    (tmp_path / "g.fa").write_text(f">c circular=true\n{circle}\n>line\n{circle}\n")
    base = 66 - cut if minus else 15 - cut
    (tmp_path / "sites.bed").write_text(f"c\t{base}\t{base + 1}\t.\t0\t{'-' if minus else '+'}\n")
    with open_genome(tmp_path / "g.fa") as genome:
        settings = ScanSettings(min_bits=15, background="uniform")
        hits = scan(load_grammar(inputs / "hairpin.pcfg"), genome, settings)
        sites = read_sites(tmp_path / "sites.bed", genome)
    assert (hits.start[0], hits.end[0], hits.circle[0]) == (66 - cut, 82 - cut, 66)
    assert (hits.start[1:] >= 66).all() and not hits.circle[1:].any()
    assert first_ranks(sites, ranked_ends(hits)).tolist() == [1]


@pytest.mark.parametrize("seed", range(20))
def test_overlaps_on_a_circle_equal_the_greedy_choice(seed):
    rng = np.random.default_rng(seed)
    starts = rng.integers(0, 100, 60)
    spans = GenomeSpans(starts, starts + rng.integers(1, 25, 60), rng.random(60))
    covered, expected = set(), set()
    for start, end, _ in sorted(zip(*spans), key=lambda span: -span[2]):
        if covered.isdisjoint(bases := {place % 100 for place in range(start, end)}):
            covered |= bases
            expected.add((start, end))
    crossing = {0: spans.take(spans.end > 100)}
    kept = best_on_circles(spans.take(spans.end <= 100), crossing, np.array([0, 100]))
    assert set(zip(kept.start, kept.end)) == expected
