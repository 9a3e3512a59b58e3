"""syntagma run"""

import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NoReturn

from syntagma.base.bundle import ROOT
from syntagma.experiments.config_file import readable_by_snakemake

_CONFIG_FLAGS = ("--configfile", "--configfiles")
_BUNDLED = {"--profile": ROOT / "config" / "profiles"} | dict.fromkeys(
    _CONFIG_FLAGS, ROOT / "config"
)


def _located(flag: str, value: str) -> str:
    """A bundled profile or config of that name, unless the user has a file of their own."""
    if flag in _BUNDLED and not Path(value).exists():
        bundled = _BUNDLED[flag] / value.removeprefix("config/").removeprefix("profiles/")
        if bundled.exists() and bundled.name != "config.yaml":
            return str(bundled)
    return value


def snakemake_arguments(arguments: Sequence[str]) -> Iterator[str]:
    """With bundled files found, and each config in a form that Snakemake can read."""
    flag = ""
    for argument in arguments:
        prefix, value = "", argument
        if argument.startswith("-"):
            flag, equals, value = argument.partition("=")
            if not equals:
                yield argument
                continue
            prefix = f"{flag}="
        if flag in _BUNDLED:
            value = _located(flag, os.path.expanduser(value))  # noqa: PTH111 (it never raises)
        if flag in _CONFIG_FLAGS:
            value = str(readable_by_snakemake(Path(value)))
        yield prefix + value
        if prefix or flag not in _CONFIG_FLAGS:  # Only those take several files.
            flag = ""


def run_workflow(arguments: Sequence[str]) -> NoReturn:
    """Become Snakemake, so that signals and the exit status are its own."""
    snakemake = [sys.executable, "-m", "snakemake", "--snakefile", str(ROOT / "Snakefile")]
    os.execv(sys.executable, [*snakemake, *snakemake_arguments(arguments)])
