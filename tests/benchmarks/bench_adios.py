"""One ADIOS learner against the naive one, its growth with the corpus, and MEX on random digits."""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from syntagma.adios import AdiosSettings, distil, learn
from syntagma.corpus import Corpus
from syntagma.grammar import load_grammar, sample

sys.path.insert(0, str(Path(__file__).parent.parent / "adios"))
from naive_adios import NaiveLearner


def timed(function):
    started = time.process_time()
    result = function()
    return time.process_time() - started, result


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def one_learner(sentences):
    """Run in a process of its own, so that the peak of memory is this learner's."""
    teacher = load_grammar("ta1")
    learn(sample(teacher, 50))
    corpus = sample(teacher, sentences)
    seconds, model = timed(lambda: learn(corpus))
    return seconds, peak_megabytes(), len(model.patterns)


def growth():
    print("TA1 sentences\tCPU s\tpeak MB\tpatterns")
    measured = {}
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        pool.submit(one_learner, 50).result()  # The compiler's memory is not the learner's.
        for sentences in (200, 2_000, 10_000, 100_000):
            measured[sentences] = row = pool.submit(one_learner, sentences).result()
            print(f"{sentences:,}\t{row[0]:.3f}\t{row[1]:.0f}\t{row[2]}")
    seconds, memory, _ = np.divide(measured[100_000], measured[10_000])
    print(f"100,000 over 10,000\t{seconds:.1f}\t{memory:.1f}")


def against_the_naive_learner():
    corpus = sample(load_grammar("ta1"), 200)
    learn(corpus)
    ours, model = timed(lambda: learn(corpus))
    theirs, naive = timed(NaiveLearner(corpus.sentences(), AdiosSettings()).run)
    print("\n200 TA1 sentences\tCPU s\tpatterns")
    print(f"ours\t{ours:.3f}\t{len(model.patterns)}")
    print(f"recounting in Python\t{theirs:.3f}\t{len(naive.patterns)}")


def random_digits():
    digits = "".join(map(str, np.random.default_rng(0).integers(10, size=1_000_000)))
    corpus = Corpus.from_sentences([digits], kind="letters")
    seconds, (model,) = timed(lambda: distil(corpus, 0.8, [0.001]))
    print("\nMEX at eta 0.8, alpha 0.001\tCPU s\tmotifs")
    print(f"a million random digits\t{seconds:.3f}\t{len(model.patterns)}")


def main():
    growth()
    against_the_naive_learner()
    random_digits()


if __name__ == "__main__":
    main()
