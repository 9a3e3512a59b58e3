"""`python -m syntagma.datasets NAME FOLDER` prepares one data set outside the workflow."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from syntagma.base.errors import InputError
from syntagma.datasets import NAMES, recipe
from syntagma.datasets.download import fetch


def build(name: str, folder: Path) -> None:
    """Fetch the data set's sources and write its files into `folder`, once all are made."""
    dataset = recipe(name)
    with tempfile.TemporaryDirectory() as scratch:
        sources = {source: Path(scratch, "upstream", source) for source in dataset.SOURCES}
        for source, target in sources.items():
            fetch(source, target)
        dataset.prepare(sources, Path(scratch))
        folder.mkdir(parents=True, exist_ok=True)
        for file in dataset.FILES:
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
