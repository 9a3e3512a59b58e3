"""The method `refine`: Bockhorst and Craven's cross-validation, on any grammar and corpus."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from syntagma import chart
from syntagma.base.arrays import Floats
from syntagma.base.seeds import derive
from syntagma.biology.structure import canonical_structure
from syntagma.chart.background import terminal_frequencies
from syntagma.corpus import Corpus
from syntagma.corpus.matching import adapt
from syntagma.corpus.shuffle import dinucleotide_shuffle, permuted
from syntagma.experiments.method import Job, Method, Results, in_batches
from syntagma.experiments.variant import Experiment, Variant
from syntagma.grammar import Grammar, parse_grammar
from syntagma.grammar.pairing import paired
from syntagma.refine import Refinement, Settings, refine
from syntagma.refine.fitting import extract
from syntagma.refine.loop import COLUMNS

if TYPE_CHECKING:
    import pandas as pd

    from syntagma.figures.style import Picture

RANDOM_BATCH = 20


class Run(NamedTuple):
    heuristic: str
    repeat: int
    fold: int | None  # None trains on everything.


class Tested(NamedTuple):
    """One run's scores of its fold's sequences: a row for before, each step kept, and after."""

    run: Run
    positive: Floats
    negative: Floats
    steps: list[tuple[object, ...]]
    whole_bits: Floats  # The positives' log probabilities before and after, unless local.


def _jobs(variant: Variant) -> list[Job]:
    groups = {
        f"{heuristic}-fold{fold}": [
            Run(heuristic, repeat, fold)
            for repeat in range(variant["random_runs"] if heuristic == "random" else 1)
        ]
        for heuristic in variant["heuristics"]
        for fold in range(variant["folds"])
    } | {"final": [Run(variant["heuristics"][0], 0, None)]}
    if variant["batch"]:
        groups = {"batch": [run for runs in groups.values() for run in runs]}
    size = variant["batch"] or RANDOM_BATCH
    jobs = []
    for name, runs in groups.items():
        for number, part in enumerate(in_batches([list(run) for run in runs], size)):
            jobs.append(Job(f"{name}-{number}" if len(runs) > size else name, part, len(part)))
    return jobs


def _settings(variant: Variant, run: Run) -> Settings:
    return Settings(
        run.heuristic,
        variant["steps"],
        variant["local"],
        variant["score"] == "log-odds",
        variant["pseudocount"],
        derive(variant.seed, run.fold, run.repeat),
    )


def _shuffled(corpus: Corpus, seed: int) -> Corpus:
    """Few sentences can change and keep their pairs of words, so text is simply permuted."""
    return (permuted if corpus.kind in ("words", "letters") else dinucleotide_shuffle)(corpus, seed)


def _train(variant: Variant, job: Job, checkpoint: Path) -> list[Tested | Refinement]:
    grammar, corpus = paired(variant.grammar(), variant.corpus())
    given = variant["negatives"] and adapt(variant.corpus("negatives"), grammar.terminals)
    outcomes: list[Tested | Refinement] = []
    for number, run in enumerate(map(Run._make, job.params)):
        settings, path = _settings(variant, run), checkpoint.with_suffix(f".{number}.checkpoint")
        training, negatives, start = corpus, given, grammar
        if run.fold is not None:
            training = corpus.take(variant.folds() != run.fold)
            negatives = given and given.take(variant.folds("negatives") != run.fold)
        if not negatives:  # Shuffles would have the training set's composition.
            start = replace(grammar, background=terminal_frequencies(grammar, training))
        result = refine(start, training, settings, negatives or None, path)
        if run.fold is None:
            outcomes.append(result)
            continue
        before = result.stages[0].grammar
        if settings.steps is None:  # Its stages have seen only a part of the training set.
            before = refine(start, training, replace(settings, steps=0), negatives or None).grammar
        held_out = corpus.take(variant.folds() == run.fold)
        if given:
            decoys = given.take(variant.folds("negatives") == run.fold)
        else:
            decoys = _shuffled(held_out, derive(variant.seed, "shuffle", run.fold))
        outcomes.append(_test(run, before, result, held_out, decoys, settings))
    return outcomes


def _test(
    run: Run,
    before: Grammar,
    result: Refinement,
    positives: Corpus,
    negatives: Corpus,
    settings: Settings,
) -> Tested:
    grammars = [before, *(s.grammar for s in result.stages[: result.kept + 1]), result.grammar]
    scores = [[extract(g, part, settings)[1] for part in (positives, negatives)] for g in grammars]
    positive, negative = (np.array(side) for side in zip(*scores))
    whole = [] if settings.local else [chart.score(g, positives) for g in (before, result.grammar)]
    return Tested(run, positive, negative, result.rows(), np.array(whole))


def _score(variant: Variant, outcomes: Iterable[Any]) -> Results:
    import pandas as pd

    results, steps = Results(), []
    tests: dict[str, dict[int, list[Tested]]] = defaultdict(lambda: defaultdict(list))
    for outcome in (outcome for batch in outcomes for outcome in batch):
        if isinstance(outcome, Refinement):
            results.grammar = outcome.grammar
            results.tables["steps"] = pd.DataFrame(outcome.rows(), columns=COLUMNS)
        else:
            heuristic, repeat, fold = outcome.run
            tests[heuristic][repeat].append(outcome)
            steps += [(heuristic, fold, *row) for row in outcome.steps if heuristic != "random"]
    assert results.grammar is not None
    if tests:
        results.tables["fold_steps"] = pd.DataFrame(steps, columns=["heuristic", "fold", *COLUMNS])
        _cross_validated(variant, {h: list(runs.values()) for h, runs in tests.items()}, results)
    results.metric("nonterminals", len(results.grammar.nonterminals))
    if (parses := _parses(variant, results.grammar)) is not None:
        results.tables["parses"] = parses
    results.notes += _notes(variant)
    return results


def _cross_validated(
    variant: Variant, tests: Mapping[str, list[list[Tested]]], results: Results
) -> None:
    """`tests` has, for each heuristic and repeat, the folds in order."""
    import pandas as pd

    from syntagma.evaluate.pooling import auc_by_step, mean_auc, mean_roc, pooled

    curves, rocs = [], []
    for number, (heuristic, repeats) in enumerate(tests.items()):
        scores = [[(fold.positive, fold.negative) for fold in folds] for folds in repeats]
        after = "after" if len(tests) == 1 else f"after {heuristic}"
        for label, row in [("before", 0), (after, -1)][bool(number) :]:
            pools = [pooled(folds, row) for folds in scores]
            results.metric("auc", mean_auc(pools)[0], label)
            name = heuristic if row else "before"
            rocs.append(mean_roc(pools).assign(heuristic=name, auc=mean_auc(pools)[0]))
            if not variant["local"]:
                results.metric("bits_per_token", _bits_per_token(variant, repeats, row), label)
        by_step = [[(p[1:-1], n[1:-1]) for p, n in folds] for folds in scores]
        curves.append(auc_by_step(by_step).assign(heuristic=heuristic))
    results.tables |= {"roc": pd.concat(rocs), "auc_by_step": pd.concat(curves)}


def _bits_per_token(variant: Variant, repeats: list[list[Tested]], row: int) -> float:
    """Over the held-out sequences that have a parse both before and after."""
    corpus = paired(variant.grammar(), variant.corpus())[1]
    lengths = np.tile(corpus.lengths[np.argsort(variant.folds(), kind="stable")], len(repeats))
    bits = np.hstack([fold.whole_bits for folds in repeats for fold in folds])
    parsed = np.isfinite(bits).all(axis=0)
    return -bits[row, parsed].sum() / max(1, lengths[parsed].sum())


def _parses(variant: Variant, grammar: Grammar) -> pd.DataFrame | None:
    """Each nucleotide sequence's modelled part, and the base pairs of its best parse."""
    import pandas as pd

    corpus = adapt(variant.corpus(), grammar.terminals)
    if not corpus.is_nucleotide:
        return None
    parts, bits = extract(grammar, corpus, _settings(variant, Run("evidence", 0, None)))
    rows = [
        (parts.ids[index], bits[index], parts.text(index).upper(), canonical_structure(tree))
        for index, (tree, _) in enumerate(chart.viterbi(grammar, parts))
        if tree is not None
    ]
    return pd.DataFrame(rows, columns=["id", "bits", "sequence", "structure"])


def _notes(variant: Variant) -> Iterator[str]:
    if variant["folds"] and not variant["negatives"]:
        is_text = paired(variant.grammar(), variant.corpus())[1].kind in ("words", "letters")
        how = "with its tokens in random order" if is_text else "after a dinucleotide shuffle"
        yield f"No negatives were given, so each is one of the sequences {how}."
    if variant["folds"] and variant["grammar"] == "terminator":
        yield (
            "The starting grammar 'terminator' was trained on E. coli terminators. If the corpus "
            "holds some, these figures are too good: start from 'terminator-untrained'."
        )


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.refinement import auc_by_step, parse_arcs, roc_curves, step_table

    if "roc" in tables:
        yield roc_curves(tables["roc"])
        yield auc_by_step(tables["auc_by_step"])
    if len(tables["steps"].query("move != 'fit' and kept == 'yes'")):
        yield step_table(tables["steps"])
    if "parses" in tables and tables["parses"]["structure"].str.contains("(", regex=False).any():
        yield parse_arcs(tables["parses"])


def _warm_up() -> None:
    chart.warm_up()
    corpus = dinucleotide_shuffle(Corpus.from_sentences(["a a b b"]), 0)
    list(chart.viterbi(parse_grammar("S -> 'a' S 'b' | 'a' 'b'"), corpus))


METHOD = Method(_jobs, _train, _score, _draw, _warm_up, learns=True)
