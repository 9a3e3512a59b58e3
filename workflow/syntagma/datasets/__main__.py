"""`python -m syntagma.datasets NAME FOLDER` prepares one data set outside the workflow."""

import argparse
import importlib
import shutil
import sys
import tempfile
from pathlib import Path

from syntagma.datasets import NAMES
from syntagma.datasets.download import fetch
from syntagma.errors import InputError


def build(name: str, folder: Path) -> None:
    """Fetch the data set's sources and write its files into `folder`, once all are made."""
    recipe = importlib.import_module(f"syntagma.datasets.{name}")
    with tempfile.TemporaryDirectory() as scratch:
        sources = {source: Path(scratch, "upstream", source) for source in recipe.SOURCES}
        for source, target in sources.items():
            fetch(source, target)
        recipe.prepare(sources, Path(scratch))
        folder.mkdir(parents=True, exist_ok=True)
        for file in recipe.FILES:
            shutil.move(Path(scratch, file), folder / file)


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m syntagma.datasets", description=build.__doc__)
    parser.add_argument("name", choices=NAMES)
    parser.add_argument("folder", type=Path)
    args = parser.parse_args()
    try:
        build(args.name, args.folder)
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
