"""Fitness evaluations a second against a plain Python inside loop, and the time of whole runs."""

import sys
import time
from pathlib import Path

import numpy as np

from syntagma.evolve.covering import cover
from syntagma.evolve.fitness import corpus_bits, empty_chart, open_rules
from syntagma.evolve.sample import index_sample, shortest_sentences
from syntagma.evolve.search import evolve, weights_of
from syntagma.grammar import load_grammar, sample

sys.path.insert(0, str(Path(__file__).parent.parent / "evolve"))
import naive_evolve

NONTERMINALS = {"anbn": 4, "dyck2": 5, "palindrome": 5}


def seconds(function, *arguments, repeats=1):
    started = time.process_time()
    for _ in range(repeats):
        function(*arguments)
    return (time.process_time() - started) / repeats


def rates(name):
    """Both sides score the same random genomes on the same distinct sentences."""
    corpus = sample(load_grammar(name), 500, seed=0).distinct()
    corpus = corpus.take(shortest_sentences(corpus))
    covering, rng = cover(corpus, NONTERMINALS[name]), np.random.default_rng(0)
    substrings = index_sample(corpus, np.ones(len(corpus), bool), covering.words)
    chart = empty_chart(covering.nonterminals, substrings)
    sentences = [[covering.words.index(word) for word in words] for words in corpus.sentences()]
    genomes = rng.integers(2 ** (covering.gate_bits + 7), size=(20, covering.size), dtype=np.uint16)

    def fitness(weights):
        return corpus_bits(open_rules(weights), substrings, chart)

    ours, plain = [], []
    for genome in genomes:
        weights = weights_of(genome, covering)
        arguments = weights.tolist(), sentences, corpus.weights.tolist()
        assert np.isclose(fitness(weights), naive_evolve.corpus_bits(*arguments))
        ours.append(seconds(fitness, weights, repeats=200))
        plain.append(seconds(naive_evolve.corpus_bits, *arguments))
    return 1 / np.mean(ours), 1 / np.mean(plain)


def main():
    evolve(sample(load_grammar("anbn"), 50, seed=0))
    print("language\tevaluations_a_second\tplain_python\tratio")
    for name in NONTERMINALS:
        ours, plain = rates(name)
        print(f"{name}\t{ours:,.0f}\t{plain:,.0f}\t{ours / plain:,.0f}")
    print("\nlanguage\tmean_cpu_seconds_a_run\tslowest_of_3")
    for name in ("anbn", "dyck1", "dyck2"):
        corpora = [sample(load_grammar(name), 500, seed) for seed in range(3)]
        times = [seconds(evolve, corpus) for corpus in corpora]
        print(f"{name}\t{np.mean(times):.2f}\t{max(times):.2f}")


if __name__ == "__main__":
    main()
