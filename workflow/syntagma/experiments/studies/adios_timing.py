"""The study `adios-timing`: the four experiments of Solan 2006, Figure 4.19."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from syntagma.adios import AdiosSettings, learn
from syntagma.adios.warming import warm_up
from syntagma.corpus import Corpus
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.variant import Variant
from syntagma.grammar import sample


def _joined(corpus: Corpus, count: int) -> Corpus:
    offsets = np.append(corpus.offsets[:-1:count], corpus.offsets[-1])
    return replace(
        corpus, offsets=offsets, ids=corpus.ids[::count], weights=corpus.weights[::count]
    )


def _with_synonyms(corpus: Corpus, count: int, seed: int) -> Corpus:
    choices = np.random.default_rng(seed).integers(count, size=len(corpus.tokens), dtype=np.int32)
    vocabulary = tuple(f"{word}_{k}" for word in corpus.vocabulary for k in range(count))
    return replace(corpus, tokens=corpus.tokens * count + choices, vocabulary=vocabulary)


def _conditions(variant: Variant) -> Iterator[tuple[str, float, Corpus, AdiosSettings]]:
    teacher, settings = variant.grammar("teacher"), AdiosSettings.of(variant.settings)
    for size in variant["sizes"]:
        corpus = sample(teacher, size, variant.seed)
        yield "words in the corpus", len(corpus.tokens), corpus, settings
    base = sample(teacher, variant["sentences"], variant.seed)
    for count in variant["joined"]:
        corpus = _joined(base, count)
        yield "mean sentence length", corpus.lengths.mean(), corpus, settings
    for count in variant["synonyms"]:
        corpus = _with_synonyms(base, count, variant.seed)
        yield "words in the lexicon", len(corpus.vocabulary), corpus, settings
    for window in variant["windows"]:
        yield "context window L", window, base, replace(settings, window=window)


def run(variant: Variant, part: int) -> Findings:
    warm_up()
    timings = []
    for factor, value, corpus, settings in _conditions(variant):
        started = time.process_time()
        model = learn(corpus, settings)
        timings.append((factor, value, len(model.patterns), time.process_time() - started))
    table = pd.DataFrame(timings, columns=["factor", "value", "patterns", "cpu_seconds"])
    findings = Findings(tables={"timing": table})
    findings.metric("patterns", table["patterns"].max())
    findings.notes.append("Times change from run to run, so they are in a table, not the summary.")
    return findings
