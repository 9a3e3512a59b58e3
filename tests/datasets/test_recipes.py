import gzip
import hashlib
import itertools
import re

import pytest
from Bio import SeqIO

from syntagma.base.bundle import RESOURCES
from syntagma.biology.scan.genome import open_genome
from syntagma.datasets import NAMES, bible, enzymes, recipe, yeast
from syntagma.datasets.__main__ import build
from syntagma.datasets.k12 import Gene, Unit
from syntagma.datasets.manifest import manifest
from syntagma.datasets.terminator_windows import Site, read_through_sites, window
from syntagma.evaluate.sites import read_sites

BUNDLED = RESOURCES / "data" / "ecocyc"


def lines(path):
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return content.splitlines()


def test_the_manifest_pins_exactly_what_the_recipes_read():
    assert {source for name in NAMES for source in recipe(name).SOURCES} == set(manifest())
    for source in manifest().values():
        assert re.fullmatch("[0-9a-f]{64}", source.sha256)
        assert source.kind != "url" or re.search("/[0-9a-f]{40}/", source.address)


@pytest.mark.parametrize(
    ("name", "file", "count", "digest"),
    [
        ("alice", "alice_words.txt", 801, "4fbd2ae231d1"),
        ("alice", "alice_letters.txt", 801, "1020dfb3eb32"),
        ("atis", "atis.train.txt", 4274, "5acdc9d92c79"),
        ("atis", "atis.dev.txt", 572, "c0b643ef0744"),
        ("atis", "atis.test.txt", 586, "7861b40fa340"),
        ("celegans", "celegans_first_exons.fa", 2090, "017ff35c70c6"),
        ("celegans", "celegans_first500_unspliced.fa", 2090, "be0400c8f6e4"),
        ("jaspar", "jaspar2024_yeast.jaspar", 850, "b6145b43af14"),
        ("large_grammars", "atis.cfg", 5361, "3cf003326f9f"),
        ("large_grammars", "atis_sentences.txt", 110, "9f72d62217c9"),
        ("large_grammars", "commandtalk.cfg.gz", 38401, "8ea32654d739"),
        ("large_grammars", "commandtalk_sentences.txt", 204, "2b5c31716550"),
        ("zorro", "zorro.tsv.gz", 46001, "e55aad08010a"),
    ],
)
def test_a_recipe_makes_the_file_that_was_measured_on(dataset, name, file, count, digest):
    """An independent preparation has the same lines, but for 15 in each file of `celegans`."""
    made = lines(dataset(name) / file)
    assert (len(made), hashlib.sha256(b"\n".join(made)).hexdigest()[:12]) == (count, digest)


def test_the_halves_of_caulobacter_have_the_whole_genomes_terminators(dataset):
    def terminators(part):
        with open_genome(dataset("caulobacter") / f"{part}.fa.gz") as genome:
            ends, minus = read_sites(dataset("caulobacter") / f"{part}.terminators.bed", genome)
            return list(genome.stretches(ends - 20, ends + 21, minus).sentences())

    first, second = (terminators(f"caulobacter.{half}-half") for half in ("first", "second"))
    assert (len(first), len(second)) == (198, 197)
    assert first + second == terminators("caulobacter")


def test_one_set_is_built_outside_the_workflow(upstream, dataset, tmp_path, monkeypatch):
    monkeypatch.setenv("SYNTAGMA_DATA", str(upstream("alice/alice29.txt").parents[2]))
    build("alice", tmp_path)
    assert lines(tmp_path / "alice_words.txt") == lines(dataset("alice") / "alice_words.txt")


def test_the_bundled_set_is_what_its_recipe_makes(dataset):
    folder = dataset("ecocyc")
    for file in recipe("ecocyc").FILES:
        assert (folder / file).read_bytes() == (BUNDLED / file).read_bytes()


def test_the_bundled_folds_share_no_site_and_no_long_word():
    records = [r for path in BUNDLED.glob("*.p45.*.fa") for r in SeqIO.parse(path, "fasta")]
    fold_of_word, sites = {}, []
    for record in records:
        position, fold = re.search(r":(\d+):.*fold=(\d)", record.description).groups()
        sites.append((int(position), fold))
        for strand, i in itertools.product(
            [record.seq, record.seq.reverse_complement()], range(31)
        ):
            assert fold_of_word.setdefault(str(strand[i : i + 20]), fold) == fold
    assert all(b[0] - a[0] > 100 or a[1] == b[1] for a, b in itertools.pairwise(sorted(sites)))
    assert {fold for _, fold in sites} == set("01234")


def test_a_window_reads_the_transcribed_strand():
    assert window("AACCGTTAGG", Site(5, 1, ""), site_base=3, width=4) == "CCGT"
    assert window("AACCGTTAGG", Site(5, -1, ""), site_base=3, width=4) == "AACG"


def test_negatives_follow_genes_that_never_end_a_unit():
    a, b, c, d = (Gene(name, 1000 * i, 1000 * i + 900, 1) for i, name in enumerate("abcd"))
    units = [Unit((a, b, c, d), None), Unit((a, b), None)]
    assert read_through_sites(units, [Site(3000, 1, "")]) == [Site(945, 1, "a")]


def test_promoters_stop_at_the_next_gene_and_divergent_ones_merge():
    spans = [(5, 100, -1, "a"), (400, 500, 1, "b"), (510, 600, 1, "c"), (3000, 3100, 1, "d")]
    found = yeast.promoters([yeast.Region(*span) for span in spans], 4000)
    assert found == [(100, 400, 1, "a_b"), (2000, 3000, 1, "d")]


def test_enzymes_with_two_numbers_are_left_out(tmp_path):
    path = tmp_path / "enzyme.dat"
    path.write_text("ID   1.1.1.1\nDR   P1, A_X ;  P2, B_X ;\nID   2.1.1.1\nDR   P2, B_X; P3, C_X;")
    assert enzymes.oxidoreductases(path) == [("P1", "A_X", "1.1.1.1")]


def test_a_verse_loses_its_markup_and_notes():
    verse = "<title>A Psalm</title><w n='1'>Lord</w>'s day<note>sic</note>, come[1].<div/>"
    assert bible.tokenise(verse, "english") == "lord's day , come ."
    assert bible.tokenise("<w>起初</w>，　神", "chinese") == "起 初 ， 神"
