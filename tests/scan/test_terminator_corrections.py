"""What `scan` does for a grammar of terminators, and for no other."""

from dataclasses import replace

import numpy as np
import pytest
from Bio.Seq import reverse_complement
from test_genome_scan import fasta, random_bases

from syntagma.biology.scan import search
from syntagma.biology.scan.background import count_triplets, markov_background
from syntagma.biology.scan.genome import open_genome
from syntagma.biology.scan.search import ScanSettings, scan
from syntagma.biology.scan.terminators import faded_background, less_mirrors
from syntagma.biology.scan.transterm import find_transterm, transterm_calls
from syntagma.evaluate.sites import Ends, first_ranks, ranked_ends, read_sites
from syntagma.grammar import load_grammar

ONE_WAY = "CGCGAAGCCCGCCGCTTCGGCGGCGGGCTTTTTTTTGC"


@pytest.mark.parametrize(("gc", "evenness"), [(0.3, 0), (0.48, 0), (0.55, 0.5), (0.7, 1)])
def test_the_background_fades_only_at_high_gc(tmp_path, gc, evenness):
    with open_genome(fasta(tmp_path / "g.fa", {"c": random_bases(100_000, 0, gc)})) as genome:
        own, faded = markov_background(count_triplets(genome)), faded_background(genome)
    assert faded[:, :4] == pytest.approx((1 - evenness) * own[:, :4] + evenness / 4, abs=0.002)


def test_mirrors_worked_by_hand():
    hits = [
        (10, 40, 20.0, False, 20),
        (12, 42, 15.0, True, 10),
        (38, 70, 9.0, False, 9),  # It meets the last, but not with its middle.
        (95, 125, 12.0, False, 11),  # Its middle is past the origin, at 10,
        (2, 11, 13.0, True, 13),  # under this.
        (100, 130, 5.0, True, 5),  # This is on the next contig.
    ]
    *columns, expected = map(np.array, zip(*hits))
    assert less_mirrors(*columns, np.array([0, 100, 200])).tolist() == expected.tolist()


@pytest.mark.parametrize("site", [ONE_WAY, reverse_complement(ONE_WAY)])
def test_a_mirror_image_loses_unless_a_background_is_named(tmp_path, monkeypatch, site):
    def bits(grammar, background):
        hits = scan(grammar, genome, ScanSettings(min_bits=-20, background=background))
        return sorted(hits.bits[(hits.start < 1019) & (hits.end > 1019)])

    monkeypatch.setattr(search, "SHUFFLED_WINDOWS", 4)
    text, grammar = random_bases(1000, 0, 0.4) + site + "A" * 9, load_grammar("terminator")
    with open_genome(fasta(tmp_path / "g.fa", {"c": text})) as genome:
        weak, strong = bits(grammar, "markov")
        assert strong - weak > 3
        assert bits(grammar, None) == pytest.approx([2 * weak - strong, strong])
        assert bits(replace(grammar, extras={}), None) == [weak, strong]


def test_at_high_gc_it_finds_more_than_transtermhp(dataset, program):
    program("transterm")
    half = dataset("caulobacter") / "caulobacter.first-half"
    with open_genome(f"{half}.fa.gz") as genome:
        sites = read_sites(f"{half}.terminators.bed", genome)
        ours = ranked_ends(scan(load_grammar("terminator"), genome, ScanSettings()))
        theirs = Ends(*transterm_calls(genome, *find_transterm()))
    assert (first_ranks(sites, ours) <= 200).sum() > (first_ranks(sites, theirs) <= 200).sum()
