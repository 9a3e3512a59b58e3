"""The stage that makes a data set from its downloads."""

from collections.abc import Sequence
from pathlib import Path

from syntagma.base.files import filling
from syntagma.datasets import recipe


def prepare_dataset(name: str, downloads: Sequence[str], folder: str) -> None:
    dataset = recipe(name)
    with filling(folder) as new:
        dataset.prepare(dict(zip(dataset.SOURCES, map(Path, downloads))), new)
