"""The method `refine`: EM alone, then EXPAND, on each fold (Bockhorst & Craven 2001)."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from syntagma import chart
from syntagma.base.arrays import Floats
from syntagma.base.seeds import derive
from syntagma.chart.background import terminal_frequencies
from syntagma.corpus import Corpus
from syntagma.corpus.matching import adapt
from syntagma.corpus.shuffle import dinucleotide_shuffle
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.stages.running import Batch
from syntagma.experiments.stages.splits import SplitReader, find_file, read_written
from syntagma.experiments.units import fold_of
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar, parse_grammar, write_grammar
from syntagma.grammar.pairing import paired
from syntagma.refine import Settings, refine
from syntagma.refine.checkpoint import begin_after_em
from syntagma.refine.loop import COLUMNS


class Examples(NamedTuple):
    """The starting grammar, and the sequences as it should see them."""

    grammar: Grammar
    positives: Corpus
    negatives: Corpus | None

    @classmethod
    def of(cls, variant: Variant) -> "Examples":
        grammar, corpus = paired(variant.grammar(), variant.corpus())
        if not variant["negatives"]:
            return cls(grammar, corpus, None)
        return cls(grammar, corpus, adapt(variant.corpus("negatives"), grammar.terminals))

    def training(self, reader: SplitReader, split: str) -> "Examples":
        positives = reader.training_part(self.positives, split)
        if self.negatives and (rest := reader.training_part(self.negatives, split, "negatives")):
            return Examples(self.grammar, positives, rest)
        background = terminal_frequencies(self.grammar, positives)  # As shuffles would have.
        return Examples(replace(self.grammar, background=background), positives, None)


def settings_of(variant: Variant, heuristic: str = "evidence", seed: int = 0) -> Settings:
    log_odds = variant["score"] == "log-odds"
    return Settings(
        heuristic, variant["steps"], variant["local"], log_odds, variant["pseudocount"], seed
    )


def fit_em(batch: Batch) -> None:
    examples, reader = Examples.of(batch.variant), SplitReader(batch.variant)
    settings = replace(settings_of(batch.variant), steps=0)
    for unit in batch.units:
        start, positives, negatives = examples.training(reader, unit.split)
        fitted = refine(start, positives, settings, negatives).grammar
        write_grammar(fitted, batch.grammar_file(unit))


def expand(batch: Batch) -> None:
    """Writes each unit's grammar, a folder of its grammar at each step, and the table of steps."""
    variant, rows = batch.variant, []
    examples, reader = Examples.of(variant), SplitReader(variant)
    for unit in batch.units:
        heuristic, run = unit.part
        settings = settings_of(variant, heuristic, derive(variant.seed, fold_of(unit.split), run))
        start, positives, negatives = examples.training(reader, unit.split)
        if variant.inputs["fitted"]:
            fitted = read_written(find_file(variant.inputs["fitted"], f"{unit.split}.pcfg"))
            begin_after_em(batch.checkpoint(unit), _in_order_of(start, fitted))
        result = refine(start, positives, settings, negatives, batch.checkpoint(unit))
        write_grammar(result.grammar, batch.grammar_file(unit))
        for step, stage in enumerate(result.stages[: result.kept + 1]):
            write_grammar(stage.grammar, batch.folder / unit.name / f"step-{step}.pcfg")
        rows += [(unit.split, unit.name, heuristic, run, *row) for row in result.rows()]
    steps = pd.DataFrame(rows, columns=["split", "unit", "heuristic", "run", *COLUMNS])
    numbers = dict.fromkeys(("score", "uses", "held_out_bits", "held_out_auc"), float)
    Findings(tables={"steps": steps.astype(numbers)}).write(batch.folder)


def _in_order_of(start: Grammar, fitted: Grammar) -> Floats:
    """The fitted probabilities, undoing the order of a file, which groups them by nonterminal."""
    _, first, groups = np.unique(start.lhs, return_index=True, return_inverse=True)
    probabilities = np.empty(len(start))
    probabilities[np.argsort(first[groups], kind="stable")] = fitted.probabilities
    return probabilities


def warm_up() -> None:
    chart.warm_up()
    corpus = dinucleotide_shuffle(Corpus.from_sentences(["a a b b"]), 0)
    list(chart.viterbi(parse_grammar("S -> 'a' S 'b' | 'a' 'b'"), corpus))
