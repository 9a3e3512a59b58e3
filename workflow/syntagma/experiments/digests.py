"""Digests of the code behind a job, so that an edit to the core reruns what it affects."""

import ast
from functools import cache
from pathlib import Path

from syntagma.base.sources import closure
from syntagma.experiments.layout import fingerprint


@cache
def _syntax(path: Path) -> str:
    return fingerprint(ast.dump(ast.parse(path.read_bytes())))


@cache
def code_digest(*modules: str, figures: bool = False) -> str:
    """Blind to comments and layout, and to the drawing code unless `figures` is set."""
    files = closure(*modules)
    return fingerprint(
        [_syntax(path) for path in files if figures or path.parent.name != "figures"]
    )
