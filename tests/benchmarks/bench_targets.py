"""The table of docs/speed.md: each workload beside its peer, which must give the same numbers.

python tests/benchmarks/bench_targets.py [WORKLOAD ...]

It needs two idle cores, and Debian's `transtermhp`. It also draws results/growth.png.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    os.environ.pop(name, None)
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package has its bytecode.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import growth  # noqa: E402
import numpy as np  # noqa: E402
from chart_baselines import ScalarBaseline, matrix_products, numpy_e_step  # noqa: E402
from public_data import dataset  # noqa: E402

from syntagma import chart  # noqa: E402
from syntagma.base.threads import ordered_map, set_threads  # noqa: E402
from syntagma.biology.scan.genome import open_genome  # noqa: E402
from syntagma.biology.scan.transterm import find_transterm, transterm_calls  # noqa: E402
from syntagma.corpus import Corpus  # noqa: E402
from syntagma.grammar import dense, load_grammar  # noqa: E402
from syntagma.grammar.sampling import draw  # noqa: E402
from syntagma.induce.rules.learner import learn  # noqa: E402


def race(*functions, rounds, clock=time.process_time):
    """Each function's least time and last result. They take turns, so as to share any noise."""
    times, results = [math.inf] * len(functions), [None] * len(functions)
    for _ in range(rounds):
        for k, function in enumerate(functions):
            for _ in range(10):
                start = clock()
                results[k] = function()
                elapsed = clock() - start
                times[k] = min(times[k], elapsed)
                if elapsed > 0.02:
                    break
    return times, results


def row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1e3:.3g} ms"


def report(workload, ours, peer, theirs, target=None):
    ratio = theirs / ours
    verdict = (f"{round(target, 2):g}", "yes" if ratio >= target else "no") if target else ("", "")
    shown = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.2f}"
    row(workload, duration(ours), f"{peer}: {duration(theirs)}", shown, *verdict)


def report_threads(workload, function, target=1.7):
    """In wall time."""

    def run_on(threads):
        set_threads(threads)
        function()

    (two, one), _ = race(lambda: run_on(2), lambda: run_on(1), rounds=20, clock=time.perf_counter)
    report(f"{workload}, two threads", two, "one thread", one, target)


def syntagma(*arguments, **options):
    command = [sys.executable, "-m", "syntagma", *map(str, arguments)]
    subprocess.run(command, capture_output=True, check=True, **options)


def corpus_of(codes, words, kind="words"):
    return Corpus.from_sentences(np.array(list(words))[codes].tolist(), kind=kind)


def terminator():
    grammar = load_grammar("terminator-2001")
    codes = np.random.default_rng(0).integers(4, size=(20_000, 40))
    small, large = corpus_of(codes[:500], "acgu", "rna"), corpus_of(codes, "acgu", "rna")
    baseline = ScalarBaseline(grammar)
    (ours, theirs), (counts, expected) = race(
        lambda: chart.expected_counts(grammar, small),
        lambda: baseline.counts(codes[:500]),
        rounds=20,
    )
    np.testing.assert_allclose(counts.productions, expected, rtol=1e-9)
    report("E-step, terminator grammar, 500 × 40", ours, "scalar numba", theirs, 15)
    report_threads("the same, 20,000 × 40", lambda: chart.expected_counts(grammar, large))


def dense_grammar():
    size, words = 30, [f"w{k}" for k in range(50)]
    grammar, codes = dense(words, size, 0), np.random.default_rng(0).integers(50, size=(200, 20))
    corpus, by_parent = corpus_of(codes, words), grammar.probabilities.reshape(size, -1)
    binary, lexicon = by_parent[:, : size**2].reshape((size,) * 3), by_parent[:, size**2 :].T
    (ours, theirs, products), (counts, expected, _) = race(
        lambda: chart.expected_counts(grammar, corpus),
        lambda: numpy_e_step(binary, lexicon, codes),
        lambda: matrix_products(size, 200 * 190),
        rounds=10,
    )
    expected = np.hstack([expected[0].reshape(size, -1), expected[1].T]).ravel()
    np.testing.assert_allclose(counts.productions, expected, rtol=1e-9)
    report("E-step, 30 dense nonterminals, 200 × 20", ours, "batched NumPy", theirs, 3)
    report("the same", ours, "its matrix products alone", products, 1 / 3)
    report_threads("the same", lambda: chart.expected_counts(grammar, corpus))


def atis():
    import nltk

    folder = dataset("large_grammars")
    lines = (folder / "atis_sentences.txt").read_text().splitlines()
    sentences = [line.split()[2:] for line in lines if line[:1].isdigit()]
    grammar, corpus = load_grammar(folder / "atis.cfg"), Corpus.from_sentences(sentences)
    parser = nltk.LeftCornerChartParser(
        nltk.CFG.fromstring((folder / "atis.cfg").read_text()), max_time=None
    )

    def nltk_count(words):
        try:
            return sum(1 for _ in parser.parse(words))
        except ValueError:  # an unknown word
            return 0

    (ours,), (counts,) = race(lambda: chart.count_parses(grammar, corpus), rounds=3)
    (theirs,), (expected,) = race(lambda: [nltk_count(words) for words in sentences], rounds=1)
    assert counts == expected
    report("Parse counts, 98 ATIS sentences", ours, "NLTK's left-corner parser", theirs, 500)
    many = Corpus.from_sentences(sentences * 20)
    report_threads("the same × 20", lambda: chart.count_parses(grammar, many))


def scan():
    peer = find_transterm() or sys.exit("TransTermHP is not installed.")
    fasta = dataset("ecoli") / "ecoli.fa.gz"
    one, two = (partial(syntagma, "scan", "terminator", fasta, "--threads", n) for n in (1, 2))
    with open_genome(fasta) as genome:
        (ours, theirs), _ = race(
            one,
            lambda: transterm_calls(genome, *peer),
            rounds=4,
            clock=lambda: sum(os.times()[2:4]),
        )
    report("Scan of E. coli, start-up included", ours, "TransTermHP", theirs, 3)
    (ours, theirs), _ = race(two, one, rounds=4, clock=time.perf_counter)
    report("the same, two threads", ours, "one thread", theirs, 1.7)


def learning():
    """Against the four searches that `--effort 4` always runs."""
    names = [
        "ta1",
        "emile",
        "english",
        "arith",
        "dyck1",
        "dyck2",
        "anbn",
        "palindrome",
        "palindrome3",
        "equal-ab",
    ]
    corpora = [draw(load_grammar(name), 1000, 0, max_length=60).corpus for name in names]
    for corpus in corpora:
        learn(corpus.take(range(10)))
    (ours, theirs), _ = race(
        lambda: [learn(corpus) for corpus in corpora],
        lambda: [learn(corpus, effort=4) for corpus in corpora],
        rounds=1,
    )
    mean = 1 / len(names)
    report("`learn`, mean of ten small languages", ours * mean, "four", theirs * mean, 2)


def compiling():
    """What an empty kernel cache adds to the wall time of `learn`."""

    def wait(threads):
        with tempfile.TemporaryDirectory() as scratch:
            syntagma("generate", "english", "-n", 500, "-o", "in.txt", cwd=scratch)
            command = "learn", "in.txt", "-o", "out.pcfg", "--threads", threads
            run = partial(syntagma, *command, cwd=scratch, env=os.environ | {"SYNTAGMA_CACHE": "c"})
            (cold, warm), _ = race(run, run, rounds=1, clock=time.perf_counter)
        return cold - warm

    report("Compiling on the first `learn`, two threads", wait(2), "one thread", wait(1))


def machine():
    """What the second core is worth here, to work that shares nothing."""
    matrix = np.ones((400, 400))
    work = partial(ordered_map, lambda _: (matrix @ matrix)[0, 0], range(40))
    report_threads("Bare matrix products", lambda: list(work()), None)


def tenfold():
    print("\n| method | usual input | ten times that | time grew (stated) | memory grew (stated) |")
    print("|---|---|---|---|---|")
    rows = list(growth.measure())
    for name, usual, large in rows:
        costs = (f"{duration(c.seconds)}, {c.megabytes:.0f} MB" for c in (usual, large))
        steps = zip(usual, large, growth.bounds(name, usual))
        row(name, *costs, *(f"{b / a:.1f}× ({most / a:,.0f}×)" for a, b, most in steps))
    Path("results").mkdir(exist_ok=True)
    growth.plot(rows, "results/growth.png")


def default_run():
    with tempfile.TemporaryDirectory() as scratch:
        started, cold = time.perf_counter(), os.environ | {"SYNTAGMA_CACHE": f"{scratch}/cache"}
        syntagma("run", "--cores", 2, cwd=scratch, env=cold)
        elapsed = time.perf_counter() - started
    verdict = "yes" if elapsed < 240 else "no"
    row("The default run, two cores, cold cache", duration(elapsed), "", "", "240 s", verdict)


WORKLOADS = {
    "terminator": terminator,
    "dense": dense_grammar,
    "atis": atis,
    "scan": scan,
    "learn": learning,
    "compile": compiling,
    "machine": machine,
    "run": default_run,
    "growth": tenfold,
}

if __name__ == "__main__":
    print("| workload | ours | beside | speed-up | target | met |\n|---|---|---|---|---|---|")
    for name in sys.argv[1:] or WORKLOADS:
        set_threads(1)
        WORKLOADS[name]()
