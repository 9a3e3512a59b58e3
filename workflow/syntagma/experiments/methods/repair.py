"""The method `repair`: ranked hypotheses, a mended grammar, and its held-out coverage."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from syntagma.base.arrays import Longs
from syntagma.base.errors import InputError, suggestion
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.corpus.matching import adapt
from syntagma.corpus.shuffle import permuted
from syntagma.evaluate.folds import assign_folds
from syntagma.evaluate.teacher import compare
from syntagma.experiments.method import Job, Method, Results, batch_jobs
from syntagma.experiments.variant import Experiment, Variant
from syntagma.grammar import Grammar, Production, sample
from syntagma.repair import Hypotheses, Settings, accept, diagnose, mend, warm_up
from syntagma.repair.diagnose import Ranking, parses
from syntagma.repair.edit import removing
from syntagma.repair.reporting import correct_tables, graph_table, read_correct
from syntagma.repair.table import COLUMNS, parse_productions, skipped, table_rows

if TYPE_CHECKING:
    from syntagma.figures.style import Picture

_WHOLE = -1


def _jobs(variant: Variant) -> list[Job]:
    if not (variant["corpus"] or variant["delete"]):
        raise InputError("repair needs a 'corpus', or productions to 'delete' from its grammar.")
    folds = range(variant["folds"] if variant["mend"] else 0)
    return batch_jobs([_WHOLE, *folds], variant["batch"])


def _deleted(variant: Variant, grammar: Grammar) -> list[Production]:
    deleted = [p for line in variant["delete"] for p in parse_productions(line, "delete", grammar)]
    present = list(map(str, grammar.productions))
    for text in map(str, deleted):
        if text not in present:
            raise InputError(
                f"delete: {variant['grammar']} has no production {text}.{suggestion(text, present)}"
            )
    return deleted


def _train(variant: Variant, job: Job, checkpoint: Path) -> list[Any]:
    whole = variant.grammar()
    deleted = _deleted(variant, whole)
    if variant["corpus"]:
        corpus = adapt(variant.corpus(), whole.terminals)
    else:
        seed = derive(variant.seed, "corpus")
        corpus = sample(whole, variant["sentences"], seed, max_length=variant["max_length"])
    return [
        _repair_all(variant, whole, deleted, corpus)
        if fold == _WHOLE
        else _repair_fold(variant, removing(whole, deleted), corpus, fold)
        for fold in job.params
    ]


def _repair_all(
    variant: Variant, whole: Grammar, deleted: list[Production], corpus: Corpus
) -> Results:
    grammar, settings = removing(whole, deleted), Settings.of(variant.settings)
    census, hypotheses = diagnose(grammar, corpus, settings)
    results = Results(notes=list(skipped(census, settings.max_defects)))
    failed = corpus.weights.sum() - census.parsed.weights.sum()
    results.metric("failed_sentences", failed)
    if not failed:
        results.notes.append("Every sentence parses, so there is nothing to repair.")
    if hypotheses is not None:
        ranking = hypotheses.rank(variant["ranking"], variant["threshold"])
        _describe(results, variant, hypotheses, ranking, deleted)
    if not variant["mend"]:
        results.grammar = accept(grammar, corpus, []).grammar
        return results
    results.grammar, added = mend(grammar, corpus, settings, hypotheses)
    results.tables["added"] = pd.DataFrame({"production": list(map(str, added))})
    results.metric("productions_added", len(added))
    if not variant["corpus"]:
        accuracy = compare(
            results.grammar, whole, corpus, variant.seed, max_length=settings.max_length
        )
        results.metric("precision", accuracy.precision)
        results.metric("recall", accuracy.recall)
    return results


def _describe(
    results: Results,
    variant: Variant,
    hypotheses: Hypotheses,
    ranking: Ranking,
    deleted: list[Production],
) -> None:
    rows = table_rows(hypotheses, ranking, variant["top"])
    results.tables["hypotheses"] = pd.DataFrame(rows, columns=COLUMNS)
    results.tables["graph"] = graph_table(hypotheses, ranking)
    results.metric("instances", hypotheses.instances.sum())
    results.metric("instances_deleted", hypotheses.deleted_instances(ranking))
    results.metric("hypotheses", len(hypotheses))
    results.metric("hypotheses_at_one", (ranking.plausibility.gp.round(6) == 1).sum())
    results.metric("hypotheses_at_zero", (ranking.plausibility.gp == 0).sum())
    results.metric("cycles", ranking.plausibility.cycles)
    if deleted:
        ranks = hypotheses.ranks(ranking, deleted)
        results.tables["deleted"] = pd.DataFrame({"production": map(str, deleted), "rank": ranks})
    if variant["correct"]:
        correct = read_correct(variant.path("correct"), hypotheses.generator.grammar)
        listed, spread = correct_tables(hypotheses, ranking, correct)
        results.tables |= {"correct": listed, "distribution": spread}
        results.metric("correct_in_top_100", (listed["rank"] <= 100).sum())


def _repair_fold(variant: Variant, grammar: Grammar, corpus: Corpus, fold: int) -> pd.DataFrame:
    """Coverage of the held-out sentences, and of their words in random order, as a control."""
    folds = _folds(variant, corpus)
    mended = mend(grammar, corpus.take(folds != fold), Settings.of(variant.settings)).grammar
    test = corpus.take(folds == fold)
    shuffled = permuted(test, derive(variant.seed, "shuffle", fold))
    return pd.DataFrame(
        {
            "fold": fold + 1,
            "stage": stage,
            "sentences": test.weights.sum(),
            "coverage": np.average(parses(model, test), weights=test.weights),
            "shuffled_coverage": np.average(parses(model, shuffled), weights=test.weights),
        }
        for stage, model in (("before", grammar), ("after", mended))
    )


def _folds(variant: Variant, corpus: Corpus) -> Longs:
    if variant["corpus"]:
        return variant.folds()
    return assign_folds(corpus, variant["folds"], derive(variant.seed, "folds"))


def _score(variant: Variant, outcomes: Iterable[list[Any]]) -> Results:
    results, *folds = (outcome for batch in outcomes for outcome in batch)
    if folds:
        table = results.tables["coverage"] = pd.concat(folds, ignore_index=True)
        for metric in ("coverage", "shuffled_coverage"):
            for stage, rows in table.groupby("stage", sort=False):
                results.metric(metric, np.average(rows[metric], weights=rows["sentences"]), stage)
    return results


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterable[Picture]:
    from syntagma.figures import repair

    for name, drawing in (
        ("graph", repair.hypothesis_graph),
        ("coverage", repair.coverage),
        ("distribution", repair.correct_by_rank),
    ):
        if name in tables:
            yield drawing(tables[name])


METHOD = Method(_jobs, _train, _score, _draw, warm_up, learns=True)
