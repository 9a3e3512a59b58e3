"""The public files that tests read. `make test-data` runs this, to fetch them into .test-data."""

import os
import sys
from pathlib import Path

from syntagma.base.errors import InputError
from syntagma.datasets import recipe
from syntagma.datasets.download import fetch

ROOT = Path(__file__).resolve().parent.parent
FETCHED = ROOT / ".test-data" / "upstream"
LOCAL_COPY = Path(os.environ.get("SYNTAGMA_DATA", ROOT.parent / "shared" / "data")).resolve()

DATASETS = (
    "alice",
    "atis",
    "caulobacter",
    "celegans",
    "ecocyc",
    "jaspar",
    "large_grammars",
    "masc",
    "zorro",
)
SINGLE_FILES = ("keyaki/diet_kaigiroku-9.psd", "rfam/RF00005.sto")


def wanted():
    return [*(source for name in DATASETS for source in recipe(name).SOURCES), *SINGLE_FILES]


def find(source):
    """Where a file of the manifest is, if it is on this machine."""
    assert source in wanted(), f"add {source}, or its data set, to {__file__}"
    places = (folder / source for folder in (FETCHED, LOCAL_COPY / "upstream"))
    return next((place for place in places if place.is_file()), None)


def main():
    os.environ["SYNTAGMA_DATA"] = str(LOCAL_COPY)
    for source in wanted():
        if not (FETCHED / source).is_file():
            fetch(source, FETCHED / source)
    print(f"{len(wanted())} files are in {FETCHED}")


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(f"error: {error}")
