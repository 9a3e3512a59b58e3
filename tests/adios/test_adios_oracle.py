from dataclasses import replace

import numpy as np
import pytest
from naive_adios import NaiveLearner

from syntagma.adios import AdiosSettings, distil, find_motifs, learn
from syntagma.corpus import Corpus
from syntagma.grammar import load_grammar, sample


def random_corpus(seed):
    """Sentences strung from a few phrases, each with an open slot."""
    random = np.random.default_rng(seed)
    words = list("abcdefghijkl"[: random.integers(3, 13)])
    phrases = [
        [random.choice(words, random.choice([1, 1, 3])) for _ in range(random.integers(1, 4))]
        for _ in range(5)
    ]
    return Corpus.from_sentences(
        [str(random.choice(slot)) for k in random.integers(5, size=size) for slot in phrases[k]]
        for size in random.integers(0, 5, size=48)
    )


def as_naive(model):
    """A model's patterns and paths, in the oracle's terms."""

    def name(vertex):
        return model.name(vertex) if vertex < model.words else ("P", model.patterns.index(vertex))

    def admitted(part):
        return frozenset(map(name, model.unit(part).parts if model.kind(part) == "E" else [part]))

    patterns = [tuple(map(admitted, model.unit(vertex).parts)) for vertex in model.patterns]
    return patterns, [list(map(name, model.path(i))) for i in range(len(model.corpus))]


def assert_same(model, naive):
    patterns, paths = as_naive(model)
    assert patterns == naive.patterns
    assert paths == [path[1:-1] for path in naive.paths]
    assert patterns


@pytest.mark.parametrize("seed", range(32))
def test_the_learner_finds_the_naive_learners_patterns(seed):
    settings = AdiosSettings(
        eta=(0.6, 0.8, 1.0)[seed % 3],
        alpha=(0.05, 0.3, 1.0, 0.1, 0.2)[seed % 5],
        window=3 + seed // 8,
        mode="AB"[seed % 2],
        procedure=("tuned", "thesis")[seed // 2 % 2],
        productive=seed // 4 % 2 == 0,
    )
    corpus = random_corpus(seed)
    given = [corpus.vocabulary[:3]] if seed % 7 < 2 else []
    naive = NaiveLearner(corpus.sentences(), settings, given).run()
    assert_same(learn(corpus, settings, classes=given), naive)


@pytest.mark.parametrize("procedure", ["tuned", "thesis"])
def test_the_same_patterns_on_sentences_of_ta1(procedure):
    corpus, settings = sample(load_grammar("ta1"), 50, 1), AdiosSettings(procedure=procedure)
    assert_same(learn(corpus, settings), NaiveLearner(corpus.sentences(), settings).run())


@pytest.mark.parametrize("seed", range(4))
def test_the_contextual_procedure_rewires_where_the_naive_one_does(seed):
    corpus = sample(load_grammar("ta1"), 40, seed)
    settings = AdiosSettings(alpha=0.1, window=3 + seed, mode="AAAB"[seed], procedure="contextual")
    model = learn(corpus, settings)
    assert_same(model, NaiveLearner(corpus.sentences(), settings).run())
    assert as_naive(model) != as_naive(learn(corpus, replace(settings, procedure="tuned")))


@pytest.mark.parametrize("seed", range(4))
def test_distillation_alone(seed):
    corpus, settings = random_corpus(seed), AdiosSettings(eta=0.9, alpha=0.1)
    naive = NaiveLearner(corpus.sentences(), settings, generalise=False).run()
    assert_same(distil(corpus, 0.9, [0.1])[0], naive)


@pytest.mark.parametrize("seed", range(3))
def test_motifs_are_the_significant_spans(seed):
    corpus = random_corpus(seed)
    naive = NaiveLearner(corpus.sentences(), AdiosSettings(eta=0.9, alpha=0.1, procedure="thesis"))
    best = {}
    for path in naive.paths:
        for (surprise, *_), pattern, *_ in naive.distil(path):
            best[pattern] = min(best.get(pattern, 0), -surprise)
    motifs = find_motifs(corpus, 0.9, 0.1)
    assert len(motifs) == len(best) > 0
    assert [motif.log_p for motif in motifs] == pytest.approx(sorted(best.values()))
    for motif in motifs:
        pattern = tuple(frozenset([corpus.vocabulary[token]]) for token in motif.tokens)
        places = naive.occurrences(pattern)
        assert motif.log_p == pytest.approx(best[pattern])
        assert motif.occurrences == len(places)
