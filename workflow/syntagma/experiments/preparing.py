"""The stage that makes a data set from its downloads."""

import importlib
from collections.abc import Sequence
from pathlib import Path

from syntagma.files import filling


def prepare_dataset(name: str, downloads: Sequence[str], folder: str) -> None:
    dataset = importlib.import_module(f"syntagma.datasets.{name}")
    with filling(folder) as new:
        dataset.prepare(dict(zip(dataset.SOURCES, map(Path, downloads))), new)
