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

from syntagma.base.files import writing
from syntagma.base.tables import write_rows
from syntagma.base.version import __version__

Section = dict[str, Any]  # What a plotting rule wrote about one experiment.
_GRAMMAR_LINES = 300
_LARGEST_SVG = 400_000  # Bytes. A larger figure is embedded as its PNG.
_LIBRARIES = ("snakemake", "numba", "numpy", "scipy", "pandas", "biopython", "scikit-learn")


def _load(sections: Sequence[str]) -> list[Section]:
    return [json.loads(Path(path).read_text(encoding="utf-8")) for path in sections]


def _number(value: float) -> str:
    if math.isnan(value):
        return ""
    return f"{value:.0f}" if abs(value) >= 1e6 else f"{value:.6g}"


def write_summary(sections: Sequence[str], path: str) -> None:
    rows = [
        (s["name"], row["variant"], row["metric"], _number(row["value"]), _number(row["published"]))
        for s in _load(sections)
        for row in s["metrics"]
    ]
    write_rows(("experiment", "variant", "metric", "value", "published"), rows, path)


def write_report(
    sections: Sequence[str], grammars: Sequence[str], template: str, path: str
) -> None:
    """Only these `grammars` are shown, since a folder may hold others from earlier settings."""
    current = set(map(Path, grammars))
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    versions = {"Syntagma": __version__, "Python": platform.python_version()}
    html = environment.from_string(Path(template).read_text(encoding="utf-8")).render(
        experiments=[_with_files(section, current) for section in _load(sections)],
        versions=versions | {library: version(library) for library in _LIBRARIES},
    )
    with writing(path) as stream:
        stream.write(html)


def _with_files(section: Section, grammars: set[Path]) -> Section:
    folder = Path(section["folder"])
    kept, own = folder / "grammar.pcfg", folder / "grammars"
    outputs = {path for part in ("tables", "files") for path in (folder / part).glob("[!.]*")}
    outputs |= {own / path.relative_to(own).parts[0] for path in grammars if own in path.parents}
    return section | {
        "folder": folder.name,
        "figures": [
            {"name": name, "caption": caption, "uri": _embedded(folder / "figures", name)}
            for name, caption in section["captions"].items()
        ],
        "grammar": _head(kept) if kept in grammars else "",
        "outputs": sorted(path.relative_to(folder).as_posix() for path in outputs),
    }


def _embedded(folder: Path, name: str) -> str:
    svg = folder / f"{name}.svg"
    small = svg.stat().st_size <= _LARGEST_SVG
    data = (svg if small else folder / f"{name}.png").read_bytes()
    return f"data:image/{'svg+xml' if small else 'png'};base64,{base64.b64encode(data).decode()}"


def _head(path: Path) -> str:
    with path.open(encoding="utf-8") as stream:
        shown = "".join(islice(stream, _GRAMMAR_LINES))
        rest = sum(1 for _ in stream)
    return shown + (f"… and {rest:,} more lines" if rest else "")
