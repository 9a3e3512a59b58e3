"""From a learner's runs to its metrics, tables and grammar."""

from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np
import pandas as pd

from syntagma.base.arrays import Floats
from syntagma.base.seeds import derive
from syntagma.evaluate.roc import auc
from syntagma.evaluate.teacher import f1_score, unseen_sentences
from syntagma.experiments.induction.learner import Learner
from syntagma.experiments.induction.runs import HeldOut, Run
from syntagma.experiments.induction.splits import split_names
from syntagma.experiments.method import Results
from syntagma.experiments.variant import Variant
from syntagma.grammar import mixture

_FIRST = ("precision", "recall", "f1", "coverage", "bits_per_token", "auc")
_SHUFFLED = (
    "No negatives were given, so each test sequence's dinucleotide-preserving shuffle is one."
)
_COVERAGE = (
    "Coverage is the share of held-out sequences that the grammar accepts; folds keep equal "
    "sequences together, so each is new to it. Bits per token are over the accepted ones alone, "
    "and count the end of a sequence as a token."
)


def score_runs(learner: Learner, variant: Variant, runs: Iterable[Run]) -> Results:
    names, results = split_names(variant), Results()
    rows, curves, timing = [], [], []
    for index, group in groupby(runs, lambda run: run.split):
        members = list(group)
        timing.append({"split": names[index], "cpu_seconds": sum(run.seconds for run in members)})
        if not learner.cohort:
            members = [min(members, key=lambda run: run.cost)]
        if index == 0:
            results.grammar = mixture([run.grammar for run in members if run.grammar is not None])
            results.tables |= members[0].tables
        if members[0].test is not None or len(names) == 1:
            rows.append({"split": names[index]} | _metrics(members, bool(variant["teacher"])))
        if tests := [run.test for run in members if run.test is not None]:
            curve = enumerate(_coverage_curve(tests), 1)
            curves += [{"split": names[index], "learners": k, "accepted": c} for k, c in curve]
    table = pd.DataFrame(rows)
    table = table[
        [
            "split",
            *(m for m in _FIRST if m in table),
            *table.columns[1:].difference(_FIRST, sort=False),
        ]
    ]
    for metric in table.columns[1:]:
        results.metric(metric, table[metric].mean())
        if len(table) > 1 and metric in _FIRST:
            results.metric(f"{metric}_sd", table[metric].std())
    results.tables |= {"splits": table, "timing": pd.DataFrame(timing)}
    if learner.cohort and curves:
        results.tables["cohort"] = pd.DataFrame(curves)
    _annotate(results, variant, table)
    return results


def _annotate(results: Results, variant: Variant, table: pd.DataFrame) -> None:
    if variant["teacher"]:
        results.notes.append(
            "Precision is the share of generated sentences that the teacher accepts, and recall "
            "the share of the teacher's unseen sentences that the learner accepts. Figures are "
            "means over trials, and the saved grammar is the first trial's."
        )
        return
    results.notes += [_COVERAGE] * ("coverage" in table)
    results.notes += [_SHUFFLED] * ("auc" in table and not variant["negatives"])
    if variant["novel"] and results.grammar is not None:
        corpus, seed = variant.corpus(), derive(variant.seed, "novel")
        longest = max(variant["max_length"], 2 * int(corpus.lengths.max()))
        novel = unseen_sentences(results.grammar, corpus, variant["novel"], seed, None, longest)
        joiner = " " if corpus.kind == "words" else ""
        lines = (joiner.join(sentence) + "\n" for sentence in novel.distinct().sentences())
        results.files["novel_sentences.txt"] = "".join(lines)


def _mixed_bits(tests: Sequence[HeldOut]) -> Floats:
    return np.logaddexp2.reduce([test.bits for test in tests]) - np.log2(len(tests))


def _coverage_curve(tests: Sequence[HeldOut]) -> Floats:
    """The share accepted by any of the first k learners, for each k."""
    accepted = np.logical_or.accumulate([np.isfinite(test.bits) for test in tests])
    return np.average(accepted, axis=1, weights=tests[0].weights)


def _metrics(members: Sequence[Run], taught: bool) -> dict[str, float]:
    metrics = pd.DataFrame([run.metrics for run in members]).mean().to_dict()
    tests = [run.test for run in members if run.test is not None]
    if not tests:
        return metrics
    share, bits, test = float(_coverage_curve(tests)[-1]), _mixed_bits(tests), tests[0]
    if taught:
        return metrics | {"recall": share, "f1": f1_score(metrics["precision"], share)}
    metrics["coverage"] = share
    if (parsed := np.isfinite(bits)).any():
        weights = test.weights[parsed]
        metrics["bits_per_token"] = -(weights @ bits[parsed]) / (
            weights @ (test.lengths[parsed] + 1)
        )
    negatives = [run.negatives for run in members if run.negatives is not None]
    if negatives and len(negatives[0].bits):
        metrics["auc"] = auc(
            bits - test.background, _mixed_bits(negatives) - negatives[0].background
        )
    return metrics
