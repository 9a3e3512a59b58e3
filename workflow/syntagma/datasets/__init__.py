"""Public data sets: pinned downloads, and the recipes that turn them into corpora.

A data set is a module of this package with `SOURCES`, its names in the manifest of downloads, and
`prepare(sources, folder)`, which writes the files that it lists in `FILES`.
"""

import importlib
from types import ModuleType

NAMES = (
    "adam",
    "alice",
    "atis",
    "bible",
    "caulobacter",
    "celegans",
    "childes",
    "craft",
    "ecocyc",
    "ecoli",
    "enzymes",
    "jaspar",
    "keyaki",
    "large_grammars",
    "manual",
    "masc",
    "rfam",
    "spellman",
    "statements",
    "targets",
    "tornado",
    "yeast",
    "zorro",
)


def recipe(name: str) -> ModuleType:
    return importlib.import_module(f"syntagma.datasets.{name}")
