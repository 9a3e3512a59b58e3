"""Turns the config into jobs, and gives each rule its inputs, parameters and resources."""

import math
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from syntagma.base.bundle import ROOT
from syntagma.base.errors import InputError, plain_warnings
from syntagma.base.files import PathLike
from syntagma.base.limits import set_limits
from syntagma.datasets import recipe
from syntagma.experiments import shared_jobs
from syntagma.experiments.chains import KIND_CHAINS, RuleChain, RuleJob, chain_of, settled_kind
from syntagma.experiments.config import experiments_of
from syntagma.experiments.config_file import as_written, read_config, shown_name
from syntagma.experiments.digests import code_digest
from syntagma.experiments.layout import ResultsLayout, dataset_of, expanded, folder_name
from syntagma.experiments.schema import checked, load_schema, settings_for
from syntagma.experiments.variant import DEFAULT, Experiment, Variant

Wildcards = Any  # Snakemake's, with the wildcards as attributes.
Address = tuple[str, str]  # The folders of an experiment and of one of its variants.
Files = Callable[[Wildcards], list[str]]
_NOT_A_PATH = re.compile(r"[{}]|<\w+>")  # Snakemake takes these for wildcards and path variables.


def load_plan(
    config: Mapping[str, Any],
    files: Sequence[PathLike] = (),
    overrides: Mapping[str, Any] | None = None,
) -> "WorkflowPlan":
    """A bad config ends the workflow here, before any job starts.

    `files` and `overrides` are the --configfile and --config that Snakemake made `config` from.
    """
    try:
        with plain_warnings():
            source = ", ".join(map(shown_name, files)) or "the config"
            return WorkflowPlan(as_written(config, files, overrides or {}), source)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)


class WorkflowPlan:
    template = str(ROOT / "workflow" / "report" / "report.html")

    def __init__(self, config: Mapping[str, Any], source: str = "the config") -> None:
        if "experiments" in config:
            config = {**config, "experiments": config["experiments"] or {}}
        else:
            config = read_config(ROOT / "config" / "config.yaml") | dict(config)
        config = checked(config, load_schema("config.schema"), source)
        self.limits: dict[str, int] = config["limits"]
        set_limits(**self.limits)
        self.layout = ResultsLayout(str(expanded(config["results"])))
        self.threads: int = config["threads"]
        self._experiments: dict[str, Experiment] = {}
        self._variants: dict[Address, Variant] = {}
        self._chains: dict[Address, RuleChain] = {}
        self._shared: dict[str, Variant] = {}
        self._open_chains: dict[Address, dict[str, RuleChain]] = {}  # By kind, if undecided.
        self.checkpoints: Any = None  # Snakemake's, which the Snakefile hands over.
        for experiment in experiments_of(config | {"results": self.layout.results}, source):
            self._add(experiment, f"{source}, experiment '{experiment.name}'")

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
                chain = chain_of(variant)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            self._variants[address], self._chains[address] = variant, chain
            if variant.method == "learn" and settled_kind(variant) is None:
                self._open_chains[address] = {k: of(variant) for k, of in KIND_CHAINS.items()}
            for possible in (chain, *self._open_chains.get(address, {}).values()):
                for shared in _shared_jobs(variant, possible):
                    self._shared[shared_jobs.key_of(shared)] = shared

    # What a job's wildcards stand for

    def _whole(self, wildcards: Wildcards) -> Variant:
        if hasattr(wildcards, "key"):
            return self._shared[wildcards.key]
        return self._variants[wildcards.experiment, wildcards.variant]

    def _variant(self, wildcards: Wildcards) -> Variant:
        """For a training job, without the settings that are only for other rules."""
        variant = self._whole(wildcards)
        if hasattr(wildcards, "job"):
            return variant.keeping(settings_for(variant.method, wildcards.step))
        return variant

    def _chain(self, experiment: str, variant: str) -> RuleChain:
        """Asked only about a job, and never about the targets, so it may wait for a checkpoint."""
        if (experiment, variant) not in self._open_chains:
            return self._chains[experiment, variant]
        chosen = self.checkpoints.choose_kind.get(experiment=experiment, variant=variant)
        kind = Path(chosen.output.kind).read_text(encoding="utf-8").partition("\n")[0]
        return self._open_chains[experiment, variant][kind]

    def _possible_jobs(self, wildcards: Wildcards) -> list[RuleJob]:
        """Of every kind that may be chosen. Resources cannot wait for a checkpoint."""
        address = wildcards.experiment, wildcards.variant
        chains = self._open_chains.get(address, {"": self._chains[address]})
        return [job for chain in chains.values() for job in chain.jobs]

    def _job(self, wildcards: Wildcards) -> RuleJob:
        jobs = self._possible_jobs(wildcards)
        return next(job for job in jobs if (job.rule, job.name) == (wildcards.step, wildcards.job))

    def _addresses(self, experiment: str) -> list[Address]:
        return [(experiment, folder_name(v.name)) for v in self._experiments[experiment].variants]

    def _work(self, experiment: str, variant: str, output: str) -> str:
        return f"{self.layout.work}/{experiment}/{variant}/{output}"

    def _shared_path(self, rule: str, shared: Variant | None, suffix: str = "") -> list[str]:
        if shared is None:
            return []
        return [f"{self.layout.work}/_shared/{rule}/{shared_jobs.key_of(shared)}{suffix}"]

    def _grammar_paths(self, experiment: str, variant: str) -> dict[str, str]:
        folder = f"{self.layout.results}/{experiment}/grammars"
        folder += "" if variant == DEFAULT else f"/{variant}"
        splits = self._chains[experiment, variant].grammars()
        return {split: f"{folder}/{split}.pcfg" for split in splits}

    def _kept(self, experiment: str, variant: str) -> list[str]:
        return list(self._grammar_paths(experiment, variant).values())[:1]

    # Targets

    def sections(self) -> list[str]:
        return [f"{self.layout.work}/_sections/{folder}.json" for folder in self._experiments]

    def final_grammars(self) -> list[str]:
        return [
            f"{self.layout.results}/{experiment}/grammar.pcfg"
            for experiment in self._experiments
            if self._kept(*self._addresses(experiment)[0])
        ]

    def variant_grammars(self) -> list[str]:
        return [path for address in self._variants for path in self._kept(*address)]

    def fold_grammars(self) -> list[str]:
        """Those of trials, which may be hundreds, are copied out only when asked for."""
        paths = (self._grammar_paths(*address).items() for address in self._variants)
        return [path for splits in paths for split, path in splits if split.startswith("fold-")]

    def plotted_by(self, rule: str) -> str:
        """A pattern for the experiments that this rule plots. Mixed ones go to `plot`."""
        names = []
        for experiment in self._experiments:
            rules = {self._chains[address].plotted_by for address in self._addresses(experiment)}
            if rule == (rules.pop() if len(rules) == 1 else "plot"):
                names.append(re.escape(experiment))
        return "|".join(names) or "(?!)"

    # Inputs

    def downloads(self, wildcards: Wildcards) -> list[str]:
        sources = recipe(wildcards.dataset).SOURCES
        return [f"{self.layout.results}/_downloads/{source}" for source in sources]

    def file(self, *settings: str) -> Files:
        """The user's own files that these settings name, or that any setting does."""

        def files(wildcards: Wildcards) -> list[str]:
            variant = self._variant(wildcards)
            paths = (
                f"{self.layout.results}/_data/{dataset}"
                if (dataset := dataset_of(reference))
                else str(variant.path(setting, item))
                for setting, item, reference in variant.references()
                if setting in settings or not settings
            )
            return [path for path in paths if not _NOT_A_PATH.search(path)]

        return files

    def parsed(self, setting: str) -> Files:
        """What `parse_corpus` makes of the setting's file."""
        return lambda wildcards: self.all_parsed(wildcards).get(setting, [])

    def all_parsed(self, wildcards: Wildcards) -> dict[str, list[str]]:
        variant, folders = self._variant(wildcards), dict[str, list[str]]()
        for setting, _, reference in variant.references():
            if variant.formats[setting] == "corpus":
                parsing = shared_jobs.parsing(variant, reference)
                folders.setdefault(setting, []).extend(self._shared_path("parse_corpus", parsing))
        return folders

    def checked(self, wildcards: Wildcards) -> list[str]:
        checking = shared_jobs.checking(self._variant(wildcards))
        return self._shared_path("check_inputs", checking, ".json")

    def sample(self, wildcards: Wildcards) -> list[str]:
        return self._shared_path("sample_teacher", shared_jobs.sampling(self._whole(wildcards)))

    def folds(self, wildcards: Wildcards) -> list[str]:
        chain = self._chain(wildcards.experiment, wildcards.variant)
        jobs = [self._job(wildcards)] if hasattr(wildcards, "job") else chain.jobs
        variant = self._whole(wildcards)
        on_folds = any(unit.split.startswith("fold-") for job in jobs for unit in job.units)
        if not (on_folds or variant.method == "classify"):
            return []
        return self._shared_path("split_folds", shared_jobs.splitting(variant), ".tsv")

    def kernels(self, wildcards: Wildcards) -> str:
        module = self._chain(wildcards.experiment, wildcards.variant).module
        return f"{self.layout.work}/_compiled/{module}"

    def outputs_of(self, *rules: str, given: str | None = None) -> Files:
        """The outputs of these rules' jobs; for a training job, of those that share its splits.

        With `given`, there are none unless that setting has a value.
        """

        def outputs(wildcards: Wildcards) -> list[str]:
            if given and self._whole(wildcards)[given] is None:
                return []
            address = wildcards.experiment, wildcards.variant
            jobs = [job for job in self._chain(*address).jobs if job.rule in rules]
            if hasattr(wildcards, "job"):
                splits = {unit.split for unit in self._job(wildcards).units}
                jobs = [job for job in jobs if any(unit.split in splits for unit in job.units)]
            return [self._work(*address, job.output) for job in jobs]

        return outputs

    def grammars(self, wildcards: Wildcards) -> list[str]:
        """The variant's grammar of each split, named after the split."""
        return list(self._grammar_paths(wildcards.experiment, wildcards.variant).values())

    def kept_grammar(self, wildcards: Wildcards) -> list[str]:
        """The variant's grammar from all the data, or from the first trial."""
        return self._kept(wildcards.experiment, wildcards.variant)

    def kept_grammars(self, wildcards: Wildcards) -> list[str]:
        addresses = self._addresses(wildcards.experiment)
        return [path for address in addresses for path in self._kept(*address)]

    def _grammar_source(self, wildcards: Wildcards) -> tuple[str, str]:
        variant, _, split = wildcards.name.rpartition("/")
        address = wildcards.experiment, variant or DEFAULT
        if address not in self._variants or split not in self._chain(*address).grammars():
            known = (self._grammar_paths(*each) for each in self._addresses(wildcards.experiment))
            paths = [path for splits in known for path in splits.values()]
            raise InputError(f"there is no such grammar. The experiment has {', '.join(paths)}.")
        job, place = self._chain(*address).grammars()[split]
        return self._work(*address, job.output), place

    def grammar_source(self, wildcards: Wildcards) -> str:
        return self._grammar_source(wildcards)[0]

    def grammar_place(self, wildcards: Wildcards) -> str:
        return self._grammar_source(wildcards)[1]

    def scores(self, wildcards: Wildcards) -> list[str]:
        chains = {each: self._chain(*each) for each in self._addresses(wildcards.experiment)}
        return [
            self._work(*address, chain.scored_by or chain.jobs[0].output)
            for address, chain in chains.items()
        ]

    def choices(self, wildcards: Wildcards) -> list[str]:
        """What `choose_kind` writes for an experiment's variants."""
        addresses = self._addresses(wildcards.experiment)
        return [self._work(*each, "kind.txt") for each in addresses if each in self._open_chains]

    def records(self, wildcards: Wildcards) -> list[str]:
        variants = self._experiments[wildcards.experiment].variants
        paths = (
            self._shared_path("check_inputs", shared_jobs.checking(v), ".json") for v in variants
        )
        return list(dict.fromkeys(path for (path,) in paths))

    # Parameters. A change to one reruns the job.

    def settings(self, wildcards: Wildcards) -> str:
        return self._variant(wildcards).stored()

    def structures(self, wildcards: Wildcards) -> bool:
        return bool(self._whole(wildcards)["structures"])

    def units(self, wildcards: Wildcards) -> list[list[Any]]:
        return [list(unit) for unit in self._job(wildcards).units]

    def experiment(self, wildcards: Wildcards) -> str:
        return self._experiments[wildcards.experiment].stored()

    def stamps(self, wildcards: Wildcards) -> list[int]:
        """When each file was changed whose name cannot be a rule's input."""
        variant = self._variant(wildcards)
        paths = (variant.path(setting, item) for setting, item, _ in variant.references())
        return [path.stat().st_mtime_ns for path in paths if _NOT_A_PATH.search(str(path))]

    def module(self, wildcards: Wildcards) -> str:
        """The module that the script of a study, a split or a compilation loads by name."""
        if hasattr(wildcards, "module"):
            name = wildcards.module
        elif hasattr(wildcards, "key"):
            name = f"stages.folds.{self._whole(wildcards)['splits']}"
        else:
            name = self._chain(wildcards.experiment, wildcards.variant).module
        return f"syntagma.experiments.{name}"

    def recipe(self, wildcards: Wildcards) -> str:
        return f"syntagma.datasets.{wildcards.dataset}"

    def code(
        self, script: str = "", module: Callable[[Wildcards], str] | None = None
    ) -> Callable[[Wildcards], str]:
        """The digest of a script, by default the one named after the wildcard `step`."""
        return lambda wildcards: code_digest(
            script or wildcards.step, *([module(wildcards)] if module else [])
        )

    # Resources, from the size of the input. Each retry doubles them.

    def memory(self, wildcards: Wildcards, attempt: int) -> int:
        return math.ceil(1000 + 400 * _megabytes(self._whole(wildcards))) * 2 ** (attempt - 1)

    def runtime(self, wildcards: Wildcards, attempt: int) -> int:
        units = 1.0
        if hasattr(wildcards, "job"):
            units = len(self._job(wildcards).units)
        elif hasattr(wildcards, "variant"):  # Scoring a grammar is quicker than learning it.
            units += sum(len(job.units) for job in self._possible_jobs(wildcards)) / 4
        minutes = 15 + units * (1 + 20 * _megabytes(self._whole(wildcards)))
        return min(math.ceil(minutes), 24 * 60) * 2 ** (attempt - 1)


def _shared_jobs(variant: Variant, chain: RuleChain) -> Iterator[Variant]:
    for setting, _, reference in variant.references():
        if variant.formats[setting] == "corpus":
            yield shared_jobs.parsing(variant, reference)
    yield shared_jobs.checking(variant)
    for rule in {job.rule for job in chain.jobs}:
        yield shared_jobs.checking(variant.keeping(settings_for(variant.method, rule)))
    yield from filter(None, (shared_jobs.sampling(variant), shared_jobs.splitting(variant)))


def _megabytes(variant: Variant) -> float:
    """Of text, roughly: a gzipped file counts four times, and a generated sentence 60 bytes."""
    paths: list[Path] = [variant.path(setting, item) for setting, item, _ in variant.references()]
    size = sum(p.stat().st_size * (4 if p.suffix == ".gz" else 1) for p in paths if p.is_file())
    generated = variant.settings.get("teacher") and variant.settings.get("sentences")
    return (size + 60 * (generated or 0)) / 1e6
