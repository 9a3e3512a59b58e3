"""The terminator model beside TransTermHP and ViennaRNA.

The peers are Debian's `transtermhp` and the package `viennarna`.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import RNA
from public_data import dataset
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import PredefinedSplit, cross_val_predict

from syntagma.base.bundle import RESOURCES
from syntagma.base.threads import set_threads
from syntagma.biology.scan.genome import open_genome
from syntagma.biology.scan.search import ScanSettings, scan
from syntagma.biology.scan.transterm import find_transterm, transterm_calls
from syntagma.chart import best_subsequence
from syntagma.corpus import concatenate, read_corpus
from syntagma.datasets.download import fetch
from syntagma.datasets.ecoli import LALANNE
from syntagma.evaluate.folds import assign_folds
from syntagma.evaluate.roc import auc
from syntagma.evaluate.sites import Ends, first_ranks, ranked_ends, read_sites, unrelated
from syntagma.grammar import load_grammar
from syntagma.refine import Settings, refine

# A sheet of Lalanne et al. 2018, and the GC content of its genome.
SUBTILIS, SUBTILIS_GC = "1_terminators_Bsub", 0.435
PLANTED, SPACING = 300, 3000


def row(measure, ours, peer, digits=3):
    print(f"| {measure} | {ours:.{digits}f} | {peer:.{digits}f} |", flush=True)


def compare(title, genome, sites, peer, cut_offs):
    """The bundled model with its defaults, at each cut-off and at the number of hits it reports."""
    model = load_grammar("terminator")
    reported = len(scan(model, genome, ScanSettings()).bits)
    ours = ranked_ends(scan(model, genome, ScanSettings(min_bits=0)))
    theirs = Ends(*transterm_calls(genome, *peer))
    for calls in (*cut_offs, reported):
        found = [first_ranks(sites, ends) <= calls for ends in (ours, theirs)]
        alone = f"{(found[0] & ~found[1]).sum()} and {(found[1] & ~found[0]).sum()} by one alone"
        measure = f"{title}: {len(sites.minus)} sites in {calls} calls, {alone} (TransTermHP)"
        row(measure, *map(np.mean, found))


def ecoli(folder, peer):
    """On the sites that resemble nothing that the model was trained on."""
    seen = read_corpus(RESOURCES / "data" / "ecocyc" / "ecocyc.p45.pos.fa")
    with open_genome(folder / "ecoli.fa.gz") as genome:
        sites = read_sites(folder / "ecoli.terminators.bed", genome)
        each = (sites.take([index]) for index in range(len(sites.minus)))
        sites = sites.take([len(unrelated(seen, site, genome)) == len(seen) for site in each])
        compare("E. coli", genome, sites, peer, (1000, 3500))


def caulobacter(folder, peer):
    for half in ("first", "second"):
        with open_genome(folder / f"caulobacter.{half}-half.fa.gz") as genome:
            sites = read_sites(folder / f"caulobacter.{half}-half.terminators.bed", genome)
            compare(f"C. crescentus, {half} half", genome, sites, peer, (200, 500, 1500))


def subtilis(scratch, peer):
    """Mapped terminators, planted in random sequence of their genome's GC content."""
    fetch(LALANNE, scratch / "sites.xlsx")
    rng = np.random.default_rng(0)
    known = pd.read_excel(scratch / "sites.xlsx", SUBTILIS, header=8)["Sequence"].str.strip()
    odds = np.array([1 - SUBTILIS_GC, SUBTILIS_GC, SUBTILIS_GC, 1 - SUBTILIS_GC]) / 2
    bases = rng.choice(list("ACGT"), SPACING * (PLANTED + 1), p=odds)
    ends = SPACING * np.arange(1, PLANTED + 1)
    for end, site in zip(ends, rng.choice(known, PLANTED, replace=False)):
        bases[end - len(site) : end] = list(site)
    (scratch / "planted.fa").write_text(f">planted\n{''.join(bases)}\n")
    with open_genome(scratch / "planted.fa") as genome:
        sites = Ends(ends - 1, np.zeros(PLANTED, bool))
        compare("B. subtilis, planted", genome, sites, peer, (PLANTED, 3 * PLANTED))


def hairpin_and_tract(bases):
    """The energy and weighted U count of the 32-base fold that is best at both."""
    features = [(0.0, 0.0)]
    for end in range(20, len(bases) + 1, 3):
        structure, energy = RNA.fold(bases[max(0, end - 32) : end])
        if ")" in structure:
            foot = end - len(structure) + structure.rindex(")") + 1
            foot -= len(bases[:foot]) - len(bases[:foot].rstrip("t"))  # U may pair with an A-tract.
            tract = sum(0.9**k for k, base in enumerate(bases[foot : foot + 9]) if base == "t")
            features.append((energy, tract))
    return min(features, key=lambda feature: feature[0] - 2 * feature[1])


def windows(folder):
    parts = [read_corpus(folder / f"ecoli.p45.{label}.fa") for label in ("pos", "neg")]
    corpus, positive = concatenate(parts), np.repeat([True, False], [len(part) for part in parts])
    folds, ours = assign_folds(corpus, 5, seed=0), np.zeros(len(corpus))
    for fold in range(5):
        positives, negatives = (
            corpus.take((folds != fold) & side) for side in (positive, ~positive)
        )
        start = load_grammar("terminator-untrained")
        grammar = refine(start, positives, Settings(local=True), negatives).grammar
        ours[folds == fold] = best_subsequence(grammar, corpus.take(folds == fold)).bits
    features = [hairpin_and_tract(corpus.text(index)) for index in range(len(corpus))]
    theirs = cross_val_predict(
        LogisticRegression(),
        features,
        positive,
        cv=PredefinedSplit(folds),
        method="decision_function",
    )
    areas = (auc(scores[positive], scores[~positive]) for scores in (ours, theirs))
    row("`ecoli` p45, five-fold AUC (ViennaRNA and U-tract)", *areas, 4)


def main():
    folder = dataset("ecoli")
    peer = find_transterm() or sys.exit("TransTermHP is not installed.")
    set_threads(1)
    print("| measure (peer) | Syntagma | peer |\n|---|---|---|")
    ecoli(folder, peer)
    caulobacter(dataset("caulobacter"), peer)
    with tempfile.TemporaryDirectory() as scratch:
        subtilis(Path(scratch), peer)
    windows(folder)


if __name__ == "__main__":
    main()
