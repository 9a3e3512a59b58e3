"""The plotting rules, which join an experiment's variants into its tables, figures and section."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import pandas as pd

from syntagma.base.errors import warn
from syntagma.base.files import copy, filling, writing
from syntagma.base.tables import write_table
from syntagma.experiments.layout import folder_name
from syntagma.experiments.report.answers import answers
from syntagma.experiments.report.tables import listed_tables, metric_tables
from syntagma.experiments.stages.findings import Findings, read_findings
from syntagma.experiments.stages.pictures import Drawing, Tables
from syntagma.experiments.variant import DEFAULT, Experiment, summary_name
from syntagma.figures.style import Picture, save, style


def publish(
    experiment: Experiment, inputs: Any, outputs: Any, drawing: Drawing, warnings: list[str]
) -> None:
    """`inputs` and `outputs` are the rule's. `warnings` is the job's list, which may yet grow."""
    by_variant = {v.name: read_findings(f) for v, f in zip(experiment.variants, inputs.scores)}
    tables = _joined(by_variant) | {"metrics": _metrics(experiment, by_variant)}
    with filling(outputs.tables) as folder:
        for name, table in tables.items():
            write_table(table, folder / f"{name}.tsv")
    with filling(outputs.files) as folder:
        _write_files(by_variant, inputs.grammars, folder)
    with filling(outputs.figures) as folder:
        captions = dict(_draw(experiment, tables, drawing, folder))
    checked = (json.loads(Path(path).read_text(encoding="utf-8")) for path in inputs.checked)
    notes = [_choice_note(path) for path in inputs.choices]
    notes += [note for found in by_variant.values() for note in found.notes]
    section = asdict(experiment) | {
        "folder": str(Path(outputs.figures).parent),
        "metrics": tables["metrics"].to_dict("records"),
        "answers": answers(experiment, by_variant),
        "metric_tables": metric_tables(experiment, by_variant),
        "tables": listed_tables(experiment, by_variant),
        "captions": captions,
        "inputs": list({file["file"]: file for files in checked for file in files}.values()),
        "notes": list(dict.fromkeys(notes)),
        "warnings": warnings,
    }
    with writing(outputs.section) as stream:
        json.dump(section, stream, indent=1)


def _choice_note(path: str) -> str:
    kind, reason = Path(path).read_text(encoding="utf-8").splitlines()
    advice = "" if kind == "treebank" else " The setting 'kind' overrides it."
    return f"A look at the corpus chose the kind '{kind}' ({reason}).{advice}"


def _joined(by_variant: Mapping[str, Findings]) -> dict[str, pd.DataFrame]:
    parts: dict[str, list[pd.DataFrame]] = {}
    for variant, findings in by_variant.items():
        for name, table in findings.tables.items():
            labelled = table.assign(variant=variant)
            parts.setdefault(name, []).append(labelled[["variant", *table.columns]])
    return {name: pd.concat(tables, ignore_index=True) for name, tables in parts.items()}


def _metrics(experiment: Experiment, by_variant: Mapping[str, Findings]) -> pd.DataFrame:
    rows = []
    for variant, findings in by_variant.items():
        for label, metric, value in findings.metrics:
            name = summary_name(variant, label)
            rows.append((name, metric, value, experiment.published.get(name, {}).get(metric)))
    measured = {row[:2] for row in rows}
    for name, figures in experiment.published.items():
        for metric in figures:
            if (name, metric) not in measured:
                warn(f"'published' has {metric} for '{name}', which this experiment does not give.")
    table = pd.DataFrame(rows, columns=["variant", "metric", "value", "published"])
    return table.astype({"value": float, "published": float})


def _write_files(by_variant: Mapping[str, Findings], grammars: Sequence[str], folder: Path) -> None:
    several = len(by_variant) > 1
    for variant, findings in by_variant.items():
        prefix = f"{folder_name(variant)}." if several else ""
        for name, text in findings.files.items():
            with writing(folder / f"{prefix}{name}") as stream:
                stream.write(text)
    for grammar in map(Path, grammars if several else ()):
        is_default = grammar.parent.parent == folder.parent
        copy(grammar, folder / f"{DEFAULT if is_default else grammar.parent.name}.grammar.pcfg")


def _draw(
    experiment: Experiment, tables: Tables, drawing: Drawing, folder: Path
) -> Iterator[tuple[str, str]]:
    """Saves each picture, with variants under their titles, and gives the report's captions."""
    titles = {v.name: experiment.title(v) for v in experiment.variants}
    names = {title: name for name, title in titles.items()}
    variants = (
        replace(v, name=titles[v.name], series=experiment.titles.get(v.series, v.series))
        for v in experiment.variants
    )
    titled = {name: _renamed(table, titles) for name, table in tables.items()}
    with style():
        for picture in drawing(replace(experiment, variants=tuple(variants)), titled):
            save(picture._replace(table=_renamed(picture.table, names)), folder)
            if picture.reported:
                yield picture.name, _caption(picture, experiment)


def _renamed(table: pd.DataFrame, names: Mapping[str, str]) -> pd.DataFrame:
    if "variant" not in table:
        return table
    return table.assign(variant=[names.get(name, name) for name in table["variant"]])


def _caption(picture: Picture, experiment: Experiment) -> str:
    """A picture of one variant among several says which."""
    shown = list(picture.table["variant"].unique()) if "variant" in picture.table else []
    named = len(shown) == 1 and len(experiment.variants) > 1
    return f"{picture.caption} This is for “{shown[0]}”." if named else picture.caption
