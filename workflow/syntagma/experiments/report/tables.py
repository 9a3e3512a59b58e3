"""The report's tables as rows of text, in which a column's numbers all have the same decimals."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import pandas as pd

from syntagma.experiments.report.wording import LABELS, MEANINGS, heading
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.variant import DEFAULT, Experiment, Variant, summary_name

Shown = dict[str, Any]  # A table as the template takes it.
_SHARE = re.compile(
    r"precision|recall|f1$|coverage|auc|^success|accuracy|accepted|rejected|answered|top_ten"
)
_MOST_ROWS, _MOST_COLUMNS, _MOST_VARIANTS = 15, 8, 3


class Listing(NamedTuple):
    """A table of the results that is worth reading row by row."""

    title: str
    columns: tuple[str, ...]
    rows: str = ""  # A pandas query that picks them.
    caption: str = ""


LISTINGS = {
    ("refine", "steps"): Listing(
        "The steps of the refinement on all the data",
        ("step", "move", "place", "score", "difference"),
        "move != 'fit' and kept == 'yes'",
        "EXPAND gives a nonterminal its own probabilities in one place. The score is the "
        "heuristic's case for the step. Each pair of shares says how often the nonterminal makes "
        "that choice: in this place, against all its other places. Uses are expected counts over "
        "the training sequences. Where only their best parts are modelled, a part tends to end "
        "before a token that fits badly, so a share can be 100%.",
    ),
    ("refine", "known_steps"): Listing(
        "The steps of the refinement on all the data",
        ("step", "finding", "place", "difference"),
        "move != 'fit' and kept == 'yes'",
    ),
    ("repair", "added"): Listing("The productions added", ("production",)),
    ("repair", "deleted"): Listing(
        "The productions deleted", ("production", "rank"), "", "The rank is among the hypotheses."
    ),
    ("segment", "first_line"): Listing("The first line, as segmented", ("stage", "text")),
    ("adios-probe", "judgements"): Listing(
        "The share of learners that accept each sentence", ("sentence", "grammatical", "accepted")
    ),
    ("classify", "patterns"): Listing(
        "Patterns found in one class alone", ("features", "class", "pattern", "sequences")
    ),
}


def number_format(name: str, values: Iterable[float]) -> Callable[[float], str]:
    """Three or four figures for the column's largest number, or none after the point for counts."""
    finite = [abs(value) for value in values if math.isfinite(value)]
    largest = max(finite, default=0)
    if not _SHARE.search(name) and all(float(value).is_integer() for value in finite):
        decimals = 0
    elif 0 < largest < 0.01 and not _SHARE.search(name):
        decimals = 2 - math.floor(math.log10(largest))
    else:
        decimals = 3 if largest < 10 else 1 if largest < 1000 else 0
    return lambda value: "" if math.isnan(value) else f"{value:,.{decimals}f}"


def metric_tables(experiment: Experiment, by_variant: Mapping[str, Findings]) -> list[Shown]:
    """A row for each variant and label. Rows with no metric in common go in tables apart."""
    groups: list[tuple[dict[str, None], list[_MetricRow]]] = []
    for row in _metric_rows(experiment, by_variant):
        metrics = [name for name in row.values if not name.endswith("_sd")]
        group = next((group for group in groups if group[0].keys() & metrics), None)
        if group is None:
            groups.append(group := ({}, []))
        group[0].update(dict.fromkeys(metrics))
        group[1].append(row)
    return [_metric_table(part, rows) for metrics, rows in groups for part in _parts(list(metrics))]


def _parts(metrics: list[str]) -> list[list[str]]:
    """As few tables as fit the page, of about equal width."""
    size = math.ceil(len(metrics) / math.ceil(len(metrics) / _MOST_COLUMNS))
    return [metrics[first : first + size] for first in range(0, len(metrics), size)]


class _MetricRow(NamedTuple):
    names: tuple[str, str]  # Of the variant and the label.
    values: dict[str, float]
    published: Mapping[str, float]


def _metric_rows(
    experiment: Experiment, by_variant: Mapping[str, Findings]
) -> Iterator[_MetricRow]:
    for variant in experiment.variants:
        by_label: dict[str, dict[str, float]] = {}
        for label, metric, value in by_variant[variant.name].metrics:
            by_label.setdefault(label, {})[metric] = value
        for label, values in by_label.items():
            names = _title(experiment, variant), LABELS.get(variant.method, {}).get(label, label)
            published = experiment.published.get(summary_name(variant.name, label), {})
            yield _MetricRow(names, values, published)


def _title(experiment: Experiment, variant: Variant) -> str:
    title = experiment.title(variant)
    return "" if title == DEFAULT and len(experiment.variants) == 1 else title


def _metric_table(metrics: list[str], rows: list[_MetricRow]) -> Shown:
    rows = [row for row in rows if row.values.keys() & metrics]
    named = [side for side in (0, 1) if any(row.names[side] for row in rows)]
    cells = [[_cell(row.names[side]) for side in named] for row in rows]
    for metric in metrics:
        values = [row.values.get(metric, math.nan) for row in rows]
        theirs = [row.published.get(metric, math.nan) for row in rows]
        text = number_format(metric, values + theirs)
        for line, row, value, published in zip(cells, rows, values, theirs):
            spread = text(row.values.get(f"{metric}_sd", math.nan))
            line.append(_cell(text(value), True) | {"spread": spread, "published": text(published)})
    meanings = [f"{heading(name)}: {MEANINGS[name]}" for name in metrics if name in MEANINGS]
    if any(cell["spread"] for line in cells for cell in line):
        meanings.append("±: the standard deviation over trials or folds")
    columns = [_cell("") for _ in named] + [_cell(heading(metric), True) for metric in metrics]
    caption = " ".join(f"{text[0].upper()}{text[1:]}." for text in meanings)
    return {"title": "", "columns": columns, "rows": cells, "caption": caption}


def _cell(text: str, is_number: bool = False) -> dict[str, Any]:
    return {"text": text, "is_number": is_number, "spread": "", "published": ""}


def listed_tables(experiment: Experiment, by_variant: Mapping[str, Findings]) -> list[Shown]:
    """The first rows of each listing, for the first few variants."""
    shown = []
    for (method, name), listing in LISTINGS.items():
        for variant in experiment.variants[:_MOST_VARIANTS]:
            table = by_variant[variant.name].tables.get(name)
            if variant.method != method or table is None:
                continue
            if len(rows := table.query(listing.rows) if listing.rows else table):
                title = ": ".join(filter(None, (listing.title, _title(experiment, variant))))
                shown.append(_listed(rows, listing, name) | {"title": title})
    return shown


def _listed(table: pd.DataFrame, listing: Listing, name: str) -> Shown:
    head, columns, cells = table.head(_MOST_ROWS), [], []
    truths = head.select_dtypes(bool)
    head = head.assign(**{name: truths[name].map({True: "yes", False: "no"}) for name in truths})
    for column in listing.columns:
        is_number = head[column].dtype.kind in "iuf"
        text: Callable[[Any], str] = number_format(column, head[column]) if is_number else str
        columns.append(_cell(heading(column), is_number))
        cells.append([_cell(text(value), is_number) for value in head[column]])
    more = f"The first {len(head)} of {len(table):,} rows; tables/{name}.tsv has them all. "
    caption = (more if len(head) < len(table) else "") + listing.caption
    return {"columns": columns, "rows": list(map(list, zip(*cells))), "caption": caption}
