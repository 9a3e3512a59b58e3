"""The summary table, and the report: one HTML file that needs no network."""

import base64
import json
import math
import platform
from collections.abc import Sequence
from importlib.metadata import version
from itertools import islice
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined

from syntagma import __version__
from syntagma.base.files import writing
from syntagma.base.tables import write_rows
from syntagma.experiments.layout import Layout
from syntagma.experiments.variant import Variant

Page = dict[str, Any]
_GRAMMAR_LINES = 300
_LARGEST_SVG = 400_000  # Bytes. A larger figure is embedded as its PNG.
_LIBRARIES = ("snakemake", "numba", "numpy", "scipy", "pandas", "biopython", "scikit-learn")


def _load(pages: Sequence[str]) -> list[Page]:
    return [json.loads(Path(page).read_text(encoding="utf-8")) for page in pages]


def _number(value: float | None, digits: int = 6) -> str:
    if value is None or math.isnan(value):
        return ""
    return f"{value:.0f}" if abs(value) >= 10**digits else f"{value:.{digits}g}"


def write_summary(pages: Sequence[str], path: str) -> None:
    rows = [
        (
            page["name"],
            row["variant"],
            row["metric"],
            _number(row["value"]),
            _number(row["published"]),
        )
        for page in _load(pages)
        for row in page["metrics"]
    ]
    write_rows(("experiment", "variant", "metric", "value", "published"), rows, path)


def write_report(pages: Sequence[str], template: str, path: str) -> None:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters["number"] = lambda value: _number(value, 3)
    versions = {"Syntagma": __version__, "Python": platform.python_version()}
    html = environment.from_string(Path(template).read_text(encoding="utf-8")).render(
        experiments=[_section(page) for page in _load(pages)],
        versions=versions | {library: version(library) for library in _LIBRARIES},
    )
    with writing(path) as stream:
        stream.write(html)


def _section(page: Page) -> Page:
    folder = Path(page["folder"])
    variants = [Variant(**fields) for fields in page["variants"]]
    records = _load([Layout(variant.results).record(variant.key) for variant in variants])
    warnings = [text for record in records for text in record["warnings"]] + page["warnings"]
    return page | {
        "folder": folder.name,
        "variants": variants,
        "tables": _metric_tables(page["metrics"]),
        "figures": [
            {"name": name, "caption": caption, "uri": _embedded(folder / "figures", name)}
            for name, caption in page["captions"].items()
        ],
        "grammar": _head(folder / "grammar.pcfg"),
        "inputs": list({f["file"]: f for record in records for f in record["files"]}.values()),
        "warnings": list(dict.fromkeys(warnings)),
        "outputs": sorted(
            f"{part}/{path.name}"
            for part in ("tables", "files")
            for path in (folder / part).glob("[!.]*")
        ),
    }


def _metric_tables(metrics: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A row for each variant and a column for each metric, with `X_sd` shown beside `X`."""
    cells = {(row["variant"], row["metric"]): row for row in metrics}
    by_variant: dict[str, dict[str, Any]] = {}
    for (variant, metric), row in cells.items():
        if not (metric.endswith("_sd") and (variant, metric[:-3]) in cells):
            spread = cells.get((variant, f"{metric}_sd"), {}).get("value")
            by_variant.setdefault(variant, {})[metric] = row | {"spread": spread}
    tables: list[dict[str, Any]] = []
    for variant, row in by_variant.items():  # Rows with no metric in common go in tables apart.
        table = next((t for t in tables if t["columns"].keys() & row.keys()), None)
        if table is None:
            tables.append(table := {"columns": {}, "rows": {}})
        table["columns"] |= dict.fromkeys(row)
        table["rows"][variant] = row
    return tables


def _embedded(folder: Path, name: str) -> str:
    svg = folder / f"{name}.svg"
    small = svg.stat().st_size <= _LARGEST_SVG
    data = (svg if small else folder / f"{name}.png").read_bytes()
    return f"data:image/{'svg+xml' if small else 'png'};base64,{base64.b64encode(data).decode()}"


def _head(path: Path) -> str:
    if not path.exists():
        return ""
    with path.open(encoding="utf-8") as stream:
        shown = "".join(islice(stream, _GRAMMAR_LINES))
        rest = sum(1 for _ in stream)
    return shown + (f"… and {rest:,} more lines" if rest else "")
