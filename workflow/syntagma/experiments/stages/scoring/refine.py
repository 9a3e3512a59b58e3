"""The rule `score_refinement`: held-out scores before EXPAND, at each step, and after it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from syntagma import chart
from syntagma.base.arrays import Floats, Longs
from syntagma.base.seeds import derive
from syntagma.biology.structure import canonical_structure
from syntagma.corpus import Corpus
from syntagma.corpus.shuffle import dinucleotide_shuffle, permuted
from syntagma.evaluate.pooling import auc_by_step, mean_auc, mean_roc, pooled
from syntagma.experiments.stages.findings import Findings, read_findings
from syntagma.experiments.stages.splits import SplitReader, find_file, read_written
from syntagma.experiments.stages.training.refine import Examples, settings_of
from syntagma.experiments.units import ALL, fold_of
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar
from syntagma.refine.fitting import extract
from syntagma.refine.loop import COLUMNS

_BEFORE, _AFTER = 0, -1


class FoldScores(NamedTuple):
    """One run's scores of its fold's sequences: a row for before, each step kept, and after."""

    positive: Floats
    negative: Floats
    whole_bits: Floats  # The positives' log probabilities before and after, unless local.
    lengths: Longs


Runs = list[list[FoldScores]]  # For each run of a heuristic, its folds in order.


def score_refinement(variant: Variant, grammar: str) -> Findings:
    """Reads the rule's inputs `fitted` and `expanded`. `grammar` is the one from all the data."""
    examples, findings = Examples.of(variant), Findings()
    steps = read_findings(*variant.inputs["expanded"]).tables["steps"]
    findings.tables["steps"] = steps.loc[steps["split"] == ALL, list(COLUMNS)]
    if variant["folds"]:
        steps = steps[steps["split"] != ALL]
        chosen = steps[steps["heuristic"] != "random"]
        chosen = chosen.assign(fold=chosen["split"].map(fold_of) + 1)
        findings.tables["fold_steps"] = chosen[["heuristic", "fold", *COLUMNS]]
        by_heuristic, findings.tables["held_out"] = _held_out(variant, examples, steps)
        _pool(variant, by_heuristic, findings)
    final = read_written(grammar)
    findings.metric("nonterminals", len(final.nonterminals))
    if examples.positives.is_nucleotide:
        findings.tables["parses"] = _parses(variant, final, examples.positives)
    findings.notes += _notes(variant, examples.positives)
    return findings


def _held_out(
    variant: Variant, examples: Examples, steps: pd.DataFrame
) -> tuple[dict[str, Runs], pd.DataFrame]:
    reader, tables = SplitReader(variant), []
    scores: dict[str, dict[int, list[FoldScores]]] = defaultdict(lambda: defaultdict(list))
    last = steps[steps["kept"] == "yes"].drop_duplicates("unit", keep="last")
    for run in last.itertuples():
        sets = _test_sets(variant, examples, reader, run.split)
        fold = _scored(variant, _grammars(variant, run.split, run.unit, run.step), *sets.values())
        scores[run.heuristic][run.run].append(fold)
        keys = {
            "heuristic": run.heuristic,
            "run": run.run + 1,
            "split": run.split.replace("-", " "),
        }
        for (name, corpus), bits in zip(sets.items(), (fold.positive, fold.negative)):
            columns = {
                "set": name,
                "id": corpus.ids,
                "before": bits[_BEFORE],
                "after": bits[_AFTER],
            }
            tables.append(pd.DataFrame(keys | columns))
    return {name: list(runs.values()) for name, runs in scores.items()}, pd.concat(tables)


def _test_sets(
    variant: Variant, examples: Examples, reader: SplitReader, split: str
) -> dict[str, Corpus]:
    positives = reader.held_out_part(examples.positives, split)
    if examples.negatives:
        negatives = reader.held_out_part(examples.negatives, split, "negatives")
    else:
        # Few sentences can change and keep their pairs of words, so text is simply permuted.
        shuffle = permuted if _is_text(positives) else dinucleotide_shuffle
        negatives = shuffle(positives, derive(variant.seed, "shuffle", fold_of(split)))
    return {"corpus": positives, "negatives": negatives}


def _grammars(variant: Variant, split: str, unit: str, kept: int) -> list[Grammar]:
    after = find_file(variant.inputs["expanded"], f"{unit}.pcfg")
    steps = (after.parent / unit / f"step-{step}.pcfg" for step in range(kept + 1))
    before = find_file(variant.inputs["fitted"], f"{split}.pcfg")
    return [read_written(path) for path in (before, *steps, after)]


def _scored(
    variant: Variant, grammars: list[Grammar], positives: Corpus, negatives: Corpus
) -> FoldScores:
    settings = settings_of(variant)
    positive, negative = (
        np.array([extract(grammar, corpus, settings)[1] for grammar in grammars])
        for corpus in (positives, negatives)
    )
    ends = () if settings.local else (grammars[_BEFORE], grammars[_AFTER])
    whole = np.array([chart.score(grammar, positives) for grammar in ends])
    return FoldScores(positive, negative, whole, positives.lengths)


def _pool(variant: Variant, by_heuristic: Mapping[str, Runs], findings: Findings) -> None:
    rocs, curves = [], []

    def report(runs: Runs, row: int, label: str, name: str) -> None:
        pools = [pooled([(f.positive, f.negative) for f in folds], row) for folds in runs]
        area = mean_auc(pools)[0]
        findings.metric("auc", area, label)
        rocs.append(mean_roc(pools).assign(heuristic=name, auc=area))
        if not variant["local"]:
            findings.metric("bits_per_token", _bits_per_token(runs, row), label)

    report(next(iter(by_heuristic.values())), _BEFORE, "before", "before")
    for heuristic, runs in by_heuristic.items():
        report(runs, _AFTER, "after" if len(by_heuristic) == 1 else f"after {heuristic}", heuristic)
        by_step = [[(f.positive[1:-1], f.negative[1:-1]) for f in folds] for folds in runs]
        curves.append(auc_by_step(by_step).assign(heuristic=heuristic))
    findings.tables |= {"roc": pd.concat(rocs), "auc_by_step": pd.concat(curves)}


def _bits_per_token(runs: Runs, row: int) -> float:
    """Over the held-out sequences that have a parse both before and after."""
    lengths = np.hstack([fold.lengths for folds in runs for fold in folds])
    bits = np.hstack([fold.whole_bits for folds in runs for fold in folds])
    parsed = np.isfinite(bits).all(axis=0)
    return -bits[row, parsed].sum() / max(1, lengths[parsed].sum())


def _parses(variant: Variant, grammar: Grammar, corpus: Corpus) -> pd.DataFrame:
    """Each nucleotide sequence's modelled part, and the base pairs of its best parse."""
    parts, bits = extract(grammar, corpus, settings_of(variant))
    rows = [
        (parts.ids[index], bits[index], parts.text(index).upper(), canonical_structure(tree))
        for index, (tree, _) in enumerate(chart.viterbi(grammar, parts))
        if tree is not None
    ]
    return pd.DataFrame(rows, columns=["id", "bits", "sequence", "structure"])


def _is_text(corpus: Corpus) -> bool:
    return corpus.kind in ("words", "letters")


def _notes(variant: Variant, corpus: Corpus) -> Iterator[str]:
    if variant["folds"] and not variant["negatives"]:
        in_order = "with its tokens in random order"
        how = in_order if _is_text(corpus) else "after a dinucleotide shuffle"
        yield f"No negatives were given, so each is one of the sequences {how}."
    if variant["folds"] and not variant["local"]:
        yield (
            "Bits per token are over the sequences that have a parse both before and after, and do "
            "not count the end of a sequence as a token."
        )
    if variant["folds"] and variant["grammar"] == "terminator":
        yield (
            "The starting grammar 'terminator' was trained on E. coli terminators. If the corpus "
            "holds some, these figures are too good: start from 'terminator-untrained'."
        )
