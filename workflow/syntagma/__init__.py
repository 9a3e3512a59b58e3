"""Learn, refine and repair stochastic context-free grammars from raw sequences.

The names in `__all__` are the public API (docs/api.md). They load on first use, so that the
command line starts quickly. The modules beneath are internal.
"""

import importlib

from syntagma.base.version import __version__ as __version__

__all__ = [
    "SNAKEFILE",
    "Corpus",
    "Grammar",
    "InputError",
    "InputWarning",
    "learn",
    "load_grammar",
    "next_words",
    "parse",
    "read_corpus",
    "sample",
    "score",
    "train",
    "write_grammar",
]


def __getattr__(name: str) -> object:
    if name in __all__:
        return getattr(importlib.import_module("syntagma.api"), name)
    raise AttributeError(f"module 'syntagma' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
