"""The stage that assigns folds, to the corpus and its negatives together."""

import numpy as np

from syntagma.base.seeds import derive
from syntagma.base.tables import write_rows
from syntagma.corpus import concatenate
from syntagma.evaluate.folds import assign_folds
from syntagma.experiments.variant import Variant


def split_folds(variant: Variant, table: str) -> None:
    names = [name for name in ("corpus", "negatives") if variant.settings.get(name)]
    corpora = [variant.corpus(name) for name in names]
    joined = concatenate(corpora)
    labels = np.repeat(np.arange(len(names)), [len(corpus) for corpus in corpora])
    folds = assign_folds(joined, variant["folds"], derive(variant.seed, "folds"), labels)
    write_rows(("set", "fold", "id"), zip((names[k] for k in labels), folds, joined.ids), table)
