"""The study `repair-study`: how well repair finds productions that were deleted at random."""

import pandas as pd

from syntagma import chart
from syntagma.base.errors import InputError
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.corpus.matching import adapt
from syntagma.evaluate.teacher import SEEN_NOTE, compare, has_unseen, novel_precision
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar, Terminal, sample
from syntagma.repair import RepairSettings, warm_up
from syntagma.repair.edit import removing
from syntagma.repair.recovery import choose_deletions, recover

_TEST_SENTENCES = 300

__all__ = ["run", "summarise", "warm_up"]


def _parsed_sentences(variant: Variant, grammar: Grammar) -> Corpus:
    corpus = adapt(variant.corpus(), grammar.terminals)
    if mark := variant["end_mark"]:
        corpus = Corpus.from_sentences([*words, mark] for words in corpus.sentences())
    corpus = corpus.take(corpus.lengths <= variant["max_length"])
    return corpus.take(chart.accepts(grammar, corpus))


def run(variant: Variant, trial: int) -> Findings:
    grammar = variant.grammar()
    real = _parsed_sentences(variant, grammar) if variant["corpus"] else None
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
    ranks, mended = recover(damaged, corpus, list(deleted), RepairSettings.of(variant.settings))
    accuracy = compare(mended.grammar, grammar, corpus, seed, _TEST_SENTENCES, max_length=longest)
    novel = novel_precision(mended.grammar, grammar, corpus, _TEST_SENTENCES, seed, longest)
    notes = [] if has_unseen(grammar, corpus, _TEST_SENTENCES, seed, longest) else [SEEN_NOTE]
    shared = {"deletions": len(deleted), "trial": trial}
    is_word = [len(rule.rhs) == 1 and isinstance(rule.rhs[0], Terminal) for rule in deleted]
    rules = {
        "production": list(map(str, deleted)),
        "kind": ["word" if word else "rule" for word in is_word],
        "needed_by": list(deleted.values()),
    }
    additions = {"added": len(mended.added), "productions": "; ".join(map(str, mended.added))}
    row = shared | accuracy._asdict() | additions | {"novel_precision": novel}
    tables = {"ranks": pd.DataFrame(shared | rules | ranks), "trials": pd.DataFrame([row])}
    return Findings(tables=tables, notes=notes)


def summarise(findings: Findings) -> Findings:
    ranks, trials = findings.tables["ranks"], findings.tables["trials"]
    findings.metric("top_ten", (ranks["evidence"] <= 10).mean())
    for ranking in ("paper", "frequency", "loop"):
        findings.metric(f"top_ten_by_{ranking}", (ranks[ranking] <= 10).mean())
    for metric in ("precision", "novel_precision", "recall"):
        findings.metric(metric, trials[metric].mean())
    findings.metric("productions_added", trials["added"].mean())
    return findings
