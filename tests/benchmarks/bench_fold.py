"""The tables of docs/structures.md, with ViennaRNA as the peer.

python tests/benchmarks/bench_fold.py [accuracy] [speed]
"""

import sys
import time
import warnings

import numpy as np
import RNA
from public_data import dataset

import syntagma
from syntagma.base.threads import set_threads
from syntagma.chart.reading import best_structures
from syntagma.corpus import Corpus
from syntagma.corpus.pairs import partners_in
from syntagma.evaluate.base_pairs import pair_matches
from syntagma.evaluate.matches import accuracy


def ours(grammar, posterior):
    return lambda corpus: list(best_structures(grammar, corpus.plain(), posterior))


def least_energy(corpus):
    return [RNA.fold(corpus.text(k))[0] for k in range(len(corpus))]


def most_accurate(corpus):
    structures = []
    for index in range(len(corpus)):
        folding = RNA.fold_compound(corpus.text(index))
        folding.pf()
        structures.append(folding.MEA()[0])
    return structures


def accuracies():
    folder, fold = dataset("tornado"), syntagma.load_grammar("fold")
    training, test = (syntagma.read_corpus(folder / f"{n}.sto") for n in ("TrainSetA", "TestSetB"))
    g6 = syntagma.train(syntagma.load_grammar("g6"), training, iterations=1, structures=True)
    methods = {
        "fold, --posterior": ours(fold, True),
        "fold, the most probable parse": ours(fold, False),
        "g6, the most probable parse": ours(g6, False),
        "RNAfold, least free energy": least_energy,
        "RNAfold, highest expected accuracy": most_accurate,
    }
    print("| TestSetB | precision | recall | F1 | pooled F1 |")
    for name, method in methods.items():
        found = (partners_in(structure or "") for structure in method(test))
        scores = accuracy([pair_matches(test.partners_of(k), p) for k, p in enumerate(found)], "")
        cells = (f"{scores[key]:.3f}" for key in ("precision", "recall", "f1", "pooled_f1"))
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def speed():
    methods = ours(syntagma.load_grammar("fold"), True), most_accurate
    print("| bases | ours, CPU ms | ViennaRNA, CPU ms |")
    for length, count in ((120, 40), (500, 3)):
        bases = np.random.default_rng(0).choice(list("acgu"), (count, length)).tolist()
        corpus, best = Corpus.from_sentences(bases, kind="rna"), [np.inf, np.inf]
        for _ in range(3):
            for k, method in enumerate(methods):
                started = time.process_time()
                method(corpus)
                best[k] = min(best[k], 1000 * (time.process_time() - started) / count)
        print(f"| {length} | {best[0]:.1f} | {best[1]:.1f} |", flush=True)


PARTS = {"accuracy": accuracies, "speed": speed}

if __name__ == "__main__":
    set_threads(1)
    warnings.simplefilter("ignore", syntagma.InputWarning)
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
