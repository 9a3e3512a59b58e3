"""What a job found, and the folder of plain files that carries it to the next rule."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from syntagma.base.files import PathLike, filling

_CONTENTS = "contents.json"
_METRICS = "metrics"


@dataclass
class Findings:
    """In the results, each table is joined with the other variants' tables of that name.

    `files` holds the text of other outputs by file name, and `notes` go in the report.
    """

    metrics: list[tuple[str, str, float]] = field(default_factory=list)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def metric(self, name: str, value: float, label: str = "") -> None:
        """Add a row to the summary. A label tells rows of one variant apart: "before", "after"."""
        self.metrics.append((label, name, float(value)))

    def write(self, folder: Path) -> None:
        """A TSV file for each table, to the last digit. `contents.json` has its columns' types."""
        tables = {name: table.infer_objects() for name, table in self.tables.items()}
        if self.metrics:
            tables[_METRICS] = pd.DataFrame(self.metrics, columns=["label", "metric", "value"])
        for name, table in tables.items():
            table.to_csv(folder / f"{name}.tsv", sep="\t", index=False, lineterminator="\n")
        for name, text in self.files.items():
            (folder / name).write_bytes(text.encode())
        types = {name: _column_types(table) for name, table in tables.items()}
        contents = {"tables": types, "files": list(self.files), "notes": self.notes}
        (folder / _CONTENTS).write_text(json.dumps(contents, indent=1), encoding="utf-8")


def write_findings(findings: Findings, folder: PathLike) -> None:
    """As a rule's whole output."""
    with filling(folder) as new:
        findings.write(new)


def read_findings(*folders: PathLike) -> Findings:
    """Those of several folders are joined, in order."""
    return joined(map(_read, map(Path, folders)))


def joined(parts: Iterable[Findings]) -> Findings:
    whole, tables = Findings(), dict[str, list[pd.DataFrame]]()
    for part in parts:
        whole.metrics += part.metrics
        whole.files |= part.files
        whole.notes += part.notes
        for name, table in part.tables.items():
            tables.setdefault(name, []).append(table)
    whole.tables = {name: pd.concat(pieces, ignore_index=True) for name, pieces in tables.items()}
    return whole


def _column_types(table: pd.DataFrame) -> dict[str, str]:
    return {
        name: str(kind) if kind.kind in "biuf" else "str" for name, kind in table.dtypes.items()
    }


def _read(folder: Path) -> Findings:
    contents = json.loads((folder / _CONTENTS).read_text(encoding="utf-8"))
    tables = {name: _table(folder / f"{name}.tsv", t) for name, t in contents["tables"].items()}
    metrics = tables.pop(_METRICS, pd.DataFrame()).itertuples(index=False, name=None)
    files = {name: (folder / name).read_bytes().decode() for name in contents["files"]}
    return Findings(list(metrics), tables, files, contents["notes"])


def _table(path: Path, types: dict[str, str]) -> pd.DataFrame:
    """Text stays text, even NA and 007."""
    if not types:
        return pd.DataFrame()
    floats = {name: kind for name, kind in types.items() if kind.startswith("float")}
    table = pd.read_csv(
        path,
        sep="\t",
        dtype=types | dict.fromkeys(floats, object),  # The parser's own floats can be a bit off.
        keep_default_na=False,
        na_values={name: [""] for name, kind in types.items() if kind != "str"},
        skip_blank_lines=False,
    )
    return table.astype(floats)
