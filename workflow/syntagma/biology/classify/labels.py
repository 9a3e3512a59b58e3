"""Each sequence's class, from a table or from its header."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from syntagma.base.arrays import Bools
from syntagma.base.errors import InputError, some, warn
from syntagma.base.files import PathLike
from syntagma.base.tables import read_table
from syntagma.corpus import Corpus


class LabelledSplits(NamedTuple):
    """`labels` is "" for a sequence without one. Each split is masks: to train on, and to test."""

    labels: np.ndarray
    splits: list[tuple[Bools, Bools]]

    @property
    def used(self) -> Bools:
        return np.any([train | test for train, test in self.splits], axis=0)


def labels_from_headers(corpus: Corpus, columns: list[str]) -> pd.DataFrame:
    """A row a sequence, from words such as `label=kinase` and `split=test` after its id."""
    fields = [
        {key.lower(): value for key, value in re.findall(r"(?:^|\s)(\w+)=(\S+)", description)}
        for description in corpus.descriptions
    ]
    table = pd.DataFrame(fields, dtype=object).fillna("")
    for column in columns:
        if column not in table:
            raise InputError(
                f"{corpus.source}: no header says '{column}=CLASS' after its id. Add that, or set "
                f"'labels' to a table with the columns id and {column}."
            )
    return table


def labels_from_table(path: PathLike, corpus: Corpus, columns: list[str]) -> pd.DataFrame:
    """A row a sequence. The table's ids are in its column `id`, or else in its first."""
    table = read_table(path, columns)
    key = "id" if "id" in table else table.columns[0]
    table = table.drop_duplicates([key, *columns])
    if (repeated := table[key].duplicated()).any():
        line = repeated.idxmax()
        raise InputError(f"{path}, line {line}: '{table[key][line]}' has a second label. Keep one.")
    strangers = table[key][~table[key].isin(corpus.ids)]
    if len(strangers) == len(table):
        raise InputError(
            f"{path}: no label matches a sequence. Its column '{key}' has {some(strangers, 3)}, "
            f"and {corpus.source} has {some(corpus.ids, 3)}. Use the first word of each header."
        )
    if len(strangers):
        warn(f"{path}: these ids match no sequence of {corpus.source}: {some(strangers)}.")
    return table.set_index(key, drop=False).reindex(corpus.ids, fill_value="")
