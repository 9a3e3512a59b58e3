"""Running a learner on a job's units: a grammar file for each, and a table of the runs."""

import time
from collections.abc import Callable, Mapping
from itertools import groupby
from types import MappingProxyType
from typing import NamedTuple

import pandas as pd

from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.stages.running import Batch
from syntagma.experiments.stages.splits import SplitReader, split_seed
from syntagma.experiments.units import ALL, WorkUnit
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar, write_grammar

RUN_COLUMNS = ("split", "unit", "cost", "cpu_seconds")  # Of the table "runs", before the metrics.


class LearnedGrammar(NamedTuple):
    """Metrics are averaged over the splits. `tables` is called for the kept grammar alone.

    `milestones` are a search's best grammars on the way, by the evaluations that it had spent.
    `earlier_seconds` is the CPU time of the jobs whose grammars went into this one.
    """

    grammar: Grammar
    metrics: Mapping[str, float] = MappingProxyType({})
    tables: Callable[[], Mapping[str, pd.DataFrame]] = dict
    milestones: Mapping[int, Grammar] = MappingProxyType({})
    earlier_seconds: float = 0.0


class Draft(NamedTuple):
    """One of several rivals, whose cost is known before its grammar is."""

    cost: float
    finish: Callable[[], LearnedGrammar]


def run_learners(
    batch: Batch, learn: Callable[[Corpus, Variant, int, int], LearnedGrammar]
) -> None:
    """`learn(corpus, variant, part, seed)` for each unit. The parts of a split share a seed."""

    def draft(corpus: Corpus, variant: Variant, part: int, seed: int) -> Draft:
        return Draft(0.0, lambda: learn(corpus, variant, part, seed))

    _run(batch, draft, [[unit] for unit in batch.units])


def run_rivals(batch: Batch, draft: Callable[[Corpus, Variant, int, int], Draft]) -> None:
    """Of the job's units on one split, only the one of least cost is finished and written."""
    by_split = groupby(batch.units, lambda unit: unit.split)
    _run(batch, draft, [list(units) for _, units in by_split])


def _run(
    batch: Batch, draft: Callable[[Corpus, Variant, int, int], Draft], groups: list[list[WorkUnit]]
) -> None:
    variant, reader, findings, rows = batch.variant, SplitReader(batch.variant), Findings(), []
    for rivals in groups:
        split = rivals[0].split
        training, seed = reader.training(split), derive(split_seed(variant, split), "learn")
        started = time.process_time()
        drafts = ((unit, draft(training, variant, unit.part, seed)) for unit in rivals)
        unit, best = min(drafts, key=lambda pair: pair[1].cost)
        learned = best.finish()
        run = split, unit.name, best.cost, time.process_time() - started + learned.earlier_seconds
        rows.append(dict(zip(RUN_COLUMNS, run)) | dict(learned.metrics))
        write_grammar(learned.grammar, batch.grammar_file(unit))
        for spent, grammar in learned.milestones.items():
            write_grammar(grammar, batch.folder / unit.name / f"{spent}.pcfg")
        if split in (ALL, "trial-1") and unit.part == 0:
            findings.tables |= learned.tables()
    findings.tables["runs"] = pd.DataFrame(rows)
    findings.write(batch.folder)
