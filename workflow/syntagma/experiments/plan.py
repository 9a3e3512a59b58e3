"""The answers to the rules' questions: which jobs there are, and what each one needs."""

import math
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml
from filelock import FileLock, Timeout

from syntagma.base.bundle import ROOT
from syntagma.base.errors import InputError, plain_warnings
from syntagma.base.files import PathLike, read_text
from syntagma.base.limits import set_limits
from syntagma.datasets import recipe
from syntagma.experiments.config import experiments_of
from syntagma.experiments.digests import code_digest
from syntagma.experiments.layout import Layout, dataset_of, folder_name
from syntagma.experiments.method import Job, load_method, module_name
from syntagma.experiments.running import ERROR_SUFFIX
from syntagma.experiments.schema import checked, load_schema
from syntagma.experiments.variant import Experiment, Variant

Wildcards = Any  # Snakemake's, with the wildcards as attributes.


def load_plan(config: Mapping[str, Any], files: Sequence[PathLike]) -> "Plan":
    """The top level of the workflow: a bad config ends it here, before any job starts."""
    try:
        with plain_warnings():
            return Plan(config, files)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)


def _as_written(experiments: Any, files: Sequence[PathLike]) -> Any:
    """YAML reads a name such as 007 or no as a number or a truth value; get the text back."""
    if not isinstance(experiments, dict) or all(isinstance(name, str) for name in experiments):
        return experiments
    texts = [yaml.load(read_text(path), yaml.BaseLoader).get("experiments", {}) for path in files]
    plain = [name for names in texts for name in names if re.fullmatch(r"\w[\w.-]*", name)]
    spelling = {yaml.safe_load(name): name for name in plain}
    return {
        name if isinstance(name, str) else spelling.get(name, str(name)): experiment
        for name, experiment in experiments.items()
    }


class Plan:
    template = str(ROOT / "workflow" / "report" / "report.html")

    def __init__(self, config: Mapping[str, Any], files: Sequence[PathLike] = ()) -> None:
        source = ", ".join(map(str, files)) or "the config"
        if "experiments" in config:
            config = {**config, "experiments": _as_written(config["experiments"] or {}, files)}
        else:
            config = yaml.safe_load(read_text(ROOT / "config" / "config.yaml")) | dict(config)
        config = checked(config, load_schema("config.schema"), source)
        set_limits(**config["limits"])
        self.layout = Layout(str(Path(config["results"])))
        self.threads: int = config["threads"]
        self._experiments: dict[str, Experiment] = {}
        self._variants: dict[tuple[str, str], Variant] = {}
        self._jobs: dict[tuple[str, str], dict[str, Job]] = {}
        for experiment in experiments_of(config | {"results": self.layout.results}, source):
            self._add(experiment, f"{source}, experiment '{experiment.name}'")
        self._inputs = {variant.key: variant.inputs() for variant in self._variants.values()}
        self._lock = FileLock(f"{self.layout.work}/lock", thread_local=False)

    def _add(self, experiment: Experiment, place: str) -> None:
        folder = folder_name(experiment.name)
        if folder.casefold() in map(str.casefold, self._experiments):
            raise InputError(f"{place}: another experiment has this name. Rename one.")
        self._experiments[folder] = experiment
        for variant in experiment.variants:
            address = folder, folder_name(variant.name)
            if address in self._variants:
                raise InputError(f"{place}: '{variant.name}' occurs twice. Remove one.")
            try:
                jobs = load_method(variant.method).jobs(variant)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            self._variants[address] = variant
            self._jobs[address] = {job.name: job for job in jobs}

    def _variant(self, wildcards: Wildcards) -> Variant:
        if hasattr(wildcards, "key"):
            return self._inputs[wildcards.key]
        return self._variants[wildcards.experiment, wildcards.variant]

    # Targets

    def pages(self) -> list[str]:
        return [f"{self.layout.work}/{folder}/page.json" for folder in self._experiments]

    def records(self) -> list[str]:
        return [self.layout.record(key) for key in self._inputs]

    def grammars(self) -> list[str]:
        return [
            f"{self.layout.results}/{folder}/grammar.pcfg"
            for folder, experiment in self._experiments.items()
            if load_method(experiment.variants[0].method).learns
        ]

    # Inputs

    def downloads(self, wildcards: Wildcards) -> list[str]:
        sources = recipe(wildcards.dataset).SOURCES
        return [f"{self.layout.results}/_downloads/{source}" for source in sources]

    def files(self, wildcards: Wildcards) -> list[str]:
        variant = self._variant(wildcards)
        return [
            f"{self.layout.results}/_data/{dataset}"
            if (dataset := dataset_of(reference))
            else str(variant.path(setting, item))
            for setting, item, reference in variant.references()
        ]

    def checked_inputs(self, wildcards: Wildcards) -> dict[str, Any]:
        variant = self._variant(wildcards)
        folds = [self.layout.folds(variant.key)] if variant.is_folded else []
        return {"record": self.layout.record(variant.key), "folds": folds}

    def kernels(self, wildcards: Wildcards) -> list[str]:
        method = self._variant(wildcards).method
        return [f"{self.layout.work}/_compiled/{method}"] if load_method(method).warm_up else []

    def outcomes(self, wildcards: Wildcards) -> list[str]:
        folder = f"{self.layout.work}/{wildcards.experiment}/{wildcards.variant}"
        jobs = self._jobs[wildcards.experiment, wildcards.variant]
        return [f"{folder}/{job}.outcome" for job in jobs]

    def scored(self, wildcards: Wildcards) -> list[str]:
        return [
            f"{self.layout.work}/{wildcards.experiment}/{folder_name(variant.name)}/scored"
            for variant in self._experiments[wildcards.experiment].variants
        ]

    def main_scored(self, wildcards: Wildcards) -> str:
        return self.scored(wildcards)[0]

    # Parameters. A change to one reruns the job.

    def settings(self, wildcards: Wildcards) -> str:
        return self._variant(wildcards).stored()

    def job(self, wildcards: Wildcards) -> tuple[Any, ...]:
        return tuple(self._jobs[wildcards.experiment, wildcards.variant][wildcards.job])

    def experiment(self, wildcards: Wildcards) -> str:
        return self._experiments[wildcards.experiment].stored()

    def code(self, stage: str) -> str:
        return code_digest(f"syntagma.experiments.{stage}")

    def dataset_code(self, wildcards: Wildcards) -> str:
        return code_digest(f"syntagma.datasets.{wildcards.dataset}")

    def method_code(self, wildcards: Wildcards) -> str:
        method = getattr(wildcards, "method", None) or self._variant(wildcards).method
        return code_digest("syntagma.experiments.training", module_name(method))

    def figure_code(self, wildcards: Wildcards) -> str:
        methods = {variant.method for variant in self._experiments[wildcards.experiment].variants}
        modules = sorted(map(module_name, methods))
        return code_digest("syntagma.experiments.publishing", *modules, figures=True)

    # Resources, from the size of the input. Each retry doubles them.

    def memory(self, wildcards: Wildcards, attempt: int) -> int:
        return math.ceil(1000 + 400 * _megabytes(self._variant(wildcards))) * 2 ** (attempt - 1)

    def runtime(self, wildcards: Wildcards, attempt: int) -> int:
        units = self.job(wildcards)[2] if hasattr(wildcards, "job") else 1
        minutes = 15 + units * (1 + 20 * _megabytes(self._variant(wildcards)))
        return min(math.ceil(minutes), 24 * 60) * 2 ** (attempt - 1)

    # The start and end of a run

    def start(self) -> None:
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            message = f"another run is writing to {self.layout.results}. Wait for it to end."
            print(f"error: {message}", file=sys.stderr)
            sys.exit(2)
        for stale in self._errors():
            stale.unlink()

    def repeat_errors(self) -> None:
        """Say last, and once, what the user got wrong: Snakemake's own account buries it."""
        for message in sorted({path.read_text(encoding="utf-8") for path in self._errors()}):
            print(f"\nerror: {message}", file=sys.stderr)

    def _errors(self) -> Iterable[Path]:
        return Path(self.layout.logs).rglob(f"*{ERROR_SUFFIX}")


def _megabytes(variant: Variant) -> float:
    """Of text, roughly: a gzipped file counts four times, and a generated sentence 60 bytes."""
    paths = [variant.path(setting, item) for setting, item, _ in variant.references()]
    size = sum(p.stat().st_size * (4 if p.suffix == ".gz" else 1) for p in paths if p.is_file())
    generated = variant.settings.get("teacher") and variant.settings.get("sentences")
    return (size + 60 * (generated or 0)) / 1e6
