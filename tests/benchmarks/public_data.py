"""The public data sets, prepared on first use where the workflow keeps them."""

from pathlib import Path

from syntagma.datasets.__main__ import build


def dataset(name):
    folder = Path("results", "_data", name)
    if not folder.is_dir():
        build(name, folder)
    return folder
