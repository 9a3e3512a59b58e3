"""Tables held as a NamedTuple of equally long arrays."""

from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np

Table = TypeVar("Table", bound=tuple)


def take(table: Table, rows: np.ndarray) -> Table:
    kind: Any = type(table)
    return kind(*(column[rows] for column in table))


def stack(tables: Iterable[Table]) -> Table:
    listed = list(tables)
    kind: Any = type(listed[0])
    return kind(*map(np.concatenate, zip(*listed)))
