"""The stage that joins an experiment's variants into its tables, figures and page of the report."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from syntagma.base.errors import warn
from syntagma.base.files import copy, filling, writing
from syntagma.base.tables import write_table
from syntagma.experiments.layout import folder_name
from syntagma.experiments.method import Results, load_method
from syntagma.experiments.training import load_scored
from syntagma.experiments.variant import DEFAULT, Experiment
from syntagma.figures.style import Picture, save, style


class Destination(NamedTuple):
    figures: str
    tables: str
    files: str
    page: str


def publish(experiment: Experiment, scored: Sequence[str], destination: Destination) -> None:
    loaded = [load_scored(folder) for folder in scored]
    by_variant = {v.name: results for v, (results, _) in zip(experiment.variants, loaded)}
    tables = _joined(by_variant) | {"metrics": _metrics(experiment, by_variant)}
    with filling(destination.tables) as folder:
        for name, table in tables.items():
            write_table(table, folder / f"{name}.tsv")
    with filling(destination.files) as folder:
        _write_files(by_variant, scored, folder)
    with filling(destination.figures) as folder:
        captions = dict(_draw(experiment, tables, folder))
    page = asdict(experiment) | {
        "folder": str(Path(destination.figures).parent),
        "metrics": tables["metrics"].to_dict("records"),
        "captions": captions,
        "notes": list(dict.fromkeys(note for results, _ in loaded for note in results.notes)),
        "warnings": list(dict.fromkeys(text for _, warnings in loaded for text in warnings)),
    }
    with writing(destination.page) as stream:
        json.dump(page, stream, indent=1)


def _joined(by_variant: Mapping[str, Results]) -> dict[str, pd.DataFrame]:
    parts: dict[str, list[pd.DataFrame]] = {}
    for variant, results in by_variant.items():
        for name, table in results.tables.items():
            labelled = table.assign(variant=variant)
            parts.setdefault(name, []).append(labelled[["variant", *table.columns]])
    return {name: pd.concat(tables, ignore_index=True) for name, tables in parts.items()}


def _metrics(experiment: Experiment, by_variant: Mapping[str, Results]) -> pd.DataFrame:
    rows = []
    for variant, results in by_variant.items():
        for label, metric, value in results.metrics:
            name = (
                ", ".join(part for part in (variant, label) if part not in ("", DEFAULT)) or DEFAULT
            )
            rows.append((name, metric, value, experiment.published.get(name, {}).get(metric)))
    measured = {row[:2] for row in rows}
    for name, figures in experiment.published.items():
        for metric in figures:
            if (name, metric) not in measured:
                warn(f"'published' has {metric} for '{name}', which this experiment does not give.")
    table = pd.DataFrame(rows, columns=["variant", "metric", "value", "published"])
    return table.astype({"value": float, "published": float})


def _write_files(by_variant: Mapping[str, Results], scored: Sequence[str], folder: Path) -> None:
    several = len(by_variant) > 1
    for (variant, results), source in zip(by_variant.items(), scored):
        prefix = f"{folder_name(variant)}." if several else ""
        for name, text in results.files.items():
            with writing(folder / f"{prefix}{name}") as stream:
                stream.write(text)
        if several and (grammar := Path(source, "grammar.pcfg")).exists():
            copy(grammar, folder / f"{prefix}grammar.pcfg")


def _draw(
    experiment: Experiment, tables: Mapping[str, pd.DataFrame], folder: Path
) -> Iterator[tuple[str, str]]:
    """Save each method's pictures, but once only those that methods have in common."""
    saved = set()
    with style():
        for method in dict.fromkeys(variant.method for variant in experiment.variants):
            for picture in load_method(method).draw(experiment, tables):
                if picture.name not in saved:
                    saved.add(picture.name)
                    save(picture, folder)
                    yield picture.name, _caption(picture, experiment)


def _caption(picture: Picture, experiment: Experiment) -> str:
    """A picture of one variant among several says which."""
    shown = list(picture.table["variant"].unique()) if "variant" in picture.table else []
    named = len(shown) == 1 and len(experiment.variants) > 1
    return f"{picture.caption} This is for '{shown[0]}'." if named else picture.caption
