"""The rule `score_held_out`: one evaluation for every method that learns a grammar."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from syntagma.base.arrays import Floats
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.evaluate.roc import auc
from syntagma.evaluate.teacher import SEEN_NOTE, f1_score, unseen_sentences
from syntagma.experiments.stages.findings import Findings, read_findings
from syntagma.experiments.stages.scoring.brackets import BRACKETS_NOTE, bracket_metrics
from syntagma.experiments.stages.scoring.exhibits import parse_table, production_table
from syntagma.experiments.stages.scoring.pairs import PAIRS_NOTE, bits_per_base, pair_metrics
from syntagma.experiments.stages.scoring.split_data import (
    SplitData,
    as_seen,
    copies_notes,
    precisions,
    search_metrics,
)
from syntagma.experiments.stages.scoring.success import success_metrics
from syntagma.experiments.stages.splits import SplitReader, find_file, read_written
from syntagma.experiments.stages.training.learners import RUN_COLUMNS
from syntagma.experiments.units import ALL
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar

Bits = Mapping[str, Floats]  # For "corpus" and "negatives": a row a learner, a column a sequence.

_FIRST = (
    "precision",
    "novel_precision",
    "recall",
    "f1",
    "coverage",
    "bits_per_base",
    "bits_per_token",
    "auc",
)
_SHUFFLED = (
    "No negatives were given, so each test sequence's dinucleotide-preserving shuffle is one."
)
_COVERAGE = (
    "Coverage is the share of held-out sequences that the grammar accepts. Bits per token are over "
    "the accepted ones alone, and count the end of a sequence as a token."
)
_FOLDS = (
    "Folds keep equal sequences together. Figures, sizes included, are means over the folds' "
    "grammars; the saved grammar is learned from all the data."
)
_TAUGHT = (
    "Precision is the share of generated sentences that the teacher accepts, and novel precision "
    "the same among those that were not in the training set. Recall is the share of the teacher's "
    "unseen sentences that the learner accepts. Figures are means over trials, and the saved "
    "grammar is the first trial's."
)
_NOTHING_NOVEL = (
    "A grammar that generated only its own training sentences has no novel precision, and is left "
    "out of that mean."
)


def score_held_out(variant: Variant, folders: Sequence[str], kept: str) -> Findings:
    """`folders` are the training jobs' outputs, and `kept` the first split's grammar."""
    findings, reader = read_findings(*folders), SplitReader(variant)
    runs, is_cohort = findings.tables.pop("runs"), variant.method == "adios"
    is_given = variant.method == "train" or variant.settings.get("from")
    terminals = read_written(kept).terminals if is_given else ()
    rows, sequences, curves, timing = [], [], [], []
    for number, (split, members) in enumerate(runs.groupby("split", sort=False)):
        name, data = split.replace("-", " "), SplitData.of(variant, reader, split, terminals)
        timing.append({"split": name, "cpu_seconds": members["cpu_seconds"].sum()})
        members = members if is_cohort else members.nsmallest(1, "cost")
        if number == 0:
            first = read_written(find_file(folders, f"{members['unit'].iloc[0]}.pcfg"))
            findings.tables |= _exhibits(variant, first, data)
        if data.test is None and runs["split"].nunique() > 1:
            continue
        metrics, bits = _measure(variant, data, members, folders)
        rows.append({"split": name} | metrics)
        if data.test is not None:
            rows[-1] |= _held_out_metrics(data, bits, metrics)
            sequences += [table.assign(split=name) for table in _sequences(data, bits)]
            curve = enumerate(_coverage_curve(data, bits), 1)
            curves += [{"split": name, "learners": k, "accepted": share} for k, share in curve]
            if _falls_back(variant, data):
                findings.notes.append(SEEN_NOTE)
            if split == ALL:
                findings.notes += copies_notes(data.training, data.test)
    table = _summarise(pd.DataFrame(rows), findings)
    findings.tables |= {"splits": table, "timing": pd.DataFrame(timing)}
    if sequences:
        listed = pd.concat(sequences)
        findings.tables["held_out"] = listed[["split", *listed.columns.drop("split")]]
    if is_cohort and curves:
        findings.tables["cohort"] = pd.DataFrame(curves)
    findings.notes = list(dict.fromkeys([*_notes(variant, table), *findings.notes]))
    if variant["corpus"] and variant["novel"]:
        whole = as_seen(reader.whole, terminals)
        findings.files["novel_sentences.txt"] = _novel_sentences(variant, read_written(kept), whole)
    return findings


def _exhibits(variant: Variant, grammar: Grammar, data: SplitData) -> dict[str, pd.DataFrame]:
    if grammar.extras.get("kind") == "language" or "family" in grammar.extras:  # Drawn otherwise.
        return {}
    tables = parse_table(grammar, data.training)
    if variant.method == "learn":
        tables["productions"] = production_table(grammar)
    return tables


def _measure(
    variant: Variant, data: SplitData, members: pd.DataFrame, folders: Sequence[str]
) -> tuple[dict[str, float], Bits]:
    """The mean of the learners' own metrics, and each learner's scores of the held-out sets."""
    measured, bits = [], {name: list[Floats]() for name in data.sets}
    for part, run in enumerate(members.to_dict("records")):
        path = find_file(folders, f"{run['unit']}.pcfg")
        grammar, seed = read_written(path), derive(data.seed, "assess", part)
        metrics: dict[str, Any] = {name: run[name] for name in run if name not in RUN_COLUMNS}
        if data.teacher is not None and variant.settings.get("check_language"):
            milestones = path.with_suffix("")
            metrics |= success_metrics(data.teacher, grammar, milestones, run["evaluations"])
        metrics["rules"] = len(grammar)
        metrics |= precisions(variant, data, grammar, len(members), seed)
        if data.test is not None and variant.method == "learn":
            metrics |= search_metrics(variant, data, grammar, seed)
        if len(members) == 1 and not variant.settings.get("referee"):
            metrics |= bracket_metrics(data, grammar)
        for name, corpus in data.sets.items():
            bits[name].append(data.bits(grammar, corpus))
        if data.test is not None and data.teacher is None and len(members) == 1:
            metrics |= pair_metrics(grammar, data.test)
            if "family" in grammar.extras:
                metrics["bits_per_base"] = bits_per_base(bits["corpus"][-1], data.test)
        measured.append(metrics)
    return pd.DataFrame(measured).mean().to_dict(), {k: np.array(v) for k, v in bits.items()}


def _mixed(bits: Floats) -> Floats:
    return np.logaddexp2.reduce(bits) - np.log2(len(bits))


def _coverage_curve(data: SplitData, bits: Bits) -> Floats:
    """The share accepted by any of the first k learners, for each k."""
    accepted = np.logical_or.accumulate(np.isfinite(bits["corpus"]))
    return np.average(accepted, axis=1, weights=data.sets["corpus"].weights)


def _held_out_metrics(data: SplitData, bits: Bits, own: Mapping[str, float]) -> dict[str, float]:
    share, test = float(_coverage_curve(data, bits)[-1]), data.sets["corpus"]
    if data.teacher is not None:
        return {"recall": share, "f1": f1_score(own["precision"], share)}
    metrics, mixed = {"coverage": share}, _mixed(bits["corpus"])
    if (parsed := np.isfinite(mixed)).any():
        weights = test.weights[parsed]
        tokens = weights @ (test.lengths[parsed] + 1)
        metrics["bits_per_token"] = float(-(weights @ mixed[parsed]) / tokens)
    if "negatives" in bits:
        odds = [_mixed(bits[name]) - data.background(corpus) for name, corpus in data.sets.items()]
        metrics["auc"] = auc(*odds)
    return metrics


def _sequences(data: SplitData, bits: Bits) -> Iterator[pd.DataFrame]:
    """A row for each held-out sequence. A teacher's sentence has no id but its text."""
    for name, corpus in data.sets.items():
        mixed = _mixed(bits[name])
        if data.teacher is not None:
            texts = [corpus.text(index) for index in range(len(corpus))]
            columns = {"sentence": texts, "draws": corpus.weights, "accepted": np.isfinite(mixed)}
        else:
            odds = mixed - data.background(corpus)
            columns = {"set": name, "id": corpus.ids, "bits": mixed, "log_odds": odds}
        yield pd.DataFrame(columns)


def _falls_back(variant: Variant, data: SplitData) -> bool:
    """Whether recall had no unseen sentence to be measured on."""
    if data.teacher is None and not variant.settings.get("referee"):
        return False
    return set(data.sets["corpus"].sentences()) <= set(data.training.sentences())


def _summarise(table: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """Adds each metric's mean over the splits, and gives the table with the main ones first."""
    main = [metric for metric in _FIRST if metric in table]
    table = table[["split", *main, *table.columns[1:].difference(_FIRST, sort=False)]]
    for metric in table.columns[1:]:
        findings.metric(metric, table[metric].mean())
        if len(table) > 1 and metric in main:
            findings.metric(f"{metric}_sd", table[metric].std())
    return table


def _notes(variant: Variant, table: pd.DataFrame) -> Iterator[str]:
    if variant["teacher"]:
        yield _TAUGHT
        for setting in ("test", "negatives"):
            if variant[setting]:
                yield f"The setting '{setting}' is not used with a teacher."
        if table["novel_precision"].isna().any():
            yield _NOTHING_NOVEL
    if "right_branching_f1" in table:
        yield BRACKETS_NOTE
    if "hairpin_f1" in table:
        yield PAIRS_NOTE
    if "coverage" in table:
        yield _COVERAGE
        if not variant["test"]:
            yield _FOLDS
    if "auc" in table and not variant["negatives"]:
        yield _SHUFFLED


def _novel_sentences(variant: Variant, grammar: Grammar, corpus: Corpus) -> str:
    seed = derive(variant.seed, "novel")
    longest = max(variant["max_length"], 2 * int(corpus.lengths.max()))
    novel = unseen_sentences(grammar, corpus, variant["novel"], seed, None, longest)
    joiner = " " if corpus.kind == "words" else ""
    return "".join(joiner.join(sentence) + "\n" for sentence in novel.distinct().sentences())
