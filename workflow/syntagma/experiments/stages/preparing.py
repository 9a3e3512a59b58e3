"""The rule `prepare`, which makes a data set from its downloads."""

from collections.abc import Sequence
from pathlib import Path
from types import ModuleType

from syntagma.base.files import filling


def prepare_dataset(dataset: ModuleType, downloads: Sequence[str], folder: str) -> None:
    with filling(folder) as new:
        dataset.prepare(dict(zip(dataset.SOURCES, map(Path, downloads))), new)
