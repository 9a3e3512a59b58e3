"""Folds of a corpus and its negatives together, which keep related sequences in one fold."""

import numpy as np

from syntagma.base.seeds import derive
from syntagma.base.tables import write_rows
from syntagma.corpus import concatenate
from syntagma.evaluate.folds import assign_folds
from syntagma.experiments.stages.splits import SplitReader
from syntagma.experiments.variant import Variant


def split(variant: Variant, table: str) -> None:
    corpora = {"corpus": SplitReader(variant).whole}
    if "negatives" in variant.settings:
        corpora["negatives"] = variant.corpus("negatives")
    joined, sizes = concatenate(list(corpora.values())), list(map(len, corpora.values()))
    labels = np.repeat(np.arange(len(corpora)), sizes)
    folds = assign_folds(joined, variant["folds"], derive(variant.seed, "folds"), labels)
    members = np.repeat(list(corpora), sizes)
    write_rows(("set", "fold", "id"), zip(members, folds + 1, joined.ids), table)
