"""What a method gives the workflow. docs/architecture.md shows how to write one."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from syntagma.experiments.variant import Experiment, Variant
from syntagma.grammar import Grammar

if TYPE_CHECKING:
    import pandas as pd

    from syntagma.figures.style import Picture


class Job(NamedTuple):
    name: str  # Letters, digits and hyphens.
    params: Any = None  # Plain data that tells the job what to do.
    units: int = 1  # How many trainings it holds, which scales the time requested.


def in_batches(units: Iterable[Any], size: int) -> list[list[Any]]:
    listed = list(units)
    return [listed[first : first + size] for first in range(0, len(listed), size)]


def batch_jobs(units: Iterable[Any], size: int) -> list[Job]:
    """Jobs whose params are lists of `size` units, the last perhaps of fewer."""
    batches = enumerate(in_batches(units, size), 1)
    return [Job(f"batch-{number}", batch, len(batch)) for number, batch in batches]


@dataclass
class Results:
    """What one variant found.

    Each table is joined with the other variants' tables of that name, under a first column
    `variant`. `files` holds the text of other outputs by file name, and `notes` go in the report.
    """

    metrics: list[tuple[str, str, float]] = field(default_factory=list)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    grammar: Grammar | None = None

    def metric(self, name: str, value: float, label: str = "") -> None:
        """Add a row to the summary. A label tells rows of one variant apart: "before", "after"."""
        self.metrics.append((label, name, float(value)))


class Method(NamedTuple):
    """`jobs` sees only the settings, and refuses those that cannot go together.

    `train` returns anything that pickles. Its path is a file that outlives a killed job, and only
    with the same settings, inputs and code: a place for a checkpoint. `score` gets every job's
    outcome, in order. `draw` gets the joined tables and "metrics" (variant, metric, value,
    published). `warm_up` calls the method's kernels once. A method that `learns` sets
    `Results.grammar`.
    """

    jobs: Callable[[Variant], Sequence[Job]]
    train: Callable[[Variant, Job, Path], Any]
    score: Callable[[Variant, Iterable[Any]], Results]
    draw: Callable[[Experiment, Mapping[str, pd.DataFrame]], Iterable[Picture]]
    warm_up: Callable[[], object] | None = None
    learns: bool = False


def module_name(method: str) -> str:
    return f"syntagma.experiments.methods.{method.replace('-', '_')}"


def load_method(method: str) -> Method:
    return importlib.import_module(module_name(method)).METHOD
