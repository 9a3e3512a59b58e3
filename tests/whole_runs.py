"""Running a config: stage by stage in this process, or through Snakemake."""

from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import pandas as pd

from syntagma.base.files import copy
from syntagma.experiments.checking import check_inputs
from syntagma.experiments.method import Job
from syntagma.experiments.plan import Plan
from syntagma.experiments.publishing import Destination, publish
from syntagma.experiments.report import write_report, write_summary
from syntagma.experiments.splitting import split_folds
from syntagma.experiments.training import score, train
from syntagma.experiments.variant import Experiment, Variant


class Finished(NamedTuple):
    folder: Path  # Of the last experiment.
    summary: pd.DataFrame
    report: str

    def metric(self, metric, variant="default"):
        rows = self.summary[(self.summary.metric == metric) & (self.summary.variant == variant)]
        return rows.value.item()

    def table(self, name):
        return pd.read_csv(self.folder / "tables" / f"{name}.tsv", sep="\t")


def run_stages(config, results):
    plan = Plan(config | {"results": str(results)})
    for page in plan.pages():
        folder = results / Path(page).parent.name
        wildcards = SimpleNamespace(experiment=folder.name)
        scored = plan.scored(wildcards)
        for path in scored:
            _run_variant(plan, folder.name, Path(path).parent.name, path)
        if str(folder / "grammar.pcfg") in plan.grammars():
            copy(Path(scored[0], "grammar.pcfg"), folder / "grammar.pcfg")
        destination = Destination(*(str(folder / d) for d in ("figures", "tables", "files")), page)
        publish(Experiment.restore(plan.experiment(wildcards)), scored, destination)
    write_summary(plan.pages(), str(results / "summary.tsv"))
    write_report(plan.pages(), plan.template, str(results / "report.html"))
    summary = pd.read_csv(results / "summary.tsv", sep="\t", dtype={"experiment": str})
    return Finished(folder, summary, (results / "report.html").read_text())


def _run_variant(plan, experiment, name, scored):
    wildcards = SimpleNamespace(experiment=experiment, variant=name)
    variant, inputs = Variant.restore(plan.settings(wildcards)), plan.checked_inputs(wildcards)
    check_inputs(variant.inputs(), inputs["record"])
    for table in inputs["folds"]:
        split_folds(variant.inputs(), table)
    for outcome in plan.outcomes(wildcards):
        job = plan.job(SimpleNamespace(**vars(wildcards), job=Path(outcome).stem))
        Path(outcome).parent.mkdir(parents=True, exist_ok=True)
        train(variant, Job(*job), "code", outcome)
    score(variant, plan.outcomes(wildcards), scored)
