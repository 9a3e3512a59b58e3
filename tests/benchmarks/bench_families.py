"""The tables of docs/families.md, with Debian's `mafft` and `infernal`, and ViennaRNA, as peers.

python tests/benchmarks/bench_families.py [accuracy] [speed] [filter] [scale]
"""

import gzip
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import RNA
from Bio import AlignIO
from public_data import dataset

import syntagma
from syntagma import chart
from syntagma.base.threads import set_threads
from syntagma.chart.reading import best_structures
from syntagma.corpus import Corpus, concatenate, read_corpus
from syntagma.corpus.pairs import partners_in
from syntagma.datasets.rfam import FAMILIES
from syntagma.evaluate.base_pairs import compare_pairs, pair_matches
from syntagma.evaluate.matches import accuracy

NAMES = [name for name in FAMILIES if name != "RNaseP"]
SEEDS = range(3)
CURATED_TRNA = "/usr/share/doc/infernal/examples/testsuite/tRNA.c.cm"


def part(name, which):
    return dataset("rfam") / f"{name}.{which}"


def cpu():
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def timed(function, *arguments, **options):
    started = cpu()
    return function(*arguments, **options), cpu() - started


def run(*command):
    return subprocess.run(
        list(map(str, command)), capture_output=True, text=True, check=True
    ).stdout


def row(*cells):
    shown = (cell if isinstance(cell, str) else f"{cell:.3f}" for cell in cells)
    print(f"| {' | '.join(shown)} |", flush=True)


def measure(grammar, test):
    """Base-pair F1 of `parse --dot-bracket`, and bits a base."""
    structures = zip(best_structures(grammar, test.plain(), posterior=False), test.lengths)
    found = (partners_in(structure or "." * length) for structure, length in structures)
    matches = [pair_matches(test.partners_of(k), pairs) for k, pairs in enumerate(found)]
    return accuracy(matches, "")["f1"], -syntagma.score(grammar, test).sum() / len(test.tokens)


def untidy(family, seed):
    """With up to 30 random bases on each side, and a tenth more sequences that are random."""
    random = np.random.default_rng(seed)

    def bases(count):
        return "".join(random.choice(list("acgu"), count))

    texts = [family.text(k) for k in range(len(family))]
    texts = [bases(random.integers(31)) + text + bases(random.integers(31)) for text in texts]
    texts += [bases(len(text)) for text in texts[: len(texts) // 10]]
    return Corpus.from_sentences(texts, kind="rna")


def mafft_pipeline(name, scratch):
    (scratch / "a.fa").write_text(run("mafft", "--auto", part(name, "train.fa")).upper())
    rows = [str(record.seq) for record in AlignIO.read(scratch / "a.fa", "fasta")]
    scoring = RNA.md(ribo=1, cv_fact=0.6, nc_fact=0.5)  # as RNAalifold's authors advise
    lines = [f"s{k} {text}" for k, text in enumerate(rows)]
    lines = [
        "# STOCKHOLM 1.0",
        *lines,
        f"#=GC SS_cons {RNA.fold_compound(rows, scoring).mfe()[0]}",
        "//",
        "",
    ]
    (scratch / "a.sto").write_text("\n".join(lines))
    run("cmbuild", "-F", scratch / "a.cm", scratch / "a.sto")


def measure_infernal(test, scratch):
    """As `measure`. Infernal's scores are log-odds against two bits a base."""
    aligned, sequences = scratch / "b.sto", scratch / "b.fa"
    sequences.write_text("".join(f">{k}\n{test.text(k)}\n" for k in range(len(test))))
    table = run("cmalign", "-g", "--notrunc", "-o", aligned, scratch / "a.cm", sequences)
    bits = sum(float(line.split()[6]) for line in table.splitlines() if line[:1] == " ")
    return compare_pairs(test, read_corpus(aligned))["f1"], 2 - bits / len(test.tokens)


def accuracies(scratch):
    print(
        "| family | F1 | bits | CPU s | untidy F1 | mafft: F1 | bits | CPU s | curated: F1 | bits |"
    )
    rows = []
    for name in NAMES:
        training, test = read_corpus(part(name, "train.fa")), read_corpus(part(name, "test.dbn"))
        ours = []
        for seed in SEEDS:
            grammar, seconds = timed(syntagma.learn, training, seed=seed)
            ours.append((*measure(grammar, test), seconds))
        rough = measure(syntagma.learn(untidy(training, 0)), test)[0]
        _, seconds = timed(mafft_pipeline, name, scratch)
        theirs = (*measure_infernal(test, scratch), seconds)
        curated = syntagma.learn(read_corpus(part(name, "train.sto")), structures=True)
        rows.append([*np.mean(ours, axis=0), rough, *theirs, *measure(curated, test)])
        row(name, *rows[-1])
    row("mean", *np.mean(rows, axis=0))


def speed(scratch):
    training, model = read_corpus(part("tRNA", "train.fa")), scratch / "tRNA.pcfg"
    grammar = syntagma.learn(training)
    syntagma.write_grammar(grammar, model)
    hundred = concatenate([training, read_corpus(part("tRNA", "test.fa"))])
    (scratch / "100.fa").write_text("".join(f">{k}\n{hundred.text(k)}\n" for k in range(100)))
    ours = min(timed(syntagma.parse, grammar, hundred)[1] for _ in range(3))
    align = ("cmalign", "-g", "--notrunc", "--cpu", 0, CURATED_TRNA, scratch / "100.fa")
    row("parsing 100 tRNAs, CPU s", ours, "cmalign", min(timed(run, *align)[1] for _ in range(3)))

    genome, table = scratch / "ecoli.fa", scratch / "hits.tbl"
    genome.write_bytes(gzip.decompress((dataset("ecoli") / "ecoli.fa.gz").read_bytes()))
    search = ("cmsearch", "--cpu", 0, "-E", 1e-5, "--tblout", table, CURATED_TRNA, genome)
    scan = (sys.executable, "-m", "syntagma", "scan", model, genome, "--threads", 1)
    bed, ours = min((timed(run, *scan) for _ in range(3)), key=lambda result: result[1])
    theirs = min(timed(run, *search)[1] for _ in range(3))
    row("scan of E. coli, start-up included, CPU s", ours, "cmsearch", theirs)
    hits = np.array([line.split("\t") for line in bed.splitlines()])[:, [1, 2, 4]].astype(float)
    starts, ends, _ = hits[np.argsort(-hits[:, 2])[:90]].T
    lines = [line.split() for line in table.read_text().splitlines() if line[0] != "#"]
    genes = [sorted(map(int, line[7:9])) for line in lines]
    found = sum(((starts < last) & (ends > first)).any() for first, last in genes)
    row(f"{found} of cmsearch's {len(genes)} genes are in the best 90 of {len(hits)} hits")


def filter_loss(_):
    """Test sequences, each in 200 random bases, that the whole model finds and the filter loses."""
    random, found, lost = np.random.default_rng(0), 0, 0
    for name in NAMES:
        grammar = syntagma.learn(read_corpus(part(name, "train.fa")))
        test = read_corpus(part(name, "test.fa"))
        flanks = ["".join(random.choice(list("acgu"), 100)) for _ in range(len(test))]
        texts = [flank + test.text(k) + flank[::-1] for k, flank in enumerate(flanks)]
        planted = Corpus.from_sentences(texts, kind="rna")
        is_found = chart.best_subsequence(grammar, test).bits >= 20
        spans = chart.best_spans(grammar, planted, int(test.lengths.max()) + 10)
        is_lost = is_found & (np.maximum.reduceat(spans.bits, planted.offsets[:-1]) < 15)
        found, lost = found + is_found.sum(), lost + is_lost.sum()
        row(name, f"{is_lost.sum()} of {is_found.sum()}")
    row("lost, of the members that score 20 bits or more", f"{lost} of {found}")


def scale(scratch):
    model, test = scratch / "RNaseP.pcfg", read_corpus(part("RNaseP", "test.dbn"))
    learn = ("learn", part("RNaseP", "train.fa"), "-o", model, "--threads", 1)
    _, seconds = timed(run, sys.executable, "-m", "syntagma", *learn)
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print("| 60 RNase P | CPU s | MB | F1 | bits |")
    row("with the report", seconds, megabytes, *measure(syntagma.load_grammar(model), test))


PARTS = {"accuracy": accuracies, "speed": speed, "filter": filter_loss, "scale": scale}

if __name__ == "__main__":
    set_threads(1)
    warnings.simplefilter("ignore", syntagma.InputWarning)
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or PARTS:
            PARTS[name](Path(folder))
