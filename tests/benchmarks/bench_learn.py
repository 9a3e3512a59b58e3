"""The time of `learn` with its defaults, beside ADIOS on the same corpus.

With --atis FILE it times that corpus alone, which takes minutes.
"""

import argparse
import resource
import tempfile
import time
from pathlib import Path

from syntagma import adios
from syntagma.base.threads import set_threads
from syntagma.corpus import read_corpus
from syntagma.datasets import statements
from syntagma.grammar import load_grammar, sample
from syntagma.induce.rules.learner import learn

LEARNERS = {"learn": learn, "adios": lambda corpus: adios.to_grammar(adios.learn(corpus))}


def corpora(atis):
    if atis:
        yield "ATIS", read_corpus(atis)
        return
    yield "TA1", sample(load_grammar("ta1"), 200, 0)
    with tempfile.TemporaryDirectory() as folder:
        statements.prepare({}, Path(folder))
        yield "Python statements", read_corpus(Path(folder, statements.FILES[0]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--atis", metavar="FILE")
    parser.add_argument("--threads", type=int, default=2)
    args = parser.parse_args()
    set_threads(args.threads)
    for learner in LEARNERS.values():
        learner(sample(load_grammar("anbn"), 50, 0))
    print("corpus\tsentences\tlearner\trules\twall s\tCPU s\tpeak MB")
    for name, corpus in corpora(args.atis):
        for method, learner in LEARNERS.items():
            wall, cpu = time.perf_counter(), time.process_time()
            rules = len(learner(corpus))
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
            print(f"{name}\t{len(corpus)}\t{method}\t{rules}\t{wall:.1f}\t{cpu:.1f}\t{peak}")


if __name__ == "__main__":
    main()
