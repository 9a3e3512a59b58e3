"""The rule `score_structures`: held-out trees or base pairs, before refinement and after it."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from syntagma.base.errors import InputError
from syntagma.chart import accurate_trees
from syntagma.chart.agreement import has_structures
from syntagma.corpus import Corpus
from syntagma.evaluate.brackets import compare_trees
from syntagma.experiments.stages.findings import Findings, read_findings
from syntagma.experiments.stages.scoring.pairs import pair_scores
from syntagma.experiments.stages.scoring.split_data import copies_notes
from syntagma.experiments.stages.splits import SplitReader, find_file, read_written
from syntagma.experiments.units import ALL, heuristic_runs
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar
from syntagma.grammar.pairing import paired

_NOTE = (
    "Precision, recall and F1 are means over held-out sequences, for the base pairs or the "
    "unlabelled brackets that 'parse --posterior' gives. Before refinement, the starting "
    "grammar's probabilities are only fitted to known structures."
)
_LABELLED_NOTE = (
    "Labelled F1 also asks for the right label, and pools the counts of all the sentences. "
    "Punctuation, single words and the whole sentence do not count."
)


def score_structures(variant: Variant, folders: Sequence[str]) -> Findings:
    """`folders` are the training jobs' outputs."""
    findings, reader, rows = read_findings(*folders), SplitReader(variant), []
    runs, is_treebank = findings.tables.pop("runs"), "subtypes" in findings.tables
    kept = ["precision", "recall", "f1"]
    kept = ["labelled_pooled_f1", *kept] if is_treebank else kept
    for split, units in runs.groupby("split", sort=False)["unit"]:
        if (test := _test(variant, reader, split)) is None:
            continue
        if split == ALL:
            findings.notes += copies_notes(reader.whole, test)
        for stage, path in _stages(variant, [find_file(folders, f"{u}.pcfg") for u in units]):
            scores = _scores(*paired(read_written(path), test))
            rows.append((split.replace("-", " "), stage, *(scores[name] for name in kept)))
    if rows:
        table = pd.DataFrame(rows, columns=["split", "stage", *kept])
        for stage, scores in table.groupby("stage", sort=False):
            for name in kept:
                findings.metric(name, scores[name].mean(), stage)
        findings.tables["structures"] = table
        findings.notes += [_NOTE, _LABELLED_NOTE] if is_treebank else [_NOTE]
    for name in ("rules", "nonterminals"):
        findings.metric(name, runs.loc[runs["split"] == ALL, name].iloc[0])
    timing = runs.groupby("split", sort=False, as_index=False)["cpu_seconds"].sum()
    findings.tables["timing"] = timing.assign(split=timing["split"].str.replace("-", " "))
    return findings


def _test(variant: Variant, reader: SplitReader, split: str) -> Corpus | None:
    if split != ALL:
        fold = reader.held_out_part(reader.whole, split)
        return fold if has_structures(fold) else None
    if not variant.settings.get("test"):
        return None
    test, has_trees = variant.corpus("test"), bool(reader.whole.trees)
    if not has_structures(test) or bool(test.trees) != has_trees:
        known = "trees" if has_trees else "base pairs"
        raise InputError(f"{test.source} has no {known}. Give a 'test' that has, or drop it.")
    return test


def _stages(variant: Variant, grammars: list[Path]) -> Iterator[tuple[str, Path]]:
    """The label of each of a split's grammars, and first of the one that they started from."""
    yield "before", grammars[0].with_suffix("") / "0.pcfg"
    heuristics = variant.settings.get("heuristics", ())
    if len(heuristics) < 2:
        yield from (("after", grammar) for grammar in grammars)
        return
    for (heuristic, _), grammar in zip(
        heuristic_runs(heuristics, variant["random_runs"]), grammars
    ):
        yield f"after {heuristic}", grammar


def _scores(grammar: Grammar, test: Corpus) -> dict[str, float]:
    if test.trees:
        return compare_trees(test, list(accurate_trees(grammar, test)))
    return pair_scores(grammar, test, posterior=True)
