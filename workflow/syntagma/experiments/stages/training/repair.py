"""The method `repair`: a grammar mended on each split."""

from typing import NamedTuple

import pandas as pd

from syntagma.base.errors import InputError, suggestion
from syntagma.corpus import Corpus
from syntagma.corpus.matching import adapt
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.stages.running import Batch
from syntagma.experiments.stages.splits import SplitReader
from syntagma.experiments.units import ALL
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar, Production, write_grammar
from syntagma.repair import RepairSettings, accept, mend, warm_up
from syntagma.repair.edit import removing
from syntagma.repair.reports.table import parse_productions

__all__ = ["Damage", "mend_splits", "warm_up"]


class Damage(NamedTuple):
    """`grammar` is the `whole` one without the productions that the config says to delete."""

    whole: Grammar
    deleted: list[Production]
    grammar: Grammar
    corpus: Corpus

    @classmethod
    def of(cls, variant: Variant) -> "Damage":
        whole, corpus = variant.grammar(), SplitReader(variant).whole
        deleted = _deleted(variant, whole)
        corpus = adapt(corpus, whole.terminals) if variant["corpus"] else corpus
        return cls(whole, deleted, removing(whole, deleted), corpus)


def mend_splits(batch: Batch) -> None:
    variant, findings = batch.variant, Findings()
    damage, reader = Damage.of(variant), SplitReader(variant)
    for unit in batch.units:
        corpus = reader.training_part(damage.corpus, unit.split)
        if variant["mend"]:
            grammar, added = mend(damage.grammar, corpus, RepairSettings.of(variant.settings))
        else:
            grammar, added = accept(damage.grammar, corpus, [])
        write_grammar(grammar, batch.grammar_file(unit))
        if variant["mend"] and unit.split == ALL:
            findings.tables["added"] = pd.DataFrame(
                {"production": list(map(str, added))}, dtype=str
            )
            findings.metric("productions_added", len(added))
    findings.write(batch.folder)


def _deleted(variant: Variant, grammar: Grammar) -> list[Production]:
    deleted = [p for line in variant["delete"] for p in parse_productions(line, "delete", grammar)]
    present = list(map(str, grammar.productions))
    for text in map(str, deleted):
        if text not in present:
            raise InputError(
                f"delete: {variant['grammar']} has no production {text}.{suggestion(text, present)}"
            )
    return deleted
