"""The method `repair-study`: how well repair finds productions that were deleted at random."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from syntagma import chart
from syntagma.base.errors import InputError
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.corpus.matching import adapt
from syntagma.evaluate.teacher import compare
from syntagma.experiments.method import Job, Method, Results, batch_jobs
from syntagma.experiments.variant import Experiment, Variant
from syntagma.grammar import Grammar, Terminal, sample
from syntagma.repair import Settings, warm_up
from syntagma.repair.edit import removing
from syntagma.repair.recovery import choose_deletions, recover

if TYPE_CHECKING:
    from syntagma.figures.style import Picture

_TEST_SENTENCES = 300
_Trial = tuple[pd.DataFrame, dict[str, object]]


def _jobs(variant: Variant) -> list[Job]:
    return batch_jobs(range(1, variant["trials"] + 1), variant["batch"])


def _train(variant: Variant, job: Job, checkpoint: Path) -> list[_Trial]:
    grammar = variant.grammar()
    real = _parsed_sentences(variant, grammar) if variant["corpus"] else None
    return [_trial(variant, grammar, real, trial) for trial in job.params]


def _parsed_sentences(variant: Variant, grammar: Grammar) -> Corpus:
    corpus = adapt(variant.corpus(), grammar.terminals)
    if mark := variant["end_mark"]:
        corpus = Corpus.from_sentences([*words, mark] for words in corpus.sentences())
    corpus = corpus.take(corpus.lengths <= variant["max_length"])
    return corpus.take(chart.accepts(grammar, corpus))


def _trial(variant: Variant, grammar: Grammar, real: Corpus | None, trial: int) -> _Trial:
    seed = derive(variant.seed, "trial", variant["deletions"], trial)
    longest = variant["max_length"]
    corpus = (
        sample(grammar, variant["sentences"], seed, max_length=longest) if real is None else real
    )
    deleted = choose_deletions(grammar, corpus, variant["deletions"], variant["needed"], seed)
    if len(deleted) < variant["deletions"]:
        raise InputError(
            f"{variant['grammar']}: only {len(deleted)} productions are each needed by "
            f"{variant['needed']} sentences. Lower 'deletions' or 'needed', or give more sentences."
        )
    damaged = removing(grammar, deleted)
    ranks, mended = recover(damaged, corpus, list(deleted), Settings.of(variant.settings))
    accuracy = compare(mended.grammar, grammar, corpus, seed, _TEST_SENTENCES, max_length=longest)
    shared = {"deletions": len(deleted), "trial": trial}
    is_word = [len(rule.rhs) == 1 and isinstance(rule.rhs[0], Terminal) for rule in deleted]
    rules = {
        "production": list(map(str, deleted)),
        "kind": ["word" if word else "rule" for word in is_word],
        "needed_by": list(deleted.values()),
    }
    additions = {"added": len(mended.added), "productions": "; ".join(map(str, mended.added))}
    return pd.DataFrame(shared | rules | ranks), shared | accuracy._asdict() | additions


def _score(variant: Variant, outcomes: Iterable[list[_Trial]]) -> Results:
    frames, rows = zip(*(trial for batch in outcomes for trial in batch))
    ranks, trials = pd.concat(frames, ignore_index=True), pd.DataFrame(rows)
    results = Results(tables={"ranks": ranks, "trials": trials})
    results.metric("top_ten", (ranks["evidence"] <= 10).mean())
    for ranking in ("paper", "frequency", "loop"):
        results.metric(f"top_ten_by_{ranking}", (ranks[ranking] <= 10).mean())
    for metric in ("precision", "recall"):
        results.metric(metric, trials[metric].mean())
    results.metric("productions_added", trials["added"].mean())
    return results


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterable[Picture]:
    from syntagma.figures.repair import recovered_by_rank

    yield recovered_by_rank(tables["ranks"])


METHOD = Method(_jobs, _train, _score, _draw, warm_up)
