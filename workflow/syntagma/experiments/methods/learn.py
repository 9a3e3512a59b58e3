"""The method `learn`: each search is a part, and the shortest description wins."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from syntagma import chart
from syntagma.corpus import Corpus
from syntagma.corpus.matching import adapt
from syntagma.evaluate.held_out import predict
from syntagma.evaluate.python_syntax import python_precision
from syntagma.evaluate.teacher import f1_score
from syntagma.experiments.induction import Assessed, Draft, Learned, Learner, learner_method
from syntagma.experiments.variant import Experiment, Variant
from syntagma.grammar import Grammar, Production, Terminal
from syntagma.induce.rules.backoff import without_backoff
from syntagma.induce.rules.learner import Task

if TYPE_CHECKING:
    import pandas as pd

    from syntagma.figures.style import Picture


def _search(corpus: Corpus, variant: Variant, part: int, seed: int) -> Draft:
    given = variant.grammar("from") if variant["from"] else None
    task = Task(adapt(corpus, given.terminals) if given else corpus, seed, given, variant["open"])
    attempt = task.attempt(part, variant["start"])

    def finish() -> Learned:
        grammar = task.grammar(attempt)
        tables = {"productions": _table(grammar)}
        return Learned(grammar, attempt.bits, {"description_bits": attempt.bits}, tables)

    return Draft(attempt.bits, finish)


def _table(grammar: Grammar) -> pd.DataFrame:
    """A right-hand side is a JSON list, with each word in a list of its own."""
    import pandas as pd

    rows = [(lhs, json.dumps(rhs, ensure_ascii=False), p) for lhs, rhs, p in grammar.productions]
    return pd.DataFrame(rows, columns=["lhs", "rhs", "probability"])


def _assess(assessed: Assessed) -> dict[str, float]:
    variant, grammar, training, test, teacher, seed = assessed
    if teacher is not None:
        return {"teacher_rules": len(teacher)}
    prediction = predict(grammar, training, test)
    metrics = {f"{model}_bits": bits for model, bits in prediction.bits.items()}
    if variant["open"]:
        closed = without_backoff(grammar)
        metrics["closed_coverage"] = float(chart.accepts(closed, test).mean())
        metrics["closed_rules"] = len(closed)
    if variant["referee"]:
        seen = set(training.sentences())
        new = test.take([sentence not in seen for sentence in test.sentences()])
        recall = float(chart.accepts(grammar, new if len(new) else test).mean())
        precision = python_precision(grammar, training, variant["test_sentences"], seed)
        metrics |= {"precision": precision, "recall": recall, "f1": f1_score(precision, recall)}
    return metrics


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.grammar import grammar_picture

    table = tables["productions"]
    rows = table[table["variant"] == table["variant"].iloc[0]]
    sides = (
        tuple(
            symbol if isinstance(symbol, str) else Terminal(*symbol) for symbol in json.loads(rhs)
        )
        for rhs in rows["rhs"]
    )
    productions = map(Production, rows["lhs"], sides, rows["probability"])
    picture = grammar_picture(Grammar.from_productions(productions))
    yield picture._replace(table=picture.table.assign(variant=rows["variant"].iloc[0]))


def _warm_up() -> None:
    Task(Corpus.from_sentences(["a b", "a a b b", "b a b", "b a a b b"])).run()


METHOD = learner_method(
    Learner(
        _search, lambda variant: variant["effort"], assess=_assess, draw=_draw, warm_up=_warm_up
    )
)
