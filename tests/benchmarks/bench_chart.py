"""The chart engine beside its baselines, which must give the same numbers.

python tests/benchmarks/bench_chart.py [terminator] [dense] [atis]
"""

import math
import os
import sys
import time

for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    os.environ.pop(name, None)
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402
from chart_baselines import ScalarBaseline, matrix_products, numpy_e_step  # noqa: E402
from public_data import dataset  # noqa: E402

from syntagma import chart  # noqa: E402
from syntagma.corpus import Corpus  # noqa: E402
from syntagma.grammar import dense, load_grammar  # noqa: E402
from syntagma.threads import set_threads  # noqa: E402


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


def report(workload, ours, peer, theirs):
    print(f"| {workload} | {ours * 1e3:.4g} | {peer} | {theirs * 1e3:.4g} | {theirs / ours:.2f} |")


def report_threads(workload, function):
    """Elapsed time, which needs two idle cores."""

    def run_on(threads):
        set_threads(threads)
        function()

    (two, one), _ = race(lambda: run_on(2), lambda: run_on(1), rounds=5, clock=time.perf_counter)
    report(f"{workload}, two threads", two, "one thread", one)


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
    report("E-step, terminator grammar, 500 × 40", ours, "scalar numba, length bounds", theirs)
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
        rounds=5,
    )
    expected = np.hstack([expected[0].reshape(size, -1), expected[1].T]).ravel()
    np.testing.assert_allclose(counts.productions, expected, rtol=1e-9)
    report("E-step, 30 dense nonterminals, 200 × 20", ours, "batched NumPy", theirs)
    report("the same", ours, "its matrix products alone", products)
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
    report("parse counts, 98 ATIS sentences", ours, "NLTK, left-corner", theirs)
    many = Corpus.from_sentences(sentences * 20)
    report_threads("the same × 20", lambda: chart.count_parses(grammar, many))


def main():
    workloads = {"terminator": terminator, "dense": dense_grammar, "atis": atis}
    print("| workload | ours, ms | beside | its ms | ratio |\n|---|---|---|---|---|")
    for name in sys.argv[1:] or workloads:
        set_threads(1)
        workloads[name]()


if __name__ == "__main__":
    main()
