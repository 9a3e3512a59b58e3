"""Digests of the code behind a job, so that an edit to the core reruns what it affects.

Snakemake watches a rule's script, but not the modules that the script imports.
"""

import ast
from functools import cache
from pathlib import Path

from syntagma.base.bundle import ROOT
from syntagma.base.sources import closure, module_file, syntax_tree
from syntagma.experiments.layout import fingerprint


@cache
def _syntax(path: Path) -> str:
    return fingerprint(ast.dump(syntax_tree(path)))


@cache
def code_digest(script: str, *modules: str) -> str:
    """Of a rule's script, the modules that it loads by name, and all that they import.

    It is blind to comments and layout.
    """
    files = [ROOT / "workflow" / "scripts" / f"{script}.py", *map(module_file, modules)]
    return fingerprint(sorted(_syntax(path) for path in closure(*filter(None, files))))
