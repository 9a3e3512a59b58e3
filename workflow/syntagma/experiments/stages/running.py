"""What every rule's script runs inside."""

import atexit
import gc
import importlib
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from syntagma.base.errors import InputError, collected_warnings, plain_warnings
from syntagma.base.files import filling
from syntagma.base.limits import set_limits
from syntagma.base.threads import set_threads
from syntagma.experiments.layout import ResultsLayout, fingerprint
from syntagma.experiments.units import WorkUnit
from syntagma.experiments.variant import Variant

ERROR_SUFFIX = ".error"  # Beside the log of a job that met bad input.


class Batch(NamedTuple):
    """A training job's work. A `checkpoint` outlives a killed job, and only for the same work."""

    variant: Variant
    units: list[WorkUnit]
    folder: Path
    checkpoints: Path

    def grammar_file(self, unit: WorkUnit) -> Path:
        return self.folder / f"{unit.name}.pcfg"

    def checkpoint(self, unit: WorkUnit) -> Path:
        return Path(f"{self.checkpoints}.{unit.name}.checkpoint")


@contextmanager
def job(snakemake: Any) -> Iterator[list[str]]:
    """Apply the rule's threads and the config's limits, and send messages to the rule's log.

    Gives the list of warnings about input: those of the jobs before this one, and then its own.
    They are left with its output, and so reach the report.
    """
    atexit.register(gc.freeze)  # A quicker exit, as for a command.
    set_threads(snakemake.threads)
    set_limits(**snakemake.config.get("limits") or {})
    work = ResultsLayout(snakemake.config["results"]).work
    log, terminal = Path(snakemake.log[0]), sys.stderr
    with log.open("w", encoding="utf-8", buffering=1) as stream, redirect_stderr(stream):
        try:
            with plain_warnings(), collected_warnings() as warnings:
                warnings += _earlier_warnings(snakemake.input, work)
                yield warnings
        except InputError as error:
            for place in (stream, terminal):
                print(f"error: {error}", file=place)
            Path(f"{log}{ERROR_SUFFIX}").write_text(str(error), encoding="utf-8")
            sys.exit(2)
        except Exception:
            traceback.print_exc()
            raise
    if (left := _warnings_file(snakemake.output[0], work)) is not None:
        left.unlink(missing_ok=True)
        if warnings:
            left.write_text("".join(f"{text}\n" for text in warnings), encoding="utf-8")


def variant_of(snakemake: Any) -> Variant:
    """The job's settings, reading from the rule's inputs."""
    inputs = {
        name: [files] if isinstance(files, str) else list(files)
        for name, files in snakemake.input.items()
    }
    return replace(Variant.restore(snakemake.params.variant), inputs=inputs)


def module_of(snakemake: Any) -> ModuleType:
    return importlib.import_module(snakemake.params.module)


@contextmanager
def training_job(snakemake: Any) -> Iterator[Batch]:
    """A job that fills its output folder, whole or not at all."""
    params, output = snakemake.params, Path(snakemake.output[0])
    with job(snakemake), filling(output) as folder:
        record = Path(snakemake.input.checked[0]).read_text(encoding="utf-8")
        state = fingerprint([params.variant, params.units, params.code, record])
        units = [WorkUnit(*unit) for unit in params.units]
        yield Batch(variant_of(snakemake), units, folder, Path(f"{output}.{state}"))
    for checkpoint in output.parent.glob("*.checkpoint"):
        if checkpoint.name.startswith(f"{output.name}."):
            checkpoint.unlink()


def _warnings_file(path: str, work: str) -> Path | None:
    """Only the workflow's own intermediate files carry warnings."""
    if not Path(path).is_relative_to(work):
        return None
    return Path(path, "warnings.txt") if Path(path).is_dir() else Path(f"{path}.warnings.txt")


def _earlier_warnings(inputs: Iterable[str], work: str) -> list[str]:
    files = [file for path in inputs if (file := _warnings_file(path, work)) and file.is_file()]
    lines = (line for file in files for line in file.read_text(encoding="utf-8").split("\n"))
    return list(dict.fromkeys(filter(None, lines)))
