"""The rule `score_coverage`: how many held-out sentences parse, before and after mending."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from syntagma.base.seeds import derive
from syntagma.corpus.shuffle import permuted
from syntagma.evaluate.teacher import SEEN_NOTE, compare, has_unseen, novel_precision
from syntagma.experiments.stages.findings import Findings, read_findings
from syntagma.experiments.stages.splits import SplitReader, read_written
from syntagma.experiments.stages.training.repair import Damage
from syntagma.experiments.units import fold_names
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar
from syntagma.repair.diagnose import parses

_SENTENCES = 1000  # for precision and for recall


def score_coverage(variant: Variant, folders: Sequence[str], grammars: Sequence[str]) -> Findings:
    findings, damage = read_findings(*folders), Damage.of(variant)
    if not variant["mend"]:
        return findings
    mended = {Path(path).stem: read_written(path) for path in grammars}
    if damage.deleted:
        restored = set(map(str, damage.deleted)) & set(findings.tables["added"]["production"])
        findings.metric("productions_deleted", len(damage.deleted))
        findings.metric("productions_restored", len(restored))
    if not variant["corpus"]:
        _against_the_whole(findings, variant, damage, mended["all"])
    if variant["folds"]:
        _cross_validated(findings, variant, damage, mended)
    return findings


def _against_the_whole(
    findings: Findings, variant: Variant, damage: Damage, mended: Grammar
) -> None:
    teacher, corpus, seed, cap = damage.whole, damage.corpus, variant.seed, variant["max_length"]
    accuracy = compare(mended, teacher, corpus, seed, _SENTENCES, max_length=cap)
    novel = novel_precision(mended, teacher, corpus, _SENTENCES, seed, cap)
    findings.metric("precision", accuracy.precision)
    findings.metric("novel_precision", novel)
    findings.metric("recall", accuracy.recall)
    if not has_unseen(teacher, corpus, _SENTENCES, seed, max_length=cap):
        findings.notes.append(SEEN_NOTE)


def _cross_validated(
    findings: Findings, variant: Variant, damage: Damage, mended: dict[str, Grammar]
) -> None:
    """The held-out sentences' words in random order are the control."""
    reader, rows, sentences = SplitReader(variant), [], []
    for fold, split in enumerate(fold_names(variant["folds"])):
        test = reader.held_out_part(damage.corpus, split)
        shuffled = permuted(test, derive(variant.seed, "shuffle", fold))
        parsed = {"before": parses(damage.grammar, test), "after": parses(mended[split], test)}
        sentences.append(pd.DataFrame({"fold": fold + 1, "id": test.ids, **parsed}))
        rows += [
            {
                "fold": fold + 1,
                "stage": stage,
                "sentences": test.weights.sum(),
                "coverage": np.average(parsed[stage], weights=test.weights),
                "shuffled_coverage": np.average(parses(grammar, shuffled), weights=test.weights),
            }
            for stage, grammar in (("before", damage.grammar), ("after", mended[split]))
        ]
    table = pd.DataFrame(rows)
    findings.tables |= {"coverage": table, "held_out": pd.concat(sentences)}
    for metric in ("coverage", "shuffled_coverage"):
        for stage, part in table.groupby("stage", sort=False):
            findings.metric(metric, np.average(part[metric], weights=part["sentences"]), stage)
