"""The method `segment`: the words of a text, from its letters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from syntagma.base.errors import InputError
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus, read_corpus
from syntagma.experiments.method import Job, Method, Results
from syntagma.experiments.variant import Experiment, Variant
from syntagma.grammar import sample
from syntagma.segment import bigram, mex, words
from syntagma.segment.scores import describe

if TYPE_CHECKING:
    from syntagma.figures.style import Picture

TEACHER_SENTENCES = 1000
METRICS = (
    "boundary_f1",
    "token_f1",
    "lexicon_f1",
    "error",
    "entropy",
    "compression",
    "coded_compression",
)


def _has_truth(variant: Variant) -> bool:
    return bool(variant["teacher"] or variant["spaced"])


def _jobs(variant: Variant) -> list[Job]:
    if bool(variant["corpus"]) == bool(variant["teacher"]):
        raise InputError("segment needs either 'corpus' or 'teacher'. Give one of them.")
    if variant["scramble"] and not _has_truth(variant):
        raise InputError("'scramble' shuffles the true words. Set 'spaced: true'.")
    return [Job("all", units=variant["trials"])]


def _text(variant: Variant) -> Corpus:
    size = variant["sentences"]
    if variant["teacher"]:
        seed = derive(variant.seed, "text")
        text = sample(variant.grammar("teacher"), size or TEACHER_SENTENCES, seed)
    else:
        text = read_corpus(variant.path("corpus"), "words")
        text = text.take(np.arange(len(text))[-(size or len(text)) :])
    if variant["letters_only"]:
        text = words.letters_only(text)
    return words.scrambled(text, derive(variant.seed, "scramble")) if variant["scramble"] else text


def _train(variant: Variant, job: Job, checkpoint: Path) -> Results:
    letters, spaces = words.to_letters(_text(variant))
    truth = spaces if _has_truth(variant) else None
    rows = {"letters": describe(letters, np.ones_like(spaces), truth)}
    if variant["procedure"] == "mex":
        stages = mex.stages(letters, variant["eta"])
        found = {f"alpha={alpha:g}": stage.starts for alpha, stage in stages.items()}
        for name, (starts, sizes) in zip(found, stages.values()):
            rows[name] = describe(letters, starts, truth) | sizes
        final = stages[mex.LAST_TESTED].starts
    else:
        seeds = [derive(variant.seed, "trial", trial) for trial in range(variant["trials"])]
        trials = [bigram.segment(letters, seed) for seed in seeds]
        rows["result"] = dict(pd.DataFrame(describe(letters, t, truth) for t in trials).mean())
        final = trials[0]
        found = {"result": final}
    if truth is not None:
        rows["true words"] = describe(letters, truth, truth)
    first = letters.take([0])
    examples = [words.to_words(first, s[: len(first.tokens)]).text(0) for s in found.values()]
    results = Results(
        tables={
            "stages": pd.DataFrame([{"stage": stage, **row} for stage, row in rows.items()]),
            "first_line": pd.DataFrame({"stage": list(found), "text": examples}),
        },
        files={"segmented.txt": _lines(words.to_words(letters, final))},
        grammar=words.lexicon_grammar(words.to_words(letters, final)),
    )
    if variant["procedure"] == "mex":
        results.metric("compression", mex.zip_compression(letters), "zip")
    return results


def _lines(text: Corpus) -> str:
    return "".join(f"{text.text(line)}\n" for line in range(len(text)))


def _score(variant: Variant, outcomes: Iterable[Results]) -> Results:
    (results,) = outcomes
    for stage, row in results.tables["stages"].set_index("stage").iterrows():
        shown = ("entropy",) if stage in ("letters", "true words") else METRICS
        for metric in row.dropna().index.intersection(shown):
            results.metric(metric, row[metric], "" if stage == "result" else stage)
    return results


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.language import segmentation_picture

    yield segmentation_picture(tables["stages"])


def _warm_up() -> None:
    bigram.segment(Corpus.from_sentences(["abab", "abba"], kind="letters"))


METHOD = Method(_jobs, _train, _score, _draw, _warm_up, learns=True)
