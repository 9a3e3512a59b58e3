"""syntagma run"""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from syntagma.base.bundle import ROOT

_BUNDLED = {
    "--profile": ROOT / "config" / "profiles",
    "--configfile": ROOT / "config",
}


def _located(flag: str, value: str) -> str:
    """A bundled profile or config of that name, unless the user has a file of their own."""
    if flag in _BUNDLED and not Path(value).exists():
        bundled = _BUNDLED[flag] / value.removeprefix("config/").removeprefix("profiles/")
        if bundled.exists() and bundled.name != "config.yaml":
            return str(bundled)
    return value


def run_workflow(arguments: Sequence[str]) -> NoReturn:
    """Become Snakemake, so that signals and the exit status are its own."""
    given = [_located(flag, value) for flag, value in zip(["", *arguments], arguments)]
    snakemake = [sys.executable, "-m", "snakemake", "--snakefile", str(ROOT / "Snakefile")]
    os.execv(sys.executable, [*snakemake, *given])
