"""Running a config through Snakemake's API, with every script in this process, which is quick."""

import contextlib
import runpy
import sys
import warnings
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pandas as pd
from snakemake.api import SnakemakeApi
from snakemake.scheduling.greedy import SchedulerSettings
from snakemake.script import PythonScript
from snakemake.settings.enums import Quietness
from snakemake.settings.types import (
    ConfigSettings,
    DAGSettings,
    OutputSettings,
    ResourceSettings,
    SchedulingSettings,
)
from snakemake_interface_common.exceptions import WorkflowError

from syntagma import SNAKEFILE
from syntagma.base.errors import plain_warnings
from syntagma.experiments.layout import folder_name
from syntagma.experiments.plan import WorkflowPlan


class Finished(NamedTuple):
    folder: Path  # Of the last experiment.
    summary: pd.DataFrame
    report: str
    scripts: list[str]  # Those that ran, in order.

    def metric(self, metric, variant="default"):
        rows = self.summary[(self.summary.metric == metric) & (self.summary.variant == variant)]
        return rows.value.item()

    def table(self, name):
        return pd.read_csv(self.folder / "tables" / f"{name}.tsv", sep="\t")


def run_workflow(config, results):
    """Raises the InputError of a bad config, or of the first job to meet bad input."""
    config = config | {"results": str(results)}
    with plain_warnings():
        WorkflowPlan(config)
    scripts = run_targets(config, results.parent)
    summary = pd.read_csv(results / "summary.tsv", sep="\t", dtype={"experiment": str})
    folder = results / folder_name(list(config["experiments"])[-1])
    return Finished(folder, summary, (results / "report.html").read_text(), scripts)


def run_targets(config, folder, *targets):
    scripts, failures = [], []

    def execute(script, path, edit=False):
        scripts.append(script.rulename)
        try:
            with mock.patch.object(sys, "path", list(sys.path)), warnings.catch_warnings():
                runpy.run_path(path)
        except SystemExit as stop:
            failures.append(stop.__context__)
            raise WorkflowError("bad input") from stop
        except Exception as error:
            failures.append(error)
            raise

    folder.mkdir(parents=True, exist_ok=True)
    with (
        contextlib.chdir(folder),
        mock.patch.object(PythonScript, "execute_script", execute),
        mock.patch(
            "snakemake.benchmark.write_benchmark_records", lambda _, path, *__: Path(path).touch()
        ),
        SnakemakeApi(OutputSettings(quiet={Quietness.RULES, Quietness.PROGRESS})) as api,
    ):
        workflow = api.workflow(
            ResourceSettings(cores=1), ConfigSettings(config=config), snakefile=SNAKEFILE
        )
        try:
            workflow.dag(DAGSettings(targets=set(targets))).execute_workflow(
                scheduling_settings=SchedulingSettings(scheduler="greedy"),
                scheduler_settings=SchedulerSettings(),
            )
        except WorkflowError:
            if not failures:
                raise
    if failures:
        raise failures[0]
    return scripts
